"""The public face of one run: `run`, `open_run`, `Results` and `export`.

`run` takes a scenario through simulation and estimation to a run folder. `results` wraps the
finished run for users, and `export` writes its tables or lives in other formats.

`Results` lives here, and not in the package `results`, because it fronts the layers above that
package: its spells and panel come from `biographies`, and its plots from `report`. Those packages
work on the private `RunRecord`, and import `Results` for types only.

May import `biographies`, `report`, `execution`, `results`, `scenario`, `model` and the packages
below those.
"""
