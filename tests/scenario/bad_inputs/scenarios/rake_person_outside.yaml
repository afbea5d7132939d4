extends: cohort
starting_population:
  file: ../people.csv
  rake: {by: age, value: {0-49: 1}}
