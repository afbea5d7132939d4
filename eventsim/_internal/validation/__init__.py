"""Comparing a run's tables with its targets, which are known figures that it should reproduce.

`matching` reads a target's figures and finds their cells in a table. `validate` works out the
errors, and holds the public function of that name. Calibration, `check` and the report use them.

May import `results`, `scenario`, `datafiles`, `model` and the packages below those, and `runs` for
types only.
"""
