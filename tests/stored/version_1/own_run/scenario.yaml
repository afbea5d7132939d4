eventsim_format: 1
description: A scenario of format version 1.
cases: 200
seed: 7
start: 2020.0
max_age: 1000.0
case_ends_with: dominant
entrants: false
modules:
  remove: []
  add:
  - code/smoking.py:Smoking
parameters:
  smoking.death_rate:
  - file: inputs/deaths.csv
    source: Made up
    basis: assumed
  - scale: 0.9
    where:
      sex:
      - male
      age:
      - 65+
  - shift: 0.001
    from: 2030.0
    until: 2040.0
  smoking.start_rate:
  - value:
    - 0
    - 0.08
    - 0.005
    breaks:
    - 0.0
    - 15.0
    - 25.0
    kind: probability
  - scale: 0.5
    from: 2025.0
    phase_in: 5
  smoking.risk:
    value:
      never: 1
      current: 2.5
      former: 1.3
  smoking.scale:
    value: 20
    uncertainty:
      distribution: gamma
      cv: 0.2
starting_population:
  file: inputs/people.csv
targets:
  ages:
    file: inputs/ages.csv
    table: lives
    measure: age_at_death
    tolerance: 10%
tables:
  smokers:
    by:
      age:
      - 0.0
      - 25.0
      - 65.0
      year:
        from: 2020.0
        to: 2119.0
        step: 50.0
    margins:
    - age
    everyone: true
    measures:
      share:
        of:
        - exposure
        where:
          habit:
          - current
        per:
          of:
          - exposure
      people:
        of:
        - headcount
        yearly: 0.5
        discount: 0.03
      median_age:
        of:
        - smoking.death
        value: age
        statistic: median
track:
  cases: 3
display:
  labels:
    fr:
      tables:
        lives: Durée de vie
  headlines:
    age:
      table: lives
      measure: age_at_death
