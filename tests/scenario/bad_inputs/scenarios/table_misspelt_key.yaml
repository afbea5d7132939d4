extends: cohort
tables:
  t:
    measures:
      rate: {of: exit, pre: exposure}
