description: Retirement at 70. Gaudette's policy 8.
extends: care_demand
parameters:
  care_policy.retirement_delay: 5
