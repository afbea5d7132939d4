description: A fee of $500 a year for each user. Gaudette's policy 2.
extends: care_demand
parameters:
  care_policy.fee: 500
