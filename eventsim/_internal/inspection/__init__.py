"""Public functions that look at a scenario, a data file or the installation without a run.

`check` lists a scenario's faults, and `describe` the parts of its model. `available` lists what is
installed, and `read_data` gives the table in a data file. Each has a file of its name, and none
depends on another.

May import `execution`, `validation`, `results`, `scenario`, `datafiles`, `engine`, `model` and the
packages below those.
"""
