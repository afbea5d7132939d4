extends: cohort
parameters:
  mortality.rate:
    scale: 2
    form: 2030
