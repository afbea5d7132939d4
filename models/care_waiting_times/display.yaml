headlines:
  wait_in_2030: {table: projection, measure: wait_index, at: {year: 2030}}
  wait_in_2050: {table: projection, measure: wait_index, at: {year: 2050}}
  share_in_2050: {table: projection, measure: budget_share, at: {year: 2050}}
  users_in_2050: {table: market, measure: users, at: {year: 2050}}
percentages: [users, wait, care_share, budget_share, tax_rate, residual]
charts:
  projection: {measure: wait_index, kind: lines}
  market: {measure: users, kind: lines, along: year, series: age_group}
bands: [all-events, health, uses_care, time_in_queue, hours, consumption, savings, unsolved]
routine: [care_waiting_times.birthday]
labels:
  en:
    tables: {projection: "Market for care by year, exact", market: "Adults by year and age, simulated"}
    states: {unsolved: Lived in a year whose market did not clear}
    measures:
      users: Share using care
      wait: Share of the year that a healthy user queues
      wait_index: Waiting time, with 2005 as 100
      gdp: GDP
      debt: Debt, if all growth in the budget's share of GDP were borrowed
    headlines:
      wait_in_2030: Waiting time, with 2005 as 100
      wait_in_2050: Waiting time, with 2005 as 100
      share_in_2050: Budget for care, as a share of GDP
      users_in_2050: Share using care
