"""The types that a number may have in Python, which decide what an operator does with it.

`True + True` is 2, but NumPy's flags add up to True, and its `uint8` wraps at 256. Numba cannot
tell these apart, so the translator keeps the possible types of every value, and `formulas` writes
code to suit them.
"""

from __future__ import annotations

import operator
import warnings
from collections.abc import Callable, Iterable
from functools import cache
from itertools import product
from typing import Any

import numpy as np

Types = frozenset[type]
"""The types that a number may have, or that an array's elements may have."""
FLAG: Types = frozenset({bool})
WHOLE: Types = frozenset({int})
FLOAT: Types = frozenset({float})
NUMBER = WHOLE | FLOAT
PYTHON = FLAG | NUMBER
NUMPY: Types = frozenset({np.generic})
"""Stands for any one of NumPy's types, when only Numba can work out which."""
WIDE = (np.bool_, np.int64, np.float64)
"""NumPy's twins of Python's types. Its other types are called narrow here."""
COMPARISONS = ("eq", "ne", "lt", "le", "gt", "ge")


def types_of(constant: object) -> Types:
    if isinstance(constant, np.ndarray | np.generic):
        return frozenset({np.dtype(constant.dtype.name).type})
    return FLAG if isinstance(constant, bool) else WHOLE if isinstance(constant, int) else FLOAT


def union(each: Iterable[Types]) -> Types:
    return frozenset[type]().union(*each)


def narrow(types: Iterable[type]) -> Types:
    """The types other than Python's own and NumPy's `WIDE` ones, such as `uint8` or `float32`."""
    return frozenset(types) - PYTHON - NUMPY - set(WIDE)


def function_named(operation: str) -> Callable[..., Any]:
    """The function for an operation: a name in `operator`, or one of NumPy's such as `np.sqrt`."""
    owner = np if operation.startswith("np.") else operator
    function: Callable[..., Any] = getattr(owner, operation.removeprefix("np."))
    return function


@cache
def result_type(operation: str, *operands: type) -> type | None:
    """The type of an operation's result, found by trying it.

    None if Python refuses such operands.
    """
    with warnings.catch_warnings(action="ignore"):
        try:
            [found] = types_of(function_named(operation)(*(each(1) for each in operands)))
        except TypeError:
            return None
    return found


@cache
def result_types(operation: str, *operands: Types) -> Types:
    """Every type that an operation's result may have, given each operand's possible types."""
    found: set[type | None] = set()
    for types in product(*operands):
        is_open = np.generic in types and operation not in COMPARISONS
        for settled in product(*(WIDE if each is np.generic else [each] for each in types)):
            result = result_type(operation, *settled)
            # Flags alone can give a narrow type, but an open type is seldom a flag.
            unsettled = is_open and (result in WIDE or not narrow(types))
            found.add(np.generic if unsettled else result)
    return frozenset(filter(None, found)) or NUMBER


def name_of(dtype: Any) -> str:
    """The code for a NumPy type, such as `np.int64`."""
    return f"np.{np.dtype(dtype).name}".replace("np.bool", "np.bool_")


def to_text(types: Types) -> str:
    """Types as one word, such as `float|int`, for a request to `formulas`. `from_text` reads it."""
    return "|".join(sorted(("" if each in PYTHON else "np.") + each.__name__ for each in types))


def from_text(text: str) -> Types:
    own = {each.__name__: each for each in PYTHON}
    return frozenset(own.get(name) or getattr(np, name[3:]) for name in text.split("|"))
