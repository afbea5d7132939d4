description: Demand for health care in Quebec with a fee of $250 a year, a tax rate 0.75 points higher and retirement at 67. Policy 12 of Gaudette (2013).
extends: care_demand
parameters:
  care_policy.fee: 250
  care_policy.tax_rise: 0.0075
  care_policy.retirement_delay: 2
