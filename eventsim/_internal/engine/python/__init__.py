"""The plain Python engine: the debugger, the instant start, and the compiled engine's oracle.

It runs modules' own functions, notes what each wait reads as it reads it, and tabulates band by
band. Only the arithmetic in `numerics` is shared with the compiled engine.
"""
