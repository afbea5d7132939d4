extends: cohort
tables:
  t:
    measures:
      deaths: death
