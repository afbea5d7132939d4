description: Spending on health care in Quebec to 2050, if the budget holds the waiting time at its level of 2005.
extends: care_waiting_times
parameters:
  care_budget.rule: constant_wait
targets:
  share_in_2050:
    {table: projection, measure: care_share, at: {year: 2050}, value: 0.157, tolerance: 0.02, source: "Gaudette (2013), section 2.4"}
