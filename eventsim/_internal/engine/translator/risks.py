"""Finding, from the code alone, relative risks on waits that cannot take them.

A fixed time takes no relative risk, and a hazard such as Weibull's takes no trend. Such a product
is an error only if a run reaches it with a risk other than 1, so this gives doubts for `check` to
warn of. The classes here are marks, which a wait or a trend carries in `Value.types`.
"""

from __future__ import annotations

from ...model.waits import RISK_ON_A_TIME, TREND_ON_A_SHAPE
from ...numerics import hazards
from .number_types import NUMBER, Types


class Timed:
    """Marks a wait that is no hazard, such as a fixed time or a schedule."""


class Shaped:
    """Marks a hazard such as Weibull's, which takes a relative risk but no trend."""


class Smooth:
    """Marks a relative risk that has a trend."""


def marks_of(kind: int) -> Types:
    """The marks of a kind of wait from `numerics.hazards`. NUMBER means that it takes any risk."""
    if kind == hazards.NEVER:
        return frozenset()
    if kind < hazards.CONSTANT:
        return frozenset({Timed})
    return frozenset({Shaped}) if kind > hazards.STEPS else NUMBER


def doubt_about(wait: Types, factor: Types) -> str | None:
    """A warning if no wait with these marks can be multiplied by `factor`, and otherwise None."""
    if wait == {Timed}:
        return RISK_ON_A_TIME
    return TREND_ON_A_SHAPE if wait and wait <= {Timed, Shaped} and Smooth in factor else None
