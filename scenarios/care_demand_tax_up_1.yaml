description: Demand for health care in Quebec with a tax rate 1 point higher. Policy 4 of Gaudette (2013).
extends: care_demand
parameters:
  care_policy.tax_rise: 0.01
