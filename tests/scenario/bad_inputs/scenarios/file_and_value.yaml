extends: cohort
parameters:
  mortality.rate: {file: x.csv, value: 1}
