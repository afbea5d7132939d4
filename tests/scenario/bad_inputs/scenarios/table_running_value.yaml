extends: cohort
tables:
  t:
    measures: {x: {of: exposure, value: age}}
