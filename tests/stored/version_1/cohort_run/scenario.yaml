eventsim_format: 1
model: cohort
description: Women and men followed from birth through Canada's 2021-2023 life table.
cases: 200
seed: 1
start: 2022.0
max_age: 1000.0
case_ends_with: everyone
entrants: false
modules:
  remove: []
  add: []
parameters:
  births.sex:
    value:
      female: 1
      male: 1
    source: Equal numbers, so that both life tables are equally precise
    basis: assumed
  mortality.rate:
  - file: inputs/canada_2021_2023.csv
    source: Statistics Canada, table 13-10-0114, Canada 2021-2023; rate = -ln(1 - qx)
    basis: observed
  - scale: 1.1
tables:
  life_table: null
  deaths_by_age: null
  ages:
    by:
      age:
      - 0.0
      - 50.0
      - 80.0
    measures:
      deaths:
        of:
        - mortality.death
track:
  cases: 3
