description: Demand for health care in Quebec with a fee of $500 a year for each user. Policy 2 of Gaudette (2013).
extends: care_demand
parameters:
  care_policy.fee: 500
