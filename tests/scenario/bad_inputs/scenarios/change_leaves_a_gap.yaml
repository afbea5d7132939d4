extends: cohort
parameters:
  mortality.rate: {value: {70+: 0.5}, where: {sex: male}}
