"""Single simulated lives: their trajectories, spells and panels, and the biography browser.

An engine records a case's history as raw numbers. `trajectories` turns histories into one long
Arrow table, which it also stores, and most functions here take a batch of whole cases in that form.
`life_timeline` finds any state at any row of a batch, for `filtering` and for the spells and panels
of `life_layouts`.

`tracking` chooses cases and fetches their trajectories. `run_cases` decides whether a finished
run's cases can be simulated again, and `run_lives` gives them in each layout. `replay` and `browse`
are the public functions, and `biography_page` makes the data that `assets` draws.

May import `report`, `execution`, `results`, `scenario`, `datafiles`, `engine`, `model` and the
packages below those, and `runs` for types only.
"""
