"""Studies that vary a scenario's parameters: `uncertainty`, `sensitivity` and `grid`.

sampling.py, sensitivity.py and grid.py each have one of these public functions. design.py decides
what is varied, spreads.py summarises results over sets of parameters, and uncertainty_page.py fills
the reports. How a parameter is drawn belongs to `scenario`.

May import `comparison`, `studies`, `runs` and the layers below them.
"""
