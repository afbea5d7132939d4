extends: cohort
seed: 1
seed: 2
