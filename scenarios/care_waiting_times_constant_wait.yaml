description: Quebec's queue for care to 2050, if the budget keeps the wait as it was in 2005.
extends: care_waiting_times
parameters:
  care_budget.rule: constant_wait
targets:
  share_in_2050:
    {table: projection, measure: care_share, at: {year: 2050}, value: 0.157, tolerance: 0.02, source: "Gaudette (2013), section 2.4"}
