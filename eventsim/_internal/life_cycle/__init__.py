"""A solver for finite life-cycle problems, in which people choose, spend and save each period.

`periods` describes what each choice brings, `problems` solves by backward induction, and
`solutions` holds the decisions and carries people forward through them. `kernels` has the inner
loops, which Numba compiles. The solver knows nothing of the engines: a module turns a solution into
parameters.

May import `errors`, `interrupts` and `limits`.
"""
