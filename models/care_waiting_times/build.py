"""Rebuild the three bundled projections of Quebec's population.

Run it as `python -m eventsim_models.care_waiting_times.build DATA`.
"""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np

from ..common.building import Files
from ..common.quebec import FIRST_YEAR, FUTURES, LAST_YEAR, Quebec

_ADULTS = range(18, 101)


def build(data: Path, out: Path) -> None:
    files = Files(data, out)
    quebec = Quebec(files)
    people = np.array([quebec.past() + quebec.future(each) for each in FUTURES.values()])
    adults = people.sum(axis=2)[:, :-1, _ADULTS[0] :].swapaxes(1, 2)
    ages = [*map(str, _ADULTS[:-1]), f"{_ADULTS[-1]}+"]
    files.write("futures", adults, future=FUTURES, age=ages, year=range(FIRST_YEAR, LAST_YEAR))
    for name, total in zip(FUTURES, people[:, -1].sum(axis=(1, 2)), strict=True):
        print(f"{name}: {total / 1e6:.2f} million in {LAST_YEAR}")


if __name__ == "__main__":
    build(Path(sys.argv[1]), Path(__file__).with_name("data"))
