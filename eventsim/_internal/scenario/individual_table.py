"""The internal table from which `compare` reads each person's outcomes, groups and filter."""

from __future__ import annotations

import copy
import math
from itertools import pairwise

import numpy as np

from ..errors import InputError, Place, check_names, warn
from ..model.lookups import Floats, Mask
from .comparison_keys import INDIVIDUALS, Evaluation
from .conditions import CLOCKS, find_source, signed_band, state_names, window
from .scenario import Scenario
from .scenario_tables import TableBuilder, spaced
from .schema import MeasureKeys, QuantileKeys, Range, TableKeys

_COMPARISONS = {"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal}


class IndividualTable:
    """A table with a measure for each thing that the `individuals` keys ask about one person.

    Making one checks the names in those keys. The base scenario's table also has measures for
    `where` and `by`, which say who counts and in which groups.
    """

    def __init__(self, scenario: Scenario, evaluation: Evaluation, *, is_base: bool) -> None:
        self.keys, self._evaluation = evaluation.individuals, evaluation
        self.scenario = own = copy.copy(scenario)
        """A copy of the scenario that has this table as its only one."""
        own.plan = scenario.plan.without_tables()
        keys, at_exit = self.keys, {"of": ["exit"], "after": True}
        parts = {("outcomes", name): measure for name, measure in keys.outcomes.items()}
        parts |= {("present", n): found for n, e in keys.outcomes.items() if (found := _present(e))}
        self._of_outcomes = [name for name in keys.where if is_base and self._is_outcome(name)]
        if is_base:
            states = (name for name in keys.by if name not in keys.outcomes)
            parts |= {("by", n): MeasureKeys.model_validate(at_exit | {"value": n}) for n in states}
            where = {n: labels for n, labels in keys.where.items() if n not in self._of_outcomes}
            parts["where", ""] = MeasureKeys.model_validate(at_exit | {"where": where})
        self.parts = list(parts)
        """For each measure: its kind (`outcomes`, `present`, `by` or `where`) and its name."""
        measures = {f"m{number}": each for number, each in enumerate(parts.values())}
        table = TableKeys(measures=measures, weighted=False)
        TableBuilder(INDIVIDUALS, self._place, own.plan, own.settings).add(table)
        own.tables = {INDIVIDUALS: table}
        self.groups = {name: self._grouping(name) for name in keys.by if is_base}
        """For each name in `by`: its levels' labels, its bands' edges, or a number of groups."""
        self.passes(dict.fromkeys(keys.outcomes, np.zeros(1)))

    def _place(self, *keys: str) -> Place:
        kind, name = self.parts[int(keys[1][1:])] if keys[1:] else ("", "")
        return self._evaluation.place(INDIVIDUALS, "outcomes" if kind == "present" else kind, name)

    def _is_outcome(self, name: str) -> bool:
        """Whether a name under `where` means an outcome. A state of that name takes precedence."""
        outcomes, states = self.keys.outcomes, state_names(self.scenario.plan.people)
        place = self._evaluation.place(INDIVIDUALS, "where", name)
        if name.partition("[")[0] not in states:
            check_names([name], [*states, *outcomes], "there is no state or outcome `{}`.", place)
            return True
        if name in outcomes and (outcomes[name].of, outcomes[name].value) != (["exit"], name):
            warn(
                f"{place}: `{name}` is both a state and an outcome, and `where` tests the state at "
                "the end of life. To test the outcome, give it another name."
            )
        return False

    def passes(self, outcomes: dict[str, Floats]) -> Mask:
        """Which people pass the filters on outcomes. An undefined outcome fails its filter."""
        passed = np.ones(len(next(iter(outcomes.values()))), bool)
        for name in self._of_outcomes:
            place, values = self._evaluation.place(INDIVIDUALS, "where", name), outcomes[name]
            if not self.keys.where[name]:
                raise InputError(f"say which values of `{name}` count.", place)
            tests = []
            for sign, band in (signed_band(each, name, place) for each in self.keys.where[name]):
                if sign or band.form == "number":
                    tests.append(_COMPARISONS.get(sign, np.equal)(values, band.low))
                else:
                    tests.append((values >= band.low) & (values < band.high))
            passed &= np.any(tests, axis=0)
        return passed

    def _grouping(self, name: str) -> list[str] | Floats | int:
        given, place = self.keys.by[name], self._evaluation.place(INDIVIDUALS, "by", name)
        people = self.scenario.plan.people
        levels = None if name in self.keys.outcomes else find_source(people, name, place).levels
        if (levels is None) == (given is None):
            fix = f"needs cuts, as in `{{{name}: [0, 1, 5]}}`, or `{{{name}: {{quantiles: 5}}}}`"
            raise InputError(
                f"`{name}` {'has levels, so it takes no cuts' if levels else fix}.", place
            )
        if levels is not None:
            return [each.label for each in levels]
        if isinstance(given, QuantileKeys):
            if given.of is not None:
                warn(f"{place}: `of` is passed over, since these groups have equally many people.")
            return given.quantiles
        cuts = spaced(given, place) if isinstance(given, Range) else given or []
        edges = [-math.inf, *cuts, math.inf]
        if not cuts or not all(low < high for low, high in pairwise(edges)):
            raise InputError(f"the cuts of `{name}` must rise.", place)
        return np.array(edges)


def _present(outcome: MeasureKeys) -> MeasureKeys | None:
    """A measure of whether someone was there to have an outcome, if it needs one.

    Only an amount at one moment or in one period does. A count, or a total over the rest of a life,
    is truly zero for someone who died before.
    """
    if outcome.value is None:
        return None
    if outcome.date is not None or outcome.age is not None:
        return MeasureKeys(of=["headcount"], date=outcome.date, age=outcome.age)
    period = {clock: outcome.where[clock] for clock in CLOCKS if clock in outcome.where}
    try:
        is_closed = any(math.isfinite(window(period, clock)[1]) for clock in period)
    except InputError:
        # The outcome's own measure reports it, with its place.
        return None
    if not is_closed:
        return None
    if outcome.yearly is not None:
        return MeasureKeys(of=["headcount"], yearly=outcome.yearly, where=period)
    return MeasureKeys(of=["exposure"], where=period)
