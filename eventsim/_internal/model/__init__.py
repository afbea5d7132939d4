"""The API in which models are written. The `eventsim` package exports its public names.

- People: `person` is the base class, and `states`, `derived_states` and `links` are what its
  subclasses declare. `categories` has named levels and numeric axes.
- Modules: `module` is the base class, and `parameters`, `equations`, `events`, `tables`,
  `measures`, `prepared` and `checks` are what its subclasses declare.
- What a module's functions use as they run: `waits`, `draw` and `running_times`; and the values of
  parameters, in `lookups`, `predictors` and `dated`.
- `context` has the few operations through which all of these reach the engine.
- `plan` checks a set of modules, and lays it out for the engines.

The compiler translates many functions here from their source, as it does a user's.

May import `numerics`, `life_cycle`, `blame`, `errors`, `interrupts` and `limits`.
"""
