description: Medical spending in the United States from 1985 to 2050. Model III of Gaudette (2013), recalibrated.
model: health_spending
cases: 500_000
cases_stand_for: 1
start: 1985
individuals:
  outcomes:
    years_lived: exposure
    spending: {of: exposure, value: spending}
  by: [{cohort: [1985, 2010]}]
