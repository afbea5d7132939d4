description: Demand for health care in Quebec with retirement at 67. Policy 7 of Gaudette (2013).
extends: care_demand
parameters:
  care_policy.retirement_delay: 2
