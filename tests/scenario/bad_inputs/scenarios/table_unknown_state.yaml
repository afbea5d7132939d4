extends: cohort
tables:
  t:
    by: [sx]
    measures: {years: exposure}
