description: Demand for health care in Quebec with a pension 10% higher. Policy 11 of Gaudette (2013).
extends: care_demand
parameters:
  care_policy.pension_rise: 0.1
