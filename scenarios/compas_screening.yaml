description: From 2020, illustrative screening for cancer at ages 50-74, with earlier treatment.
extends: compas
modules: {add: ["eventsim_models.compas:Screening"]}
