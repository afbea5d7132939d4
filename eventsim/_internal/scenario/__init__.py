"""Loading a scenario: from its YAML and data files to a model that is ready to run.

`scenario.load` is the way in, and gives a `Scenario`. `documents` parses YAML, `schema` and
`comparison_keys` define the keys, and `key_errors` checks them. `layers` stacks the files that a
scenario extends and the options that amend it. `discovery` finds the model and modules that it
names.

Each group of keys then has its own reader: the packages `parameters` and `population`, and the
files `scenario_tables`, `targets`, `case_selection` and `display`. `summaries` and `differences`
describe a loaded scenario in words.

May import `datafiles`, `engine`, `model`, `numerics`, `life_cycle`, `blame`, `errors`, `interrupts`
and `limits`.
"""
