description: Retirement at 67. Gaudette's policy 7.
extends: care_demand
parameters:
  care_policy.retirement_delay: 2
