"""The Python engine, which runs a model's own functions with no compiling.

It starts at once and works in a debugger. It also gives the error messages for the compiled engine,
which is tested against it. So it uses none of that engine's code: it notes what each wait reads as
it reads it, and fills tables band by band.

Start with `python_simulator`, which runs a `case_loop` for each case. The loop extends `scene`,
which has the case's state and the operations that modules perform on it. `watched_lives` has the
people and their watchers, `waiting` refreshes a clock, and `table_stays` fills a table.
`explaining` notes why events happened, for biographies, and `trial` tries a few cases for `check`.
The docstring of `engine` defines the terms.

May import `model`, `numerics` and the rest of what `engine` may, but no other part of `engine`.
"""
