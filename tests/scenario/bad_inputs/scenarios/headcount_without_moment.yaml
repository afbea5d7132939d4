extends: cohort
tables:
  t:
    measures: {people: headcount}
