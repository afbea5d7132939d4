"""Starting a run from a file of people (microdata), instead of from birth.

`microdata` reads the file: `population_columns` finds its columns, `population_ages` reads the
ages, and `population_doubts` warns of what was left unused. `raking` adjusts the weights to known
totals. `starting_module` then makes the module that starts each case from a row.

`entrants` keeps every second case for people who enter later, and `rounds` arranges the cases so
that standard errors can be measured.

May import `scenario.parameters`, `scenario.schema` and `scenario.documents`, and the packages that
`scenario` may import.
"""
