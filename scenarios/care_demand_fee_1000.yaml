description: A fee of $1,000 a year for each user. Gaudette's policy 3.
extends: care_demand
parameters:
  care_policy.fee: 1000
