description: A fee of $250, a tax rate 0.75 points higher, and retirement at 67. Gaudette's policy 12.
extends: care_demand
parameters:
  care_policy.fee: 250
  care_policy.tax_rise: 0.0075
  care_policy.retirement_delay: 2
