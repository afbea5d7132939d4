"""The compiled engine's event loop. It knows no model, so it is compiled once.

This is plain Python over structs. Numba compiles it, and it never runs interpreted. Any exception
means "this case is at fault": the Python engine then replays the case to find out why.
"""
