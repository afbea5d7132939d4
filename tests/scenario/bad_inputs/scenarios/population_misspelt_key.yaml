extends: cohort
starting_population:
  file: ../people.csv
  wieght: w
