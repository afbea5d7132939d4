"""A run's result tables, with their standard errors, and the record of a finished run.

An engine gives only raw totals, kept apart for 32 groups of cases called replicates (`replicates`).
`measuring` turns one table's totals into its measures, for the whole run and for each jackknife
sample, which leaves out one replicate. `estimates` does so for every table, adds the
`derived_tables`, empties the cells that were not simulated (`span`) and marks unreliable intervals
(`reliability`). The outcome is a `ResultTable` (`result_table`).

`run_record` holds a finished run. `storage` writes and reads its folder, and `provenance`
identifies the code that made it.

May import `scenario`, `datafiles`, `engine`, `model` and the packages below those, and `runs` for
types only.
"""
