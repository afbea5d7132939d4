"""Fitting hazards to a file of event histories, to make a scenario of the `multistate` model.

fit.py has the public function, and fit_keys.py its keys. The work has three stages.

1. Reading. rows.py reads the columns. history_layouts.py and spells.py turn them into *stays*
   (stays.py), each a stretch of time that one person spent in one state. histories.py adds the
   weights, covariates and clocks.
2. Fitting. fitted_model.py fits each transition with cox.py, parametric.py or visits.py.
3. Writing. scenario_files.py makes the scenario, diagnostic.py compares its simulation with the
   data, and fit_page.py fills the report.

May import `studies`, `runs` and the layers below them.
"""
