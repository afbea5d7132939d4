extends: cohort
parameters:
  mortality.rate: {from: 2030}
