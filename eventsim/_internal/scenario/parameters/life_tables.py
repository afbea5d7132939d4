"""Using a life table's survivors, years lived and life expectancy to derive and check its rates."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ...datafiles.cells import Cells, assemble
from ...datafiles.file_options import CellOptions
from ...datafiles.reading import NOT_USED
from ...datafiles.wanted import Wanted
from ...datafiles.words import life_table_function
from ...errors import InputError, Place, warn
from ...model.categories import AGE, DURATION, YEAR, Axis
from ...model.lookups import Floats, Steps
from .scales import Along

_SLACK_SURVIVORS = 0.03
_OLD_AGE, _FEW = 100, 100
_SLACK_YEARS, _SLACK_SHARE = 0.6, 0.01
"""How far rates may miss a printed life expectancy: in years, plus a share of it.

An actuary's curtate expectation is half a year short, and constant rates err a little.
"""


def expectancies(rates: Floats, edges: Floats, at_last_age: Floats | None = None) -> Floats:
    """The expected years until the event, from the start of each band.

    The bands are the last axis of `rates`. The last rate holds for ever, unless the expectancy
    `at_last_age` is given.
    """
    found, widths = np.empty_like(rates), np.diff(edges)
    with np.errstate(divide="ignore", invalid="ignore"):
        found[..., -1] = 1 / rates[..., -1] if at_last_age is None else at_last_age
        for band in range(len(widths) - 2, -1, -1):
            rate, width = rates[..., band], widths[band]
            survival = np.exp(-rate * width)
            lived = np.where(rate > 0, -np.expm1(-rate * width) / rate, width)
            found[..., band] = lived + np.where(survival > 0, survival * found[..., band + 1], 0)
    return found


def cell_name(wanted: Wanted, steps: Steps, index: tuple[int, ...]) -> str:
    """A cell of a parameter in words, as in `sex female, age 65`."""
    edges = iter(steps.edges)
    parts = []
    for (name, dimension), number in zip(wanted.dimensions.items(), index, strict=False):
        start = next(edges)[number] if isinstance(dimension, Axis) else math.nan
        label = f"{start:g}" if isinstance(dimension, Axis) else dimension(number).label
        parts += [f"{name} {label}"] * (not math.isinf(start))
    return ", ".join(parts)


@dataclass
class LifeTable:
    """A hazard's cells, seen as a life table whose file may also print lx, Lx, Tx or ex."""

    cells: Cells
    wanted: Wanted
    options: CellOptions

    def __post_init__(self) -> None:
        self._along = Along.find(self.wanted.dimensions.values(), AGE, DURATION)

    def from_survivors(self, survivors: Steps) -> Steps:
        """The probability of the event within each band, from the survivors (lx) at its start."""
        place = Place(self.cells.file)
        if (along := self._along) is None:
            raise InputError(f"`{self.wanted.name}` is not by age, so cannot be `lx`.", place)
        alive, edges = along.split(survivors)
        rising = np.moveaxis(np.diff(alive, prepend=alive[..., :1]) > 0, -1, along.position)
        if rising.any():
            where = cell_name(self.wanted, survivors, tuple(np.argwhere(rising)[0]))
            raise InputError(f"the survivors (lx) rise at {where}, and they can only fall.", place)
        with np.errstate(divide="ignore", invalid="ignore"):
            chances = np.where(alive == 0, 1.0, -np.diff(alive, append=0) / alive)
        ends = math.isinf(edges[-1]) or edges[-2] >= _OLD_AGE or not np.nansum(alive[..., -1])
        if not ends and len(edges) > 2 and self._remaining(survivors) is None:
            # The table stops before everyone has died, so its last age only ends a band.
            chances, edges = chances[..., :-1], edges[:-1]
        return along.joined(survivors, chances, edges)

    def closed(self, rates: Steps) -> Steps:
        """The rates, with an infinite last one replaced by 1 over the life expectancy there.

        A last probability of 1 says only that all die, and not when. The rate stays infinite if the
        file does not give the years that remain.
        """
        along = self._along
        if along is None or along.axis != AGE:
            return rates
        values, edges = along.split(rates)
        certain = np.isinf(values[..., -1])
        if certain.any() and (remaining := self._remaining(rates)) is not None:
            with np.errstate(divide="ignore"):
                closes = certain & (remaining > 0)
                values[..., -1] = np.where(closes, 1 / remaining, values[..., -1])
            edges = np.append(edges[:-1], math.inf)
            self.cells.record.notes.append(
                f"the rate from age {edges[-2]:g} on is 1 over the life expectancy at that age"
            )
            return along.joined(rates, values, edges)
        if certain.any() and 0 < edges[-2] < _OLD_AGE and self.cells.kind == "band_probability":
            warn(
                f"`{self.wanted.name}` ends with a probability of 1, so the event comes at exactly "
                f"age {edges[-2]:g} to all who reach it. Rates (mx) would spread it out, as would "
                "a column `ex`, or `lx` with `Lx`."
            )
        return rates

    def compare_with_printed(self, rates: Steps) -> None:
        """Warn if the rates do not give the file's own life expectancy, or else its survivors."""
        along = self._along
        if along is None or along.axis != AGE:
            return
        if (expected := self._printed("ex", rates)) is not None:
            self._compare_expectancies(rates, along, expected)
        elif self.cells.function != "lx" and (alive := self._printed("lx", rates)) is not None:
            values, edges = along.split(rates)
            sums = np.cumsum(values[..., :-1] * np.diff(edges)[:-1], axis=-1)
            own = alive[..., :1] * np.exp(-np.insert(sums, 0, 0, axis=-1))
            excess = np.abs(own - alive) / alive[..., :1] - _SLACK_SURVIVORS
            self._report(rates, along, "lx", (own, alive, excess))

    def _compare_expectancies(self, rates: Steps, along: Along, printed: Floats) -> None:
        values, edges = along.split(rates)
        is_cut_short = math.isfinite(edges[-1]) and np.isfinite(values[..., -1]).any()
        own = expectancies(values, edges, printed[..., -1] if is_cut_short else None)
        with np.errstate(invalid="ignore"):
            excess = np.abs(own - printed) - _SLACK_YEARS - _SLACK_SHARE * printed
        # The oldest ages have few people, and publishers smooth them in their own ways.
        excess[..., 1:][..., edges[1:-1] > _OLD_AGE - 10] = math.nan
        self._report(rates, along, "ex", (own, printed, excess))

    def _report(
        self, rates: Steps, along: Along, function: str, figures: tuple[Floats, Floats, Floats]
    ) -> None:
        own, printed, excess = figures
        self._mark_used(function, "checks the rates")
        if not (excess > 0).any():
            return
        worst = np.unravel_index(np.nanargmax(excess), excess.shape)
        *others, band = map(int, worst)
        cell = (*others[: along.position], band, *others[along.position :])
        what = "a life expectancy of" if function == "ex" else "survivors (lx) of"
        warn(
            f"{self.cells.file}: these rates give {what} {own[worst]:,.1f} at "
            f"{cell_name(self.wanted, rates, cell)}, but the file prints {printed[worst]:,.1f}. "
            "Check `column`, `kind` and `per`, or name the printed column under `ignore`."
        )

    def _remaining(self, like: Steps) -> Floats | None:
        """The life expectancy at the last age, from the file's other columns, or None."""
        alive, expected = (self._printed(name, like) for name in ("lx", "ex"))
        # At the oldest ages, whole numbers of survivors are coarser than `ex`.
        if alive is not None and (expected is None or not (alive[..., -1] < _FEW).any()):
            for name in ("Tx", "Lx"):
                if (lived := self._printed(name, like)) is not None:
                    self._mark_used("lx", "closes the last age")
                    self._mark_used(name, "closes the last age")
                    return np.asarray(lived[..., -1] / alive[..., -1])
        return None if expected is None else expected[..., -1]

    def _printed(self, function: str, like: Steps) -> Floats | None:
        """The file's values of a function such as `ex`, with age last, or None if it lacks them."""
        if self._along is None or (cells := self.cells.printed(function)) is None:
            return None
        plain = replace(self.wanted, minimum=0, maximum=math.inf)
        try:
            steps = assemble(cells, plain, self.options.model_copy(update={"missing": 0.0}))
        except InputError:
            return None
        if steps.values.shape != like.values.shape:
            return None
        values = self._along.split(steps)[0]
        # One figure at every age is a placeholder.
        is_flat = values.shape[-1] > 2 and not np.nan_to_num(np.ptp(values, axis=-1)).any()
        # An actuary's `Ex` is the years exposed to risk.
        is_exposure = function == "ex" and np.nanmedian(values) > _OLD_AGE + 50
        return None if is_flat or is_exposure else np.where(values > 0, values, math.nan)

    def _mark_used(self, function: str, role: str) -> None:
        for column in self.cells.record.columns:
            parts = (*column.name.split(" / "), *column.name.split("_"))
            if column.role == NOT_USED and function in map(life_table_function, parts):
                column.role = role


def by_calendar_year(steps: Steps, wanted: Wanted, place: Place) -> Steps:
    """Rates by year of birth, laid out by calendar year.

    Age x in year y gets the rate of those born in year y - x.
    """
    dimensions = list(wanted.dimensions.values())
    age, year = Along.find(dimensions, AGE), Along.find(dimensions, YEAR)
    if age is None or year is None:
        return steps
    ages, cohorts = steps.edges[age.number], steps.edges[year.number]
    finite = [each[np.isfinite(each)] for each in (ages, cohorts)]
    if not all(
        len(each) and (each == each.round()).all() and np.ptp(each) < 1000 for each in finite
    ):
        raise InputError("rates by cohort need whole years of age and of birth.", place)
    starts = np.arange(finite[0][0], finite[0][-1] + math.isinf(ages[-1]))
    years = np.arange(finite[1][0] + starts[0], finite[1][-1] + starts[-1] + 1)
    bands = np.searchsorted(ages, starts, "right") - 1
    born = np.searchsorted(cohorts, years[:-1] - starts[:, None], "right") - 1
    places = (age.position, year.position)
    values = np.moveaxis(steps.values, places, (-2, -1))
    values = values[..., bands[:, None], born.clip(0, len(cohorts) - 2)]
    edges = list(steps.edges)
    edges[age.number], edges[year.number] = np.append(starts, ages[-1]), years
    return Steps(np.ascontiguousarray(np.moveaxis(values, (-2, -1), places)), *edges)
