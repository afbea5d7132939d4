description: Demand for health care in Quebec with a fee of $100 a year for each user. Policy 1 of Gaudette (2013).
extends: care_demand
parameters:
  care_policy.fee: 100
