description: A fee of $100 a year for each user. Gaudette's policy 1.
extends: care_demand
parameters:
  care_policy.fee: 100
