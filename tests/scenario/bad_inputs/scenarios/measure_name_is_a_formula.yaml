extends: cohort
tables:
  t:
    measures: {=1+1: exposure}
