"""Relative risks on waits that cannot take them, found from the code alone.

Such a product is an error only once it is reached with a risk other than 1, so this gives doubts
for `check` to warn of. A wait's or trend's `types` hold the marks below.
"""

from __future__ import annotations

from ...model.waits import RISK_ON_A_TIME, TREND_ON_A_SHAPE
from ...numerics import hazards
from .number_types import NUMBER, Types


class Timed:
    """Marks a fixed time or a schedule."""


class Shaped:
    """Marks a hazard such as Weibull's, which takes a relative risk but no trend."""


class Smooth:
    """Marks a relative risk that has a trend."""


def marks_of(kind: int) -> Types:
    if kind == hazards.NEVER:
        return frozenset()
    if kind < hazards.CONSTANT:
        return frozenset({Timed})
    return frozenset({Shaped}) if kind > hazards.STEPS else NUMBER


def doubt_about(wait: Types, factor: Types) -> str | None:
    if wait == {Timed}:
        return RISK_ON_A_TIME
    return TREND_ON_A_SHAPE if wait and wait <= {Timed, Shaped} and Smooth in factor else None
