description: Demand for health care in Quebec with retirement at 60. Policy 9 of Gaudette (2013).
extends: care_demand
parameters:
  care_policy.retirement_delay: -5
