"""Adding exposure, entries, events and headcounts to a table's totals, in the compiled engine.

The code that `translator.table_code` writes for each table calls what it needs of this. A stay is
the time that a person spends in one cell, apart from age and year, and is credited when it ends.
The Python engine's twin is `python.table_stays`.
"""

from __future__ import annotations

import math

from ...numerics.grids import Bands, band_of
from ...numerics.histograms import bin_of
from ...numerics.structs import Pointer, apart
from ...numerics.timeline import TICK, round_down
from .records import BORN, TO_BIRTH, TO_ENTRY, WEIGHT, Case, Life, Stay, SumSpec

Reach = tuple[int, int, float, float]
"""A stay along one time axis: its first band, its last band, its years in the first, and its years
in the last if that is another."""


def weight_of(life: Life) -> float:
    weight = life.values[WEIGHT]
    if weight < 0.0:
        raise RuntimeError
    return weight


def amount_of(value: float) -> float:
    if not math.isfinite(value):
        raise RuntimeError
    return value


def credit(totals: Pointer[float], column: int, amount: float) -> None:
    # Most amounts of money are 0, and their cells need not be fetched.
    if amount != 0.0:
        totals[column] += amount


def bin_column(value: float, smallest: float, log_ratio: float, bins: int, negative: int) -> int:
    """The histogram bin that holds `value`. A value outside every bin is a fault."""
    found = bin_of(value, smallest, log_ratio, bins, negative)
    if found < 0:
        raise RuntimeError
    return found


def band_now(case: Case, bands: Bands, origin: float) -> int:
    """The band that holds the time since `origin`, which is the birth for age and 0 for year."""
    return band_of(bands, case.time - origin)


def discount(life: Life, spec: SumSpec, time: float) -> float:
    """The factor that discounts an amount at `time` to the total's base date."""
    origin = spec.discount_date
    if spec.discount_to == TO_ENTRY:
        origin = life.entry
    elif spec.discount_to == TO_BIRTH:
        origin = life.values[BORN]
    return math.exp(-spec.discount * (time - origin))


def end_span(case: Case, stay: Stay, bands: Bands, origin: float) -> Reach:
    """The `Reach` of a stay that ends now. Also notes the band in which the next stay begins."""
    first, last = stay.band, band_of(bands, case.time - origin)
    stay.band = last
    if first == last:
        return first, last, case.time - stay.since, 0.0
    head = origin + bands.edges[first + 1] - stay.since
    return first, last, head, case.time - origin - bands.edges[last]


def add_span(totals: Pointer[float], stride: int, years: int, amount: float, span: Reach) -> bool:
    """Credit `years`, or else entries, along one time axis in constant time. False if it cannot.

    The bands that the stay crosses in full are credited by two differences in the spare column,
    which are summed after the run. Only a whole `amount` can be: others would leave rounding errors
    in empty cells.
    """
    first, last, head, tail = span
    if amount == 0.0:
        return True
    if first + 1 < last:
        if amount != round_down(amount):
            return False
        totals[(first + 1) * stride + 1] += amount
        totals[last * stride + 1] -= amount
    if years:
        totals[first * stride] += amount * head
        totals[last * stride] += amount * tail
    elif first != last:
        totals[last * stride] += amount
    return True


@apart
def add_along_life_line(
    case: Case, life: Life, spec: SumSpec, totals: Pointer[float], amount: float, since: float
) -> None:
    """Credit years or entries from `since` until now, through each band of age and year in turn."""
    ages, years, birth = spec.age, spec.year, life.values[BORN]
    age, year = band_of(ages, since - birth), band_of(years, since)
    at = age * ages.stride + year * years.stride
    while since < case.time and amount != 0.0:
        age_ends, year_ends = birth + ages.edges[age + 1], years.edges[year + 1]
        cut = min(age_ends, year_ends)
        if spec.years:
            length = min(cut, case.time) - since
            if spec.discount != 0.0:
                length = -math.expm1(-spec.discount * length) / spec.discount
                length *= discount(life, spec, since)
            totals[at] += amount * length
        if cut == age_ends:
            age += 1
            at += ages.stride
        if cut == year_ends:
            year += 1
            at += years.stride
        if not spec.years and cut <= case.time:
            totals[at] += amount * (discount(life, spec, cut) if spec.discount else 1.0)
        since = cut


def next_date(life: Life, spec: SumSpec, since: float) -> float:
    """A headcount's first date at or after `since`, or infinity if there is none."""
    date = spec.moment + (life.values[BORN] if spec.from_birth else 0.0)
    if spec.repeats:
        return date - round_down(date - since)
    return date if date >= since else math.inf


def cell_at(life: Life, spec: SumSpec, date: float) -> int:
    """The offset in a table of the person's age and the year, at `date`."""
    ages, years = spec.age, spec.year
    age, year = band_of(ages, date - life.values[BORN]), band_of(years, date)
    return age * ages.stride + year * years.stride


def await_date(case: Case, life: Life, spec: SumSpec) -> float:
    """Give a headcount's next date, and have the table woken after that instant's events."""
    date = next_date(life, spec, case.time)
    case.expires = min(case.expires, date + TICK)
    return date


@apart
def add_at_dates(
    life: Life, spec: SumSpec, totals: Pointer[float], amount: float, since: float, until: float
) -> None:
    """Credit a headcount at each of its dates from `since` up to, but not including, `until`."""
    ages, years, birth = spec.age, spec.year, life.values[BORN]
    date = next_date(life, spec, since)
    if not date < until or amount == 0.0:
        return
    age, year = band_of(ages, date - birth), band_of(years, date)
    if spec.once_a_cell and amount == round_down(amount):
        # As in `add_span`. The outer bands are miscounted, but no table shows those.
        beyond = band_of(years, date - round_down(date - until) - 1.0) + 1
        totals[year * years.stride + 1] += amount
        if beyond < years.count:
            totals[beyond * years.stride + 1] -= amount
        return
    while date < until:
        while date - birth >= ages.edges[age + 1]:
            age += 1
        while date >= years.edges[year + 1]:
            year += 1
        at = age * ages.stride + year * years.stride
        totals[at] += amount * (discount(life, spec, date) if spec.discount else 1.0)
        date += 1.0 if spec.repeats else math.inf
