"""What a scenario's model consists of, and what depends on what."""

from __future__ import annotations

import inspect
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any, overload

import pandas as pd

from ..compiler.program import Program
from ..errors import InputError, ModelError, suggest
from ..inputs.conditions import state_names
from ..inputs.layers import ScenarioLike
from ..inputs.parameters import Loader
from ..inputs.scenario import Scenario, load
from ..inputs.schema import written
from ..inputs.tidy_values import tidy
from ..modelling.categories import Axis, Categories
from ..modelling.dated import Dated
from ..modelling.derived import Computed
from ..modelling.hints import type_of
from ..modelling.links import Inverse, Link
from ..modelling.lookups import Indexed
from ..modelling.module import M, Module, supplied
from ..modelling.parameters import Declaration, Hazard
from ..modelling.states import Array
from ..plan.events import Routine
from ..plan.model import needed_by
from .run import ModuleReferences, changes_of

Row = dict[str, Any]
_CHANGES = ("where", "from", "until", "phase_in", "scale", "shift")


def describe(
    scenario: ScenarioLike | None = None,
    *,
    modules: ModuleReferences = (),
    set: Mapping[str, Any] | None = None,  # noqa: A002 - as on the command line
) -> Description:
    """The modules, states, events, parameters and tables of a scenario."""
    return Description(load({} if scenario is None else scenario, changes_of(modules, set)))


class Description:
    """`modules`, `states`, `events`, `parameters` and `tables` are frames, with a row for each."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._plan = scenario, scenario.plan
        self._mentions: dict[object, set[tuple[str, str]]] = {}
        # What depends on what is found by translating, which a module may not allow.
        with suppress(ModelError):
            program = Program(self._plan, tracking=True)
            trackers = zip(self._plan.people.trackers(tracking=True), program.trackers, strict=True)
            entries = [*program.routines.items(), *trackers]
            self._mentions = {subject: entry.reads.mentions for subject, entry in entries}
        self.modules = pd.DataFrame(self._modules())
        self.states = pd.DataFrame(self._states())
        self.events = pd.DataFrame(self._events())
        self.parameters = pd.DataFrame(self._parameters())
        self.tables = pd.DataFrame(self._tables())

    def values(self, parameter: str) -> pd.DataFrame:
        """A parameter's values in force, as a tidy table that a scenario can read back."""
        if parameter not in self._plan.parameters:
            hint = suggest(parameter, self._plan.parameters)
            raise InputError(f"there is no parameter `{parameter}`. {hint}")
        return tidy(self._scenario.parameters.value(parameter), self._plan.parameters[parameter][1])

    @overload
    def module(self, wanted: type[M]) -> M: ...

    @overload
    def module(self, wanted: str) -> Any: ...

    def module(self, wanted: type[Module] | str) -> Any:
        """A module with its parameters in force, so that its methods can be called directly."""
        modules = {each.name: each for each in self._plan.modules}
        name = wanted if isinstance(wanted, str) else wanted.name
        if name not in modules:
            raise InputError(f"there is no module `{name}`. {suggest(name, modules)}")
        return modules[name]

    def _named(self, subjects: Iterable[object], *verbs: str) -> list[str]:
        mentions = (each for subject in subjects for each in self._mentions.get(subject, ()))
        names = {name for verb, name in mentions if verb in verbs}
        return sorted(
            names - {name.removesuffix("age") + "born" for name in names if name.endswith("age")}
        )

    def _mentioning(self, verb: str, name: str) -> str:
        found = (
            getattr(subject, "name", "")
            for subject, mentions in self._mentions.items()
            if {(verb, name), (verb, f"another's {name}")} & mentions
        )
        return ", ".join(sorted(set(found)))

    def _modules(self) -> Iterator[Row]:
        for module in self._plan.modules:
            needs = {each.name for each in needed_by(module, self._plan.modules)} - {module.name}
            yield {
                "name": module.name,
                "doc": _doc(type(module)),
                "needs": ", ".join(sorted(needs)),
            }

    def _states(self) -> Iterator[Row]:
        for name in state_names(self._plan.people):
            state = self._plan.people.attributes[name]
            sources = [each for each in self._named([state], "reads", "uses") if each != name]
            yield {
                "name": name,
                "doc": _doc(getattr(state, "formula", None) or getattr(state, "fget", None)),
                "type": _type(state),
                "depends_on": ", ".join(sources),
                "set_by": self._mentioning("sets", name),
            }

    def _events(self) -> Iterator[Row]:
        for event in self._plan.wiring.events:
            clocks = [each for each in self._plan.wiring.clocks if each.event is event]
            timing: list[Routine] = [routine for clock in clocks for routine in clock.routines]
            if not timing and not event.actions:
                continue
            yield {
                "name": event.name,
                "doc": _doc(timing[0].function) if timing else "",
                "fatal": event.fatal,
                "depends_on": ", ".join(self._named(timing, "reads", "uses")),
                "modified_by": ", ".join(sorted({each.name for each in timing} - {event.name})),
                "actions": ", ".join(each.name for each in event.actions),
                "sets": ", ".join(self._named(event.actions, "sets")),
                "triggers": ", ".join(self._named(event.actions, "triggers")),
            }

    def _parameters(self) -> Iterator[Row]:
        for name, (module, declaration) in self._plan.parameters.items():
            loader, options = self._scenario.parameters[name], declaration.options
            yield {
                "name": name,
                "doc": " ".join(options.get("doc", "").split()),
                "type": type(declaration).__name__.lower(),
                "shape": _shape(supplied(module, declaration.name), declaration),
                "unit": options.get("unit", "per year" * isinstance(declaration, Hazard)),
                **_origin(loader),
                "used_by": self._mentioning("uses", name),
            }

    def _tables(self) -> Iterator[Row]:
        for table in self._plan.tables:
            by = ", ".join(each.name for each in table.dimensions)
            measures = ", ".join(table.table.measures)
            yield {"name": table.name, "doc": table.table.doc, "by": by, "measures": measures}
        for name, (_, derived) in self._plan.derived_tables.items():
            yield {"name": name, "doc": _doc(derived.formula), "by": "", "measures": ""}


def _doc(thing: Any) -> str:
    return " ".join(inspect.cleandoc((thing and thing.__doc__) or "").split("\n\n")[0].split())


def _type(state: Any) -> str:
    if isinstance(state, Link | Inverse):
        return "link" if isinstance(state, Link) else f"those whose {state.link.name} this is"
    kind = type_of(state.state if isinstance(state, Array) else state)
    levels = kind and issubclass(kind, Categories) and " | ".join(each.label for each in kind)
    name = levels or {bool: "flag", int: "whole number"}.get(kind or float, "number")
    if isinstance(state, Array):
        return f"array of {state.state.length}: {name}"
    return f"{type(state).__name__.lower()}: {name}" if isinstance(state, Computed) else name


def _shape(value: Any, declaration: Declaration[Any]) -> str:
    if isinstance(value, Dated):
        first = next(each for each in value.versions if each is not None)
        dates = f"{value.dates[0]:g}" + f" to {value.dates[-1]:g}" * (len(value.dates) > 1)
        return f"{_shape(first, declaration)}; changes in {dates}"
    if not isinstance(value, Indexed):
        return f"one value, {getattr(value, 'label', value)}".lower()
    edges, parts = iter(value.edges), []
    for (name, dimension), count in zip(
        declaration.columns.items(), value.values.shape, strict=True
    ):
        span = (
            "{:g} up to {:g}".format(*next(edges)[[0, -1]]) if isinstance(dimension, Axis) else ""
        )
        parts.append(f"{name} ({count}{span and f' from {span}'})")
    return " by ".join(parts) or f"one value, {float(value.values):g}"


def _origin(loader: Loader) -> Row:
    """Values that a scenario gives have only the source and basis that it gives them."""
    settings = [entry.setting for entry in loader.entries]
    options = {} if settings else {"source": "derived before the run", **loader.declaration.options}
    files = [entry.path.name for entry in loader.entries if entry.path]
    changes = ({k: v for k, v in written(each).items() if k in _CHANGES} for each in settings)
    return {
        "source": "; ".join(each.source for each in settings if each.source)
        or options.get("source", ""),
        "basis": next(
            (each.basis for each in settings[::-1] if each.basis), options.get("basis", "")
        ),
        "files": ", ".join(files),
        "changes": "; ".join(str(each).replace("'", "")[1:-1] for each in changes if each),
    }
