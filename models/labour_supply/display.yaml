headlines:
  hours: {table: work, measure: hours}
  working: {table: work, measure: working}
  revenue: {table: budget, measure: revenue}
  frozen_revenue: {table: budget, measure: frozen_revenue}
percentages: [working, frozen_working, unexplained]
labels:
  en:
    measures:
      hours: Hours of work a week
      working: Share in work
      revenue: Net revenue a head
      frozen_revenue: Net revenue a head, with hours frozen
charts:
  work: {}
  hours_worked: {kind: bars}
  budget: {}
