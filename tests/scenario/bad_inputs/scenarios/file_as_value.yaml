extends: cohort
parameters:
  mortality.rate: rates.csv
