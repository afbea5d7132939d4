extends: cohort
starting_population:
  file: ../people.csv
  rake: {by: sex, value: 200}
