extends: cohort
parameters:
  mortality.rate: {scale: 0,9}
