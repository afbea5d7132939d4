extends: cohort
tables:
  life_table: {measures: {years: exposure}}
