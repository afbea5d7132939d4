description: Canadians aged 30 and over in compas, followed until all have died, for cohort life expectancy.
extends: compas
end: null
modules: {add: ["eventsim_models.compas:CohortLongevity"]}
