"""The data of the biography browser, in the compact form that its scripts read.

A *clock* here is one pending event of a person, with its hazard or the time when it is due.
"""

from __future__ import annotations

import json
import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from ..engine.python.explaining import Pending, Reason
from ..model.plan.catalogue import ALWAYS_TRACKED, Catalogue, Variable
from ..report.page import Page, assemble, packed
from ..report.titles import description
from ..report.translations import Pair, Words
from ..scenario.display import ALL_EVENTS
from .life_timeline import NO_EVENT, causes, frame_of

K = TypeVar("K", bound=Hashable)
_MOST_BANDS, _MOST_RELATIVE_BANDS = 14, 3
_DIGITS, _HAZARD_DIGITS = 10, 5


class Biography(NamedTuple):
    """One case to show in the browser, with the case's `number`."""

    number: int
    table: Any
    """The case's trajectory, as an Arrow table."""
    reasons: list[list[Reason]] | None
    """For each person and each of their events, what was pending then. None for a stored case."""


class Numbering(dict[K, int], Generic[K]):
    """A dictionary that gives each new key the next number, from 0."""

    def __missing__(self, key: K) -> int:
        self[key] = len(self)
        return self[key]


class Side:
    """One run's cases in the browser: those of the base, or of a reform.

    `obstacle` says why the cases could not be simulated again, or is "". `cases` has each case's
    compressed data, by number.
    """

    def __init__(
        self, name: str, dictionary: Mapping[str, Any], catalogue: Catalogue, obstacle: str
    ) -> None:
        self.name, self._dictionary, self.catalogue = name, dictionary, catalogue
        self._obstacle, self._words = obstacle, Words(dictionary["display"])
        self._fields, self._terms = Numbering[str](), Numbering[str]()
        self._clocks = Numbering[tuple[str, ...]]()
        self._events = {event: number for number, event in enumerate(catalogue.events)}
        self.cases: dict[int, str] = {}

    def add(self, case: Biography) -> None:
        """Compress one case's events, changes of state and hazards, and keep them in `cases`."""
        frame = frame_of(case.table)
        if frame.empty:
            return
        moments, times = pd.factorize(frame["time"])
        is_event = (frame["kind"] == "event").to_numpy()
        cause = causes(frame)
        frame["moment"] = moments
        frame["cause"] = np.where(cause == NO_EVENT, NO_EVENT, np.cumsum(is_event)[cause] - 1)
        events, starts = frame[is_event], frame[frame["kind"] == "person"].sort_values("person")
        content = {
            "times": times.tolist(),
            "starts": starts["moment"].tolist(),
            "events": {
                **{key: events[key].tolist() for key in ("person", "moment")},
                "name": [self._events[name] for name in events["name"]],
            },
            "changes": self._changes(frame[frame["kind"].isin(["state", "link"])]),
            "why": case.reasons and self._why(events["person"], case.reasons),
        }
        # There is no text in it. JSON has no infinity, but reads too large a number as one.
        text = json.dumps(content, separators=(",", ":"))
        self.cases[case.number] = packed(
            text.replace("Infinity", "1e999").replace("NaN", "null").encode()
        )

    def _changes(self, rows: pd.DataFrame) -> dict[str, list[float]]:
        """Each event's net changes, in order of person and field (a state, link or element)."""
        elements = rows["name"].cat.codes.to_numpy(np.int64) << 32
        elements += rows["index"].fillna(-1).to_numpy(np.int64) + 1
        codes, unique = pd.factorize(elements)
        names = (rows["name"].cat.categories[each >> 32] for each in unique)
        keys = (
            f"{name}[{index - 1}]" if index else name
            for name, index in zip(names, unique & 0xFFFFFFFF, strict=True)
        )
        rows = rows.assign(field=np.array([self._fields[key] for key in keys])[codes])
        rows = rows.drop_duplicates(["person", "field", "moment", "cause"], keep="last")
        rows = rows.sort_values(["person", "field"], kind="stable")
        held = rows[["person", "field", "value"]]
        rows = rows[(held != held.shift()).any(axis=1)]
        # Ages and durations are worked out from these dates, so they stay exact.
        dates = rows["name"].str.contains(r"^born$|\.(?:began|since)$").tolist()
        pairs = zip(rows["value"].tolist(), dates, strict=True)
        values = [value if is_date else _rounded(value, _DIGITS) for value, is_date in pairs]
        columns = {key: rows[key].tolist() for key in ("person", "field", "moment", "cause")}
        return columns | {"value": values}

    def _why(self, people: Iterable[int], reasons: list[list[Reason]]) -> dict[str, Any]:
        """The data for "Why now?": the clocks that were pending at each event, and which fired.

        To save space, an event lists only the clocks that differ from its person's previous event.
        """
        queues, reads = [iter(each) for each in reasons], Numbering[tuple[int, ...]]()
        known: list[dict[int, Any]] = [{} for _ in reasons]
        fired, triggers, updates = [], [], []
        for person in people:
            reason = next(queues[person])
            now = {self._clock(each): self._entry(each, reads) for each in reason.pending}
            before, known[person] = known[person], now
            changed = {n: now.get(n) for n in {*before, *now} if before.get(n) != now.get(n)}
            updates.append(list(changed.items()))
            own = (self._clock(each) for each in reason.pending if each.clock is reason.fired)
            fired.append(next(own, None))
            triggers.append(self._events.get(reason.triggered_by or ""))
        return {"fired": fired, "triggers": triggers, "updates": updates, "reads": list(reads)}

    def _clock(self, pending: Pending) -> int:
        clock = pending.clock
        names = (each.name for each in (clock.wait, *clock.multipliers))
        return self._clocks[clock.event.name, *names]

    def _entry(self, pending: Pending, reads: Numbering[tuple[int, ...]]) -> list[Any]:
        hazard, baseline, *risks = (
            None if each is None else _rounded(each, _HAZARD_DIGITS)
            for each in (pending.hazard, pending.baseline, *pending.risks)
        )
        read = tuple(n for person, name in pending.reads for n in (person, self._fields[name]))
        terms = [[self._terms[name], _rounded(x, _HAZARD_DIGITS)] for name, x in pending.terms]
        return [hazard, pending.due, baseline, risks, reads[read], terms]

    def data(self, numbers: Sequence[int]) -> dict[str, Any]:
        """This side's JSON data: its labels, and the cases with the given numbers."""
        words, catalogue = self._words, self.catalogue
        return {
            "name": self.name,
            "description": description(self._dictionary),
            "obstacle": self._obstacle,
            "variables": [self._variable(each) for each in catalogue.variables.values()],
            "events": [
                {
                    "name": name,
                    "title": words.member("events", name),
                    "module": words.of("modules", name.rpartition(".")[0]),
                    "doc": self._dictionary["events"].get(name, ""),
                    "fatal": name in catalogue.fatal,
                    "final": name in catalogue.final,
                }
                for name in catalogue.events
            ],
            "fields": list(self._fields),
            "terms": [words.of("states", name) for name in self._terms],
            "clocks": [
                {
                    "event": self._events[event],
                    "source": None if wait == event else self._routine(wait),
                    "risks": [self._routine(each) for each in risks],
                }
                for event, wait, *risks in self._clocks
            ],
            "cases": [self.cases[number] for number in numbers],
        }

    def _routine(self, name: str) -> Pair:
        """The label of a function that changes a hazard: by default, `Module (function)`."""
        module, _, function = name.partition(".")
        titles = zip(
            self._words.of("modules", module), self._words.of("events", function), strict=True
        )
        return self._words.of("events", name, "", [f"{a} ({b.lower()})" for a, b in titles])

    def _variable(self, variable: Variable) -> dict[str, Any]:
        name, words = variable.name, self._words
        title = words.of("states", name)
        found: dict[str, Any] = {"name": name, "title": title, "kind": variable.kind}
        found["levels"] = [words.level(label, name) for label in variable.levels]
        if variable.length:
            found["blank"] = variable.default if math.isfinite(variable.default) else None
            found["elements"] = [
                words.of("states", f"{name}[{n}]", "", [f"{each} [{n}]" for each in title])
                for n in range(variable.length)
            ]
        if variable.kind == "link":
            usual = [f"{title[0]} is this person", f"{title[1]} : cette personne"]
            found["linkedFrom"] = words.of("linked_from", name, "", usual)
        return found

    def layout(self, states: Sequence[str]) -> dict[str, Any]:
        """The bands (rows of states and events) and the relatives that the page starts with.

        The page passes over any names that this run lacks.
        """
        display, variables = self._dictionary["display"], self.catalogue.variables.values()
        own = [e for e in variables if e.name not in ALWAYS_TRACKED and not e.length]
        plain = [e.name for e in sorted(own, key=lambda e: not e.levels) if e.kind != "link"]
        asked = states or self._dictionary["tracked_states"] or ()
        keys = [each.key for name in asked for each in self.catalogue.find(name)]
        bands = [ALL_EVENTS, *(keys or plain[:_MOST_BANDS])]
        usual = {
            "bands": bands,
            "relatives": [each.name for each in variables if each.kind == "link"],
            "relative_bands": bands[:_MOST_RELATIVE_BANDS],
            "routine": [],
        }
        given = {key: display[key] for key in usual if display.get(key) is not None}
        return usual | given | ({"bands": bands} if keys else {})


def _rounded(number: float, digits: int) -> float:
    rounded = float(f"{number:.{digits}g}")
    return int(number) if float(number).is_integer() and abs(number) < 2**53 else rounded


def browser(sides: Sequence[Side], states: Sequence[str]) -> Page:
    """The browser's page, for the cases that all sides have. `states` are its first bands."""
    numbers = [n for n in sides[0].cases if all(n in side.cases for side in sides)]
    data = {
        "numbers": numbers,
        "sides": [side.data(numbers) for side in sides],
        "layout": sides[0].layout(states),
    }
    names = ("biographies.css", "lives.js", "bands.js", "why.js", "choosers.js", "biographies.js")
    return assemble(sides[0].name, data, [Path(__file__).with_name("assets") / e for e in names])
