"""Tables for aligning a relative risk of death, so that mortality still matches the life tables."""

from __future__ import annotations

import math

import numpy as np

from eventsim import Age, By, Exposure, Person, Table, Year
from eventsim.typing import Frame, TableSource

from ...common.arrays import Floats, bands
from ..leaving_home import LAST_AGE
from ..lexis import LAST_YEAR
from ..mortality import MAXIMUM_AGE, Mortality
from ..states import Resident

FROM_AGE = LAST_AGE
"""The age from which health affects mortality. Children at home, with no simulated health, are
younger.
"""
GROUPS = [*range(FROM_AGE, 96, 5), math.inf]
_AGES = np.arange(FROM_AGE, MAXIMUM_AGE + 1)
_FIRST_YEAR, _PERIOD = 1901, 25
PERIODS = np.arange(_FIRST_YEAR, LAST_YEAR + 2, _PERIOD)


def _is_at_risk(p: Resident) -> bool:
    return p.resident and p.age >= FROM_AGE


def years_by_risk(others: TableSource, with_this: TableSource, *groups: By) -> Table:
    """A table of person-years, weighted by the other risks of death and then by this one too."""
    return Table(
        *groups,
        By(Person.sex),
        Year(_FIRST_YEAR, LAST_YEAR, _PERIOD, name="period"),
        Age(_AGES, bounded=True),
        where=_is_at_risk,
        by_others=Exposure(others),
        by_all=Exposure(with_this),
        doc="Person-years lived by residents aged 35 and over, weighted by relative risks of death "
        "without (`by_others`) and with (`by_all`) the risk being aligned, by sex, period, age "
        "and any further group.",
    )


def mean_risk(sums: Frame, mortality: Mortality, alignment: Floats) -> Frame:
    """Expected deaths with a relative risk and its `alignment`, over expected deaths without.

    The last two axes of `alignment` are age and period.
    """
    import pandas as pd

    rates = mortality.rate.on(_AGES, PERIODS + _PERIOD // 2).swapaxes(-1, -2)
    starts = np.searchsorted(_AGES, GROUPS[:-1])
    without, with_it = (
        np.add.reduceat(sums[name].to_numpy().reshape(-1, *rates.shape) * rates, starts, -1).ravel()
        for name in ("by_others", "by_all")
    )
    names = sums.index.names[:-1]
    labels = bands(GROUPS[:-1], open_end=True)
    levels = [sums.index.unique(name) for name in names]
    index = pd.MultiIndex.from_product([*levels, labels], names=[*names, "age_group"])
    return pd.DataFrame({"risk": alignment.swapaxes(-1, -2).ravel() * with_it / without}, index)
