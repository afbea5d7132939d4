"""Arithmetic that both engines share, in plain Python that Numba also compiles as it stands.

`timeline` puts every time on a fine grid, and `grids` finds the band that holds a number. `hazards`
uses both to turn a random draw into the time of an event, and `clocks` keeps a person's wait as its
hazard changes. `streams` makes the random numbers, and `histograms` bins values for quantiles.
`structs` has the records and markers that let this code be compiled.

May import `errors`, `interrupts` and `limits`.
"""
