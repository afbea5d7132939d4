description: A pension 10% lower. Gaudette's policy 10.
extends: care_demand
parameters:
  care_policy.pension_rise: -0.1
