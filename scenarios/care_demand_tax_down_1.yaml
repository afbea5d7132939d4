description: A tax rate 1 point lower. Gaudette's policy 6.
extends: care_demand
parameters:
  care_policy.tax_rise: -0.01
