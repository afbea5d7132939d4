extends: cohort
parameters:
  mortality.rate: {file: ../rates/probability_over_one.csv, kind: rate}
