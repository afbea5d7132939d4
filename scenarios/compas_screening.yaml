description: Canadians' health in compas with illustrative screening for cancer at ages 50-74, from 2020.
extends: compas
modules: {add: ["eventsim_models.compas:Screening"]}
