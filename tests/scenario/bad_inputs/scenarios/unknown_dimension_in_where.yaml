extends: cohort
parameters:
  mortality.rate: {scale: 2, where: {ages: 65+}}
