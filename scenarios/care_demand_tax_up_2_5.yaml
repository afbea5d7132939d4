description: Demand for health care in Quebec with a tax rate 2.5 points higher. Policy 5 of Gaudette (2013).
extends: care_demand
parameters:
  care_policy.tax_rise: 0.025
