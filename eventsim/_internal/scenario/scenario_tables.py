"""Turning the tables that a scenario defines into `Table` objects, as a module would declare."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from .. import limits
from ..errors import Faults, InputError, ModelError, Place, suggest
from ..model import measures
from ..model.events import ENTRY, EXIT, Event, EventName
from ..model.measures import Bins, Discount, Measure, Sum
from ..model.module import Module, members
from ..model.plan.catalogue import column_of
from ..model.plan.model_plan import ModelPlan
from ..model.tables import Age, Breakdown, By, EqualGroups, Table, Year
from .conditions import Test, condition, find_source
from .schema import MeasureKeys, QuantileKeys, Range, Settings, TableKeys, TotalKeys

_OPEN_AGE = 110
_ANY_SIGN = Bins(negative=True)


class ScenarioTables(Module):
    """The owner of the tables that a scenario defines."""

    name = "scenario"


class TableBuilder:
    """The builder of one table from a scenario's keys.

    `at` gives the file and line of a key within the table, for errors.
    """

    def __init__(
        self, name: str, at: Callable[..., Place], plan: ModelPlan, settings: Settings
    ) -> None:
        self._name, self._at, self._plan, self._settings = name, at, plan, settings
        self._events: dict[str, EventName] = {"entry": ENTRY, "exit": EXIT}
        for module in plan.modules:
            for event in members(type(module), Event):
                self._events[f"{module.name}.{event}"] = getattr(type(module), event)

    def add(self, keys: TableKeys) -> None:
        """Build the table and add it to the plan, or raise all the faults in its keys."""
        faults, dimensions, found, where = Faults(), [], {}, None
        for name, place in [
            (self._name, self._at()),
            *((n, self._at("measures", n)) for n in keys.measures),
        ]:
            # These become the names of files, and cells that a spreadsheet must not run.
            if not name.isidentifier() or len(name) > 100:
                faults.add(
                    InputError(f"`{name}` must be a name of letters, digits and `_`.", place)
                )
        for name in (name for name in keys.margins if name not in keys.by):
            problem = f"`{name}` is not one of the table's dimensions. {suggest(name, keys.by)}"
            faults.add(InputError(problem, self._at("margins")))
        for name, cuts in keys.by.items():
            with faults.caught():
                dimensions.append(self._dimension(name, cuts, margin=name in keys.margins))
        for name, measure in keys.measures.items():
            with faults.caught():
                found[name] = self._measure(measure, ("measures", name))
        with faults.caught():
            where = self._condition(keys.where, ())
        faults.stop()
        options = keys.model_dump(include={"everyone", "weighted", "doc"})
        table = Table(*dimensions, where=where, **options, any=measures.Exposure())
        table.measures, table.place = found, self._at()
        self._plan.add_table(self._name, table, ScenarioTables())

    def _condition(self, where: dict[str, list[str]], keys: tuple[str, ...]) -> Test | None:
        return condition(self._plan.people, where, lambda name: self._at(*keys, "where", name))

    def _dimension(
        self, name: str, given: list[float] | Range | QuantileKeys | None, *, margin: bool
    ) -> Breakdown:
        place = self._at("by", name)
        if isinstance(given, QuantileKeys):
            found = find_source(self._plan.people, name, place)
            total = self._total(given.of, ("by", name)) if given.of else measures.Exposure()
            if found.levels or total.value is not None:
                raise InputError(
                    "quantiles are of a number, over a total without a `value`.", place
                )
            return By(
                found.source,
                EqualGroups(given.quantiles, total),
                name=column_of(name),
                margin=margin,
            )
        cuts = spaced(given, place) if isinstance(given, Range) else given
        try:
            if name == "age":
                return Age(range(_OPEN_AGE + 1) if cuts is None else cuts, margin=margin)
            if name == "year":
                return self._years(given, cuts, place, margin=margin)
            found = find_source(self._plan.people, name, place)
            if found.levels is None and cuts is None:
                problem = f"`{name}` needs cuts, as in `{{{name}: [0, 1, 5]}}`"
                unless = ", or a return type in its module" * (found.kind is None)
                raise InputError(f"{problem}{unless}.", place)
            if found.levels is not None and cuts is not None:
                raise InputError(f"`{name}` has levels, so it takes no cuts.", place)
            kind: Any = found.kind
            return By(found.source, cuts, name=column_of(name), levels=kind, margin=margin)
        except ModelError as error:
            raise InputError(f"`{name}`: {error.message}", place) from None

    def _years(
        self, given: object, cuts: list[float] | None, place: Place, *, margin: bool
    ) -> Year:
        start, end = self._settings.start, self._settings.end
        if isinstance(given, Range) and cuts:
            cuts = [*cuts, math.floor(given.to) + 1]
        elif cuts is None and end is not None and start:
            cuts = list(range(math.floor(start), math.floor(end) + 2))
        elif cuts is None:
            raise InputError(
                "`year` needs its range, as in `{year: {from: 2020, to: 2050}}`.", place
            )
        years = Year(0, 0, margin=margin)
        years.cuts = Breakdown("year", cuts, margin, bounded=True).cuts
        return years

    def _measure(self, keys: MeasureKeys, path: tuple[str, ...]) -> Measure:
        total, place = self._total(keys, path), self._at(*path)
        statistic = keys.statistic if keys.quantile is None else "quantile"
        if statistic != "sum" and keys.value is None:
            raise InputError(f"a {statistic} needs `value`, the state that it is of.", place)
        if keys.quantile is not None and keys.statistic != "sum":
            raise InputError("give `statistic` or `quantile`, not both.", place)
        if statistic not in ("sum", "mean") and keys.discount is not None:
            raise InputError(f"a {statistic} cannot be discounted.", place)
        measure: Measure = total
        if statistic == "mean":
            measure = measures.Mean(total)
        elif statistic == "gini":
            measure = measures.Gini(total, _ANY_SIGN)
        elif statistic != "sum":
            measure = measures.Quantile(total, keys.quantile or 0.5, _ANY_SIGN)
        if keys.per is not None:
            measure /= self._total(keys.per, (*path, "per"))
        return measure if keys.times == 1 else measure * keys.times

    def _total(self, keys: TotalKeys, path: tuple[str, ...]) -> Sum:
        place, people = self._at(*path, "of"), self._plan.people
        terms: dict[str, Any] = {"where": self._condition(keys.where, path)}
        if keys.value is not None:
            terms["value"] = find_source(people, keys.value, self._at(*path, "value")).source
        if keys.value in ("age", "time") and {"exposure", "entries"} & set(keys.of):
            problem = f"`{keys.value}` keeps running, so add it up over events or a `headcount`."
            raise InputError(problem, self._at(*path, "value"))
        if keys.discount is not None:
            terms["discount"] = Discount(keys.discount, keys.discount_to)
        moments = keys.model_dump(include={"date", "age", "yearly"}, exclude_none=True)
        stays: dict[str, type[Sum]] = {"exposure": measures.Exposure, "entries": measures.Entries}
        stays["headcount"] = measures.Headcount
        if unknown := [each for each in keys.of or [""] if each not in stays | self._events]:
            name = unknown[0]
            close = [known for known in self._events if known.endswith(f".{name}")]
            hint = f"Did you mean `{close[0]}`?" if close else suggest(name, stays | self._events)
            raise InputError(f"there is no event or total `{name}`. {hint}", place)
        if len(moments) != (keys.of == ["headcount"]):
            raise InputError(
                "a headcount, and nothing else, takes one of `date`, `age` and `yearly`.", place
            )
        if stays.keys().isdisjoint(keys.of):
            events = (self._events[name] for name in dict.fromkeys(keys.of))
            return measures.Events(*events, after=keys.after, **terms)
        if len(keys.of) > 1 or keys.after:
            raise InputError("only events can be listed together, or read `after`.", place)
        return stays[keys.of[0]](**terms, **moments)


def spaced(given: Range, place: Place) -> list[float]:
    """The cuts of a range such as `{from: 0, to: 10, step: 5}`, as a list that includes `to`."""
    if not (cuts := given.cuts(limits.TABLE_NUMBERS)):
        problem = f"a range must rise, and have under {limits.TABLE_NUMBERS:,} cuts."
        raise InputError(problem, place)
    return cuts
