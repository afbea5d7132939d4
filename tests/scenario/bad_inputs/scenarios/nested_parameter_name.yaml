extends: cohort
parameters:
  mortality:
    rate: 0.1
