"""Choosing the cases to track, by number or by a filter on their lives, from the key `track`."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..datafiles.labels import Flag, level_of, not_a_level
from ..errors import InputError, Place
from ..model.categories import Categories
from ..model.plan.catalogue import AGE, YEAR, Catalogue, Variable
from .conditions import signed_band, split_sign
from .schema import TrackKeys

USUAL_CASES = 20
"""The number of cases to take when the user does not say how many."""
_COMPARISON = re.compile(r"\s*([\w.\[\]]+)\s*(!=|==?|<=|>=|<|>)\s*(\S.*?)\s*")


@dataclass(frozen=True)
class StateTest:
    """A test that a state lies in one of some intervals or, if `negated`, in none of them.

    Each interval is closed on the left.
    """

    variable: Variable
    intervals: tuple[tuple[float, float], ...]
    negated: bool = False


@dataclass
class Moment:
    """A point in a life at which all the `tests` hold: with `events`, just before one of those."""

    tests: list[StateTest] = field(default_factory=list)
    events: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Selection:
    """A choice of cases: those in `numbers`, and the first `count` that pass a filter.

    Only the first `search` cases are tried. A life passes if it has the moments in `where`, in
    order, and none of those in `never`.
    """

    count: int = 0
    numbers: Sequence[int] = ()
    where: Sequence[Moment] = ()
    never: Sequence[Moment] = ()
    search: int = 0

    def __bool__(self) -> bool:
        return bool(self.count or self.numbers)

    @property
    def filters(self) -> bool:
        return bool(self.where or self.never)

    @property
    def states(self) -> list[str]:
        """The names of the states that the filter tests."""
        moments = (*self.where, *self.never)
        return [test.variable.name for moment in moments for test in moment.tests]


def selection(
    keys: TrackKeys, catalogue: Catalogue, cases: int, place: Callable[[str], Place | None]
) -> Selection:
    """The choice of cases that the `track` keys make, in a run of `cases` cases.

    Names are checked against the `catalogue`. `place` gives the file and line of a key, for errors.
    """
    for name in keys.states or ():
        catalogue.find(name, place("states"))
    for number in keys.numbers:
        check_case(number, cases, place("numbers"))
    where, never = (
        [_moment(each, catalogue, place(key)) for each in getattr(keys, key)]
        for key in ("where", "never")
    )
    if "search" in keys.model_fields_set and not (where or never):
        raise InputError("`search` goes with a filter: `where` or `never`.", place("search"))
    implied = bool(where or never or (keys.states and not keys.numbers))
    count = USUAL_CASES * implied if keys.cases is None else keys.cases
    search = max(keys.search, count) if "search" not in keys.model_fields_set else keys.search
    return Selection(min(count, cases), sorted({*keys.numbers}), where, never, min(search, cases))


def check_case(number: int, cases: int, place: Place | None = None) -> None:
    """Raise an `InputError` unless a run of `cases` cases has one with this number."""
    if not 0 <= number < cases:
        raise InputError(f"there is no case {number}: the run has 0 to {cases - 1}.", place)


def _comparisons(
    given: str | Mapping[str, list[str]], place: Place | None
) -> Iterator[tuple[str, list[str], bool]]:
    """Each comparison in a moment: the state's name, its labels, and whether it is negated."""
    if not isinstance(given, str):
        yield from ((name, labels, False) for name, labels in given.items())
        return
    # A comma within brackets belongs to a band such as [20,22.5).
    for part in re.split(r",(?![^\[(]*[\])])|\s+and\s+(?!over|under)", given):
        if not (found := _COMPARISON.fullmatch(part)):
            example = "`age < 50`, `sex = female` or `event = mortality.death`"
            raise InputError(f"`{part.strip()}` is not a comparison such as {example}.", place)
        name, sign, labels = found.groups()
        prefix = sign if sign[0] in "<>" else ""
        yield name, [prefix + label.strip() for label in labels.split("|")], sign == "!="


def _moment(
    given: str | Mapping[str, list[str]], catalogue: Catalogue, place: Place | None
) -> Moment:
    moment = Moment()
    for name, labels, negated in _comparisons(given, place):
        if not labels:
            raise InputError(f"say which values of `{name}` count.", place)
        if name == "event":
            if negated or moment.events:
                problem = "a moment has one `event`, such as `event = a.b | c.d`. See also `never`."
                raise InputError(problem, place)
            moment.events = [catalogue.find_event(label, place) for label in labels]
            continue
        clocks = {"age": [AGE], "year": [YEAR], "time": [YEAR]}
        variable, *others = clocks.get(name) or catalogue.find(name, place)
        if others:
            raise InputError(f"`{name}` is an array: name an element, such as `{name}[0]`.", place)
        intervals = tuple(_interval(variable, name, label, place) for label in labels)
        moment.tests.append(StateTest(variable, intervals, negated))
    return moment


def _interval(
    variable: Variable, name: str, label: str, place: Place | None
) -> tuple[float, float]:
    # A formula that does not declare its type may still be a flag.
    is_flag = variable.kind in ("flag", "link") or label in ("true", "false")
    if is_flag or variable.levels:
        make: Any = Categories
        levels = Flag if is_flag else make(name, list(variable.levels), start=0)
        sign, word = split_sign(label)
        if (level := level_of(word, levels, {})) is None:
            raise InputError(not_a_level(word, name, levels), place)
        return _beside(sign, level, level + 1)
    sign, band = signed_band(label, name, place)
    # As in a file, an age or a year is a whole one.
    whole = name in ("age", "year") and band.low.is_integer()
    after = band.high if whole else math.nextafter(band.low, math.inf)
    is_band = not sign and (band.form != "number" or variable.kind == "spell")
    return (band.low, band.high) if is_band else _beside(sign, band.low, after)


def _beside(sign: str, value: float, after: float) -> tuple[float, float]:
    """The interval that a comparison with `value` allows. `after` is the least value above it."""
    return {
        "": (value, after),
        "<": (-math.inf, value),
        "<=": (-math.inf, after),
        ">": (after, math.inf),
        ">=": (value, math.inf),
    }[sign]
