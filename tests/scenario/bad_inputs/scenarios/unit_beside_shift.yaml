extends: cohort
parameters:
  mortality.rate: {shift: 1, per: 1000}
