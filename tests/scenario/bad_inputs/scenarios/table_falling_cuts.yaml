extends: cohort
tables:
  t:
    by: [{age: [50, 20]}]
    measures: {years: exposure}
