extends: cohort
starting_population:
  file: ../people.csv
  rake: {by: age, value: {0-29: 1, 30-59: 1, 60+: 1}}
