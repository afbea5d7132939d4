"""A model's plan: a set of modules, checked and laid out for the engines.

`model_plan` puts the modules in order, and brings together `people_plan` (where each state is
stored), `event_plan` (the events, with the functions attached to each) and `table_plan` (where each
table's totals are stored). `engine_output` says what either engine gives back. `catalogue` lists
the states and events as plain data, for a run folder to keep.

May import the rest of `model`, and `numerics`, `life_cycle`, `blame`, `errors`, `interrupts` and
`limits`.
"""
