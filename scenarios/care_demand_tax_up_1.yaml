description: A tax rate 1 point higher. Gaudette's policy 4.
extends: care_demand
parameters:
  care_policy.tax_rise: 0.01
