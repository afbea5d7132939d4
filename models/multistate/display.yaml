charts:
  incidence: {along: years, series: transition}
  occupancy: {along: years, series: state}
  years_in_state: {}
percentages: [incidence, occupancy]
labels:
  en:
    tables: {incidence: Cumulative incidence, occupancy: Share in each state}
headlines:
  time: {table: economics, measure: years_lived}
  qalys: {table: economics, measure: qalys}
  cost: {table: economics, measure: cost}
