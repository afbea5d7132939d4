description: Demand for health care in Quebec with a fee of $1,000 a year for each user. Policy 3 of Gaudette (2013).
extends: care_demand
parameters:
  care_policy.fee: 1000
