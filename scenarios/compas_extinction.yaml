description: The people of compas until they have all died, for cohort life expectancy.
extends: compas
end: null
modules: {add: ["eventsim_models.compas:CohortLongevity"]}
