"""Derive the survey and mortality tables: `python -m eventsim_models.care_demand.build DATA`.

The thesis prints only the margins of age and health. Between them lies the distribution of most
entropy, with single ages as in Quebec in 2005.
"""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares
from scipy.special import softmax

from ..common.arrays import Floats, bands, pooled
from ..common.building import Files, array
from ..common.frames import SEXES
from ..common.quebec import Quebec
from .health import AGES, OLDEST, YOUNGEST

# Gaudette (2013), tables 1.1 and 2.1. Each key is where its group starts.
_BROAD_AGES = {18: 2_243_093, 40: 2_815_709, 65: 783_272, 80: 189_741}
_DECADES = {18: 193, 20: 1040, 30: 1010, 40: 1274, 50: 1116, 60: 744, 70: 465, 80: 163, 90: 26}
_MEAN_HEALTH = [0.81, 0.83, 0.83, 0.81, 0.80, 0.79, 0.77, 0.76, 0.77]
_HEALTH_GROUPS = np.array([449_325, 3_227_621, 2_354_870])
_LEVELS = np.linspace(0.45, 1, 12)


def build(data: Path, out: Path) -> None:
    files = Files(data, out)
    people = _ages(Quebec(files).past()[0].sum(axis=0))
    files.write("people", people, 7, age=bands(AGES, open_end=True))
    edges = np.append(_LEVELS - 0.025, 1.025).round(3)
    decades = bands(list(_DECADES), open_end=True)
    files.write("health", _health(people), age=decades, health=bands(edges))
    table = files.read("life_table_qx_1996_2020")
    dying = array(table, "qx", year=[2005], sex=SEXES, age=range(110))[0]
    alive = np.cumprod(1 - dying, axis=-1) / (1 - dying)
    both = np.average(dying, axis=0, weights=alive)[YOUNGEST:]
    files.write("mortality", both, age=range(YOUNGEST, 110))


def _ages(quebec: Floats) -> Floats:
    people = pooled(quebec, AGES, 0)
    for totals, unit in [(_DECADES, 1000), (_BROAD_AGES, 1)] * 50:
        starts = np.array(list(totals))
        factors = unit * np.array(list(totals.values())) / pooled(people, starts - YOUNGEST, 0)
        people = people * factors.repeat(np.diff(starts, append=OLDEST + 1))
    return people


def _health(people: Floats) -> Floats:
    """By decade and level. It has each decade's mean, and each group of levels' share."""
    shares = pooled(people, np.array(list(_DECADES)) - YOUNGEST, 0) / people.sum()

    def tilted(terms: Floats) -> Floats:
        by_group, by_decade = np.split(terms, [len(_HEALTH_GROUPS)])
        return np.asarray(softmax(by_group.repeat(4) + np.outer(by_decade, _LEVELS), axis=1))

    def misfit(terms: Floats) -> Floats:
        groups = pooled(shares @ tilted(terms), [0, 4, 8], 0)
        means = tilted(terms) @ _LEVELS
        return np.append(groups - _HEALTH_GROUPS / _HEALTH_GROUPS.sum(), means - _MEAN_HEALTH)

    return tilted(least_squares(misfit, np.zeros(len(_HEALTH_GROUPS) + len(_DECADES))).x)


if __name__ == "__main__":
    build(Path(sys.argv[1]), Path(__file__).with_name("data"))
