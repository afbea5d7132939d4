extends: cohort
tables:
  t:
    by: weight
    measures: {years: exposure}
