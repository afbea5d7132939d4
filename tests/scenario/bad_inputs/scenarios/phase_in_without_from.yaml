extends: cohort
parameters:
  mortality.rate: {scale: 2, phase_in: 5}
