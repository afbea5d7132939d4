extends: cohort
parameters:
  seed: 2
