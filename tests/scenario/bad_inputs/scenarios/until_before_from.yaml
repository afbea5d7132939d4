extends: cohort
parameters:
  mortality.rate: {scale: 2, from: 2030, until: 2020}
