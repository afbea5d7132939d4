extends: cohort
scale: 2
