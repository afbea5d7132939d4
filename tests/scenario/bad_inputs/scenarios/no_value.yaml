extends: cohort
parameters:
  mortality.rate:
