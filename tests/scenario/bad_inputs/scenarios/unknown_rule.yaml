extends: cohort
parameters:
  mortality.rate: {after: extrapolate}
