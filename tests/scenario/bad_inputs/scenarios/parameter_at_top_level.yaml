extends: cohort
mortality.rate: 0.1
