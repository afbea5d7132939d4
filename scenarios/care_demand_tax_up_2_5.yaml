description: A tax rate 2.5 points higher. Gaudette's policy 5.
extends: care_demand
parameters:
  care_policy.tax_rise: 0.025
