description: A scenario of format version 1.
modules: {add: [smoking.py:Smoking]}
cases: 200
seed: 7
start: 2020-01-01
case_ends_with: dominant
starting_population: {file: people.csv}
parameters:
  smoking.death_rate: {file: deaths.csv, basis: assumed, source: Made up}
  smoking.start_rate: {breaks: [0, 15, 25], value: [0, 0.08, 0.005], kind: probability}
  smoking.risk: {never: 1, current: 2.5, former: 1.3}
  smoking.scale: {value: 20, uncertainty: {distribution: gamma, cv: 0.2}}
tables:
  smokers:
    by: [{age: [0, 25, 65]}, {year: {from: 2020, to: 2119, step: 50}}]
    margins: [age]
    everyone: true
    measures:
      share: {of: exposure, where: {habit: current}, per: exposure}
      people: {of: headcount, yearly: 0.5, discount: 0.03}
      median_age: {of: smoking.death, value: age, statistic: median}
targets:
  ages: {table: lives, measure: age_at_death, file: ages.csv, tolerance: 10%}
track: 3
display:
  labels: {fr: {tables: {lives: Durée de vie}}}
  headlines: {age: {table: lives, measure: age_at_death}}
