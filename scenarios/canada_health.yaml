description: Canada with smoking, obesity, diseases, and the use and costs of health care, from the model compas.
extends: canada
modules:
  add:
    - eventsim_models.canada_health:Timing
    - eventsim_models.canada_health:Patients
    - eventsim_models.canada_health:Smoking
    - eventsim_models.canada_health:Obesity
    - eventsim_models.canada_health:Diseases
    - eventsim_models.canada_health:DiseasesAndMortality
    - eventsim_models.canada_health:DiseasesAndDisability
    - eventsim_models.canada_health:Prevalence
    - eventsim_models.canada_health:CareUse
    - eventsim_models.canada_health:CareCosts
