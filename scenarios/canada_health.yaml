description: canada, with the smoking, obesity, diseases, use of care and costs of compas.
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
