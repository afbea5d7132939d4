extends: cohort
parameters:
  mortality.rate: {scale: 2, where: {sex: femal}}
