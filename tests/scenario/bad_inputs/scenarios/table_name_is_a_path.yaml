extends: cohort
tables:
  ../t: {measures: {years: exposure}}
