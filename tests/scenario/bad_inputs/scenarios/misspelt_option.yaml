extends: cohort
parameters:
  mortality.rate: {scael: 2}
