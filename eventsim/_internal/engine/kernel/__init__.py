"""The compiled engine's event loop, and the helpers that translated code calls.

The kernel knows no model, so it is compiled once. It is plain Python over structs, but it only ever
runs as the machine code that `codegen` makes of it. Any exception means "this case is at fault":
the Python engine then replays the case to find out why.

Start with `records`, which has the data. `loop` takes the next event from `queue` and runs its
actions. Their `assignments` mark the clocks, trackers and tables that read the changed states, and
`watchers` works those out again. Translated code calls `runtime`, `new_people` and, for tables,
`crediting`. `machine` declares the operations that Python cannot express. The docstring of `engine`
defines the terms.

May import `model`, `numerics` and the rest of what `engine` may, but no other part of `engine`.
"""
