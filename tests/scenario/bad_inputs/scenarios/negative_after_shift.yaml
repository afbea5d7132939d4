extends: cohort
parameters:
  mortality.rate: {shift: -1}
