extends: cohort
tables:
  t:
    by: {age: {from: 0, to: 1e12}}
    measures: {years: exposure}
