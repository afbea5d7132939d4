extends: cohort
tables:
  t:
    measures: {x: {of: exit, per: 1000}}
