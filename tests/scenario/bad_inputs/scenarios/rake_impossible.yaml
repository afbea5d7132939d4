extends: cohort
starting_population:
  file: ../people.csv
  rake:
    - {by: sex, value: [50, 50]}
    - {by: age, value: {0-49: 90, 50+: 10}}
