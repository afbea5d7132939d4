description: A pension 10% higher. Gaudette's policy 11.
extends: care_demand
parameters:
  care_policy.pension_rise: 0.1
