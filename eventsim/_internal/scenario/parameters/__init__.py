"""Giving a model's parameters their values, from modules' defaults and from a scenario.

`supplies` has a `Loader` for each parameter, and hands the results to the modules. A loader
(`loader`) applies the parameter's `entries` in turn: its default, then what each layer of the
scenario says. `given_values` reads an entry's values, and `changes` replaces, scales or shifts
cells.

`life_tables`, `listed_values`, `openmpp_folders` and `lifelines_fits` handle particular sources of
values. `uncertainties` draws other values, by `distributions`, `covariances` or `parameter_sets`.

May import `scenario.schema`, `scenario.documents` and `scenario.key_errors`, and the packages that
`scenario` may import.
"""
