description: Quebec's queue for care to 2050, if the budget keeps its share of GDP and technology is frozen.
extends: care_waiting_times
parameters:
  care_budget.rule: rationed_technology
