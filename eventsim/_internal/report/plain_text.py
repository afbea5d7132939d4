"""Figures and rows as plain text, for a terminal or a notebook."""

from __future__ import annotations

import math
from collections.abc import Sequence


def columns(rows: Sequence[Sequence[object]], indent: str = "", *, right: int = 0) -> str:
    """Any `right` is the first of the columns that are set to the right."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    forms = [f"{'>' if 0 < right <= n else '<'}{width}" for n, width in enumerate(widths)]
    return "\n".join((indent + "  ".join(map(format, row, forms))).rstrip() for row in cells)


def with_error(value: float, error: float, unreliable: bool = False) -> str:
    """A value to as many places as its standard error allows."""
    if math.isnan(value):
        return "undefined"
    if not error > 1e-9 * abs(value):
        return f"{value:,.10g}{' (error unknown)' * unreliable}"
    places = max(1 - math.floor(math.log10(error)), 0)
    return f"{value:,.{places}f} (se {error:,.{places}f}{', unreliable' * unreliable})"
