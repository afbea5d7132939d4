extends: cohort
parameters:
  mortality.rate: {file: ../peple.csv}
