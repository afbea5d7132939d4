# yaml-language-server: $schema=scenario.schema.json
description: Canada's life table, with smoking added.
extends: cohort
cases: 100_000
modules: {add: [smoking.py]}
parameters:
  smoking.start_rate: {file: start_rates.csv, kind: rate, basis: assumed}
  smoking.death_risk: {value: {never: 1, current: 2.5, former: 1.3}, basis: assumed}
tables:
  smokers:
    by: [{age: [0, 15, 25, 65]}]
    measures:
      prevalence: {of: exposure, where: {habit: current}, per: exposure}
