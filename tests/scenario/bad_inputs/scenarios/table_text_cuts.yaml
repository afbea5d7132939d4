extends: cohort
tables:
  t:
    by:
      - sex
      - age: [0, old]
    measures: {years: exposure}
