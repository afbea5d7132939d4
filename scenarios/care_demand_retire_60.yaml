description: Retirement at 60. Gaudette's policy 9.
extends: care_demand
parameters:
  care_policy.retirement_delay: -5
