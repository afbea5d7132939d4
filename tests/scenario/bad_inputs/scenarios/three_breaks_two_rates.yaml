extends: cohort
parameters:
  mortality.rate:
    breaks: [0, 20, 60]
    value: [[0.1, 0.2], [0.1, 0.2]]
