headlines:
  users: {table: market, measure: users}
  wait: {table: equilibrium, measure: wait}
  gdp: {table: market, measure: gdp}
  life_expectancy: {table: lives, measure: life_expectancy}
  welfare_index: {table: equilibrium, measure: welfare_index}
percentages: [users, equilibrium.wait, care_share, fee_share, past_99, residual, alive]
charts:
  cohort: {measure: users, kind: lines}
  market: {measure: users, kind: bars}
  groups: {measure: users, kind: bars}
bands: [all-events, health, uses_care, hours, consumption, savings]
routine: [care_demand.birthday]
labels:
  en:
    tables:
      cohort: Cohort by age, simulated
      exact_cohort: Cohort by age, exact
      market: Adults of 2005 by age, simulated
      groups: Adults of 2005 by age and health, exact
    measures:
      users: Share using care
      equilibrium.wait: Share of the year that a healthy user queues
      gdp: GDP
      past_99: Share living past 99
      welfare_index: Welfare index (under 100 is a gain)
    targets: {gdp: GDP, past_99: Share living past 99}
