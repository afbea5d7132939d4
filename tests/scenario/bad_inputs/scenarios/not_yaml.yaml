extends: cohort
cases: [1, 2
