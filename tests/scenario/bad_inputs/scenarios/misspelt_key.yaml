extends: cohort
csaes: 10
