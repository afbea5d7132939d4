extends: cohort
tables:
  t:
    by: sex
