extends: cohort
tables:
  t:
    by: {age: {from: 0, to: 100, step: 0.01}, year: {from: 1900, to: 2100}}
    measures: {years: exposure}
