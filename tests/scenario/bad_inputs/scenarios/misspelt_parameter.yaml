extends: cohort
parameters:
  mortalty.rate: 0.1
