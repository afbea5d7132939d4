"""Arithmetic that both engines share: plain Python that Numba also compiles as it stands."""
