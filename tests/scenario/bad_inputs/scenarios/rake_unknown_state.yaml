extends: cohort
starting_population:
  file: ../people.csv
  rake: {by: sx, value: [1, 1]}
