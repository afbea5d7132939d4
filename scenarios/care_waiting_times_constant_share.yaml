description: Waiting times for health care in Quebec to 2050, if the budget keeps its share of GDP.
extends: care_waiting_times
parameters:
  care_budget.rule: constant_share
