"""`describe`: what a scenario's model consists of, and what depends on what."""

from __future__ import annotations

import ast
import inspect
import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import pairwise
from typing import Any, overload

import pandas as pd

from ..engine.translator.program import Program
from ..errors import ModelError, check_names
from ..model.categories import Categories
from ..model.derived_states import Computed
from ..model.hints import type_of
from ..model.links import Inverse, Link
from ..model.module import M, Module
from ..model.plan.event_plan import Routine
from ..model.plan.model_plan import needed_by
from ..model.states import Array
from ..scenario.arguments import ModuleReferences, changes_of
from ..scenario.conditions import state_names
from ..scenario.layers import ScenarioLike
from ..scenario.parameters.tidy_values import tidy
from ..scenario.scenario import Scenario, load
from ..scenario.summaries import Row, first_paragraph, parameters

_BUILT_IN = {
    "entry": "A person enters the simulation, at birth or at a later age.",
    "exit": "A person leaves the simulation: at death or another final event, or as the run ends.",
}


def describe(
    scenario: ScenarioLike | None = None,
    *,
    modules: ModuleReferences = (),
    set: Mapping[str, Any] | None = None,  # noqa: A002 - as on the command line
) -> Description:
    """Describe a scenario's model: its modules, states, events, parameters and tables.

    The scenario is loaded, which runs any Python file that it names, but no case is simulated.

    Args:
        scenario: A bundled scenario's name, the path of a scenario file or run folder, or a mapping
            with the keys of a scenario file. It can be left out if `modules` are given.
        modules: Modules to add to the scenario, as in `run`.
        set: Changes to the scenario's keys or parameters, as in `run`.

    Returns:
        A `Description`, with a frame for each kind of part, and the values of the parameters.

    Raises:
        InputError: The scenario, one of its files or an argument is at fault.
        ModelError: A module has a mistake.

    Examples:
        >>> import eventsim
        >>> description = eventsim.describe("cohort")
        >>> list(description.modules["name"])
        ['births', 'mortality']
        >>> description.events[["name", "fatal", "depends_on"]]
                      name  fatal           depends_on
        0  mortality.death   True  mortality.rate, sex
    """
    return Description(load({} if scenario is None else scenario, changes_of(modules, set)))


class Description:
    """The parts of a scenario's model and what depends on what, as `describe` returns them.

    `modules`, `states`, `events`, `parameters` and `tables` are pandas frames with a row for each
    part, which begins with its `name` and its description, `doc`. What reads, sets or triggers what
    is found by translating the model for the compiled engine. Those columns are blank if the model
    cannot be translated.
    """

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
        """A frame of the modules, with the other modules that each one `needs`."""
        self.states = pd.DataFrame(self._states())
        """A frame of people's states: each one's `type`, what it `depends_on` if it is derived, and
        the functions that it is `set_by`.
        """
        self.events = pd.DataFrame(self._events())
        """A frame of the events.

        It says whether each is `fatal`, what its timing `depends_on`, which functions that timing
        is `modified_by`, which `actions` run when it happens, and which states it `sets` and events
        it `triggers`.
        """
        self.parameters = pd.DataFrame(self._parameters())
        """A frame of the parameters.

        It has each one's `type`, `shape` and `unit`; the `source`, `basis` and `files` of its
        values; the scenario's `changes` to it; and the functions that it is `used_by`.
        """
        self.tables = pd.DataFrame(self._tables())
        """A frame of the tables, with the dimensions that each is `by`, and its `measures`. Both
        are blank for a derived table.
        """

    def values(self, parameter: str) -> pd.DataFrame:
        """Give a parameter's values after all of the scenario's changes.

        Args:
            parameter: The parameter's full name, such as `mortality.rate`.

        Returns:
            A tidy frame that a scenario can read back from a CSV file. It has a column for each
            dimension, and then `rate` for a hazard or `value` for any other parameter.

        Raises:
            InputError: There is no such parameter.

        Examples:
            >>> import eventsim
            >>> rates = {"0-64": 0.01, "65+": 0.04}
            >>> given = {"value": {"female": rates, "male": rates}}
            >>> changes = [given, {"scale": 2, "where": {"sex": "male"}}]
            >>> description = eventsim.describe("cohort", set={"mortality.rate": changes})
            >>> description.values("mortality.rate")
                  sex     age  rate
            0  female  [0,65)  0.01
            1  female     65+  0.04
            2    male  [0,65)  0.02
            3    male     65+  0.08
        """
        check_names([parameter], self._plan.parameters, "there is no parameter `{}`.")
        return tidy(self._scenario.parameters.value(parameter), self._plan.parameters[parameter][1])

    @overload
    def module(self, wanted: type[M]) -> M: ...

    @overload
    def module(self, wanted: str) -> Any: ...

    def module(self, wanted: type[Module] | str) -> Any:
        """Give one of the model's modules, with the scenario's values in its parameters.

        Its methods can then be called directly, for example to test a tax rule without a run.

        Args:
            wanted: The module's class, or its name.

        Returns:
            The scenario's instance of that module.

        Raises:
            InputError: The scenario has no such module.
        """
        modules = {each.name: each for each in self._plan.modules}
        name = wanted if isinstance(wanted, str) else wanted.name
        check_names([name], modules, "there is no module `{}`.")
        return modules[name]

    def _named(self, subjects: Iterable[object], *verbs: str) -> list[str]:
        """The names that these functions or states mention with one of `verbs`, such as `sets`."""
        mentions = (each for subject in subjects for each in self._mentions.get(subject, ()))
        names = {name for verb, name in mentions if verb in verbs}
        return sorted(
            names - {name.removesuffix("age") + "born" for name in names if name.endswith("age")}
        )

    def _mentioning(self, verb: str, name: str) -> str:
        """The functions and states that mention `name` with `verb`, joined by commas."""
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
                "doc": first_paragraph(type(module)),
                "needs": ", ".join(sorted(needs)),
            }

    def _states(self) -> Iterator[Row]:
        docs = dict(pair for each in self._plan.people.classes for pair in _attribute_docs(each))
        for name in state_names(self._plan.people):
            state = self._plan.people.attributes[name]
            formula = getattr(state, "formula", None) or getattr(state, "fget", None)
            sources = [each for each in self._named([state], "reads", "uses") if each != name]
            yield {
                "name": name,
                "doc": first_paragraph(formula) or docs.get(name, ""),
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
                "doc": first_paragraph(timing[0].function)
                if timing
                else _BUILT_IN.get(event.name, ""),
                "fatal": event.fatal,
                "depends_on": ", ".join(self._named(timing, "reads", "uses")),
                "modified_by": ", ".join(sorted({each.name for each in timing} - {event.name})),
                "actions": ", ".join(each.name for each in event.actions),
                "sets": ", ".join(self._named(event.actions, "sets")),
                "triggers": ", ".join(self._named(event.actions, "triggers")),
            }

    def _parameters(self) -> Iterator[Row]:
        for row in parameters(self._scenario):
            yield row | {"used_by": self._mentioning("uses", row["name"])}

    def _tables(self) -> Iterator[Row]:
        for table in self._plan.tables:
            by = ", ".join(each.name for each in table.dimensions)
            measures = ", ".join(table.table.measures)
            yield {"name": table.name, "doc": table.table.doc, "by": by, "measures": measures}
        for name, (_, derived) in self._plan.derived_tables.items():
            yield {"name": name, "doc": first_paragraph(derived.formula), "by": "", "measures": ""}


def _attribute_docs(cls: type) -> Iterator[tuple[str, str]]:
    """Each attribute's name, with the first paragraph of any docstring on the lines beneath it."""
    with suppress(OSError, TypeError, SyntaxError):
        definition: Any = ast.parse(textwrap.dedent(inspect.getsource(cls))).body[0]
        for statement, after in pairwise(definition.body):
            if isinstance(after, ast.Expr) and isinstance(after.value, ast.Constant):
                name = re.split(r"\W", ast.unparse(statement))[0]
                yield name, " ".join(str(after.value.value).split("\n\n")[0].split())


def _type(state: Any) -> str:
    """A state's type in words, such as `flag` or `female | male`."""
    if isinstance(state, Link | Inverse):
        return "link" if isinstance(state, Link) else f"those whose {state.link.name} this is"
    kind = type_of(state.state if isinstance(state, Array) else state)
    levels = kind and issubclass(kind, Categories) and " | ".join(each.label for each in kind)
    name = levels or {bool: "flag", int: "whole number"}.get(kind or float, "number")
    if isinstance(state, Array):
        return f"array of {state.state.length}: {name}"
    return f"{type(state).__name__.lower()}: {name}" if isinstance(state, Computed) else name
