description: Waiting times for health care in Quebec to 2050, if the budget keeps its share of GDP while care stops improving and gets cheaper.
extends: care_waiting_times
parameters:
  care_budget.rule: rationed_technology
