extends: cohort
parameters:
  mortality.rate: {file: ../rates/several_years.csv, rows: {year: 2019}}
