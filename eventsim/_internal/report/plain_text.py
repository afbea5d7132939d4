"""Figures and rows as plain text, for a terminal or a notebook."""

from __future__ import annotations

import math
from collections.abc import Sequence


def columns(rows: Sequence[Sequence[object]], indent: str = "", *, right: int = 0) -> str:
    """Rows as lines of aligned columns. A `right` above 0 aligns that column onwards right."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    forms = [f"{'>' if 0 < right <= n else '<'}{width}" for n, width in enumerate(widths)]
    return "\n".join((indent + "  ".join(map(format, row, forms))).rstrip() for row in cells)


def with_error(value: float, error: float, unreliable: bool = False) -> str:
    """A value and its standard error, as in `81.26 (se 0.15)`, rounded to suit the error."""
    if math.isnan(value):
        return "undefined"
    if not error > 1e-9 * abs(value):
        return f"{value:,.10g}{' (error unknown)' * unreliable}"
    places = max(1 - math.floor(math.log10(error)), 0)
    return f"{value:,.{places}f} (se {error:,.{places}f}{', unreliable' * unreliable})"
