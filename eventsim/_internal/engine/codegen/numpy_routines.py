"""Finding NumPy's own `argsort` routines, so that compiled code can call them.

NumPy's default sort leaves ties in an order that depends on the processor, so no copy of the
algorithm could agree with the Python engine. The routines need no interpreter lock.
"""

from __future__ import annotations

import ctypes
import importlib

import numpy as np

ARGSORT = "numpy_argsort_"
"""The prefix of a routine's symbol, which the name of a dtype completes."""
# Places in NumPy's C interface, which are fixed throughout version 2.
_GET_ARRAY_FUNCTIONS, _DEFAULT_ARGSORT = 365, 36
_Table = ctypes.POINTER(ctypes.c_void_p)


def argsort_address(dtype: str) -> int:
    """The address of NumPy's `int argsort(void *values, intp *order, intp count, void *unused)`."""
    capsule = importlib.import_module("numpy._core._multiarray_umath")._ARRAY_API
    unwrap = ctypes.PYFUNCTYPE(_Table, ctypes.py_object, ctypes.c_char_p)
    interface = unwrap(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, None)
    functions = ctypes.PYFUNCTYPE(_Table, ctypes.py_object)(interface[_GET_ARRAY_FUNCTIONS])
    return int(functions(np.dtype(dtype))[_DEFAULT_ARGSORT])
