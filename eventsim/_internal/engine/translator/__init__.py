"""Translating a model's functions into simple Python over the kernel's structs, for Numba.

The translator reads each function's source. It knows people, parameters, categories and running
times, and leaves plain numbers and arrays to Numba. Its output is text, in units: one for each
module, for each table, and for a `Person` class's trackers. A unit finds states, parameters and
events through its linkage, an array filled in later, so its text depends on no module that it does
not call. In that text, `c` is the `Case`, `u` is the linkage, `p` is the person, and a user's
variable `x` is `v_x`.

Start with `program`, which translates a whole model. `scope` has the unit and the function being
written, and `typed_values` has what is known of each expression. `statements`, `expressions`,
`operators` and `calls` each handle their kind of syntax, with `functions` for a user's functions,
`primitives` for eventsim's, and `access` for states and parameters. `table_code` writes the tables'
code. `number_types` and `formulas` keep arithmetic the same as Python's. The docstring of `engine`
defines the terms.

May import `kernel` and `python`, and whatever `engine` may.
"""
