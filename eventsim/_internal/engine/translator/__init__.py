"""From modules to machine code.

Each module is translated into a unit of simple Python over the kernel's structs, which Numba
compiles. A unit finds states, parameters and events through its linkage, an array filled in for
each run. So its code depends on no other module, and its text is all that the cache need hash.
"""
