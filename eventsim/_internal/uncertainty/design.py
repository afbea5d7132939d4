"""Which parameters a study varies, and how many runs it takes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..comparison.arms import Arms, Request
from ..errors import InputError, check_names, warn
from ..scenario.layers import ScenarioLike
from ..scenario.parameters.supplies import contents

_USUAL_SETS, _MOST = 100, 1_000_000
_MOST_KEPT = 32
"""The most points whose loaded scenarios are kept in memory until their turn to run."""


class Design(NamedTuple):
    """The arguments of `uncertainty` that set its size and what varies. None is the default."""

    sets: int | None
    runs: int
    samples: int | None
    parameters: Sequence[str]

    def sizes(self, arms: Arms) -> dict[str, int]:
        """The numbers of sets, samples and runs, checked and with their defaults filled in.

        This also removes from `arms` the uncertainty of any parameter that is not to vary.
        """
        varied, has_people = keep_uncertain(arms, self.parameters), arms.base.people is not None
        samples = 2 * has_people if self.samples is None else self.samples
        supplied = {k: n for e in arms.scenarios for k, n in e.uncertainties.supplied_sets.items()}
        sets = min(supplied.values(), default=_USUAL_SETS) if self.sets is None else self.sets
        for name, count in (("sets", sets), ("runs", self.runs), ("samples", samples or 2)):
            if count not in range(2, _MOST + 1):
                raise InputError(f"`{name}` must be from 2 to {_MOST:,}, not {count}.")
        if short := [name for name, count in supplied.items() if count < sets]:
            raise InputError(f"`{short[0]}` has only {supplied[short[0]]:,} sets, not {sets:,}.")
        if samples and not has_people:
            raise InputError("`samples` are of a `starting_population`, and there is none.")
        if not varied and not samples:
            raise InputError(
                "nothing is uncertain. Give a parameter an `uncertainty`, as in "
                "`{scale: 1, uncertainty: {distribution: lognormal, sd: 0.1}}`."
            )
        return {"sets": int(sets), "samples": int(samples), "runs": int(self.runs)}


def keep_uncertain(arms: Arms, wanted: Sequence[str]) -> list[str]:
    """Keep the uncertainty of only the `wanted` parameters, by default all, and list them.

    Warns of a parameter that has one value in every scenario, but is uncertain in only some.
    """
    each_one = [each.uncertainties.parameters for each in arms.scenarios]
    known = list(dict.fromkeys(name for names in each_one for name in names))
    check_names(wanted, known, "`{}` is not a parameter with an `uncertainty`.")
    for name in wanted or known:
        having = [each for each in arms.scenarios if name in each.parameters]
        values = {tuple(contents(each.parameters.value(name))) for each in having}
        if len(values) == 1 and not all(name in each.uncertainties.parameters for each in having):
            warn(
                f"`{name}` is the same in every scenario, but uncertain in only some, so it will "
                "add to their differences. Give its `uncertainty` in the base."
            )
    for each in arms.scenarios:
        each.uncertainties.keep(list(wanted or known))
    return list(wanted or known)


class Variants:
    """A study's scenarios at each *point*, which gives a value to some of the keys in `over`.

    A study loads points to check them before it runs any, so the first ones loaded are kept.
    """

    def __init__(self, sources: Sequence[ScenarioLike], request: Request) -> None:
        self._sources, self._request, self._kept = sources, request, dict[object, Arms]()

    def at(self, point: Mapping[str, Any]) -> Arms:
        """The scenarios with the values of `point` set in them all."""
        changes = [(key, value, f"over {key}") for key, value in point.items()]
        # Two fitted models can print alike, and the study holds every value for as long as this.
        identity = tuple((key, id(value)) for key, value in point.items())
        arms = self._kept.get(identity) or Arms.load(self._sources, self._request, changes)
        if len(self._kept) < _MOST_KEPT:
            self._kept[identity] = arms
        return arms

    def lost_differences(self, key: str, values: Sequence[Any]) -> str:
        """A message if setting `key` to each of `values` erases a difference between scenarios.

        The message is empty if every difference survives for at least one of the values.
        """
        kept = {name for each in values for name in self.at({key: each}).inputs()["name"]}
        lost = ", ".join(f"`{name}`" for name in sorted({*self.at({}).inputs()["name"]} - kept))
        return lost and f"`{key}` is set in every scenario, so they no longer differ in {lost}."
