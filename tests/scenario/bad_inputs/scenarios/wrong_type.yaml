extends: cohort
cases: many
