"""The plan of a whole model: its modules, and the states, events, parameters and tables in them."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from types import FunctionType
from typing import Any

from ... import limits
from ...errors import ModelError, Place
from ...limits import is_device
from ..equations import Equation
from ..events import Event, ModuleEvent, hooks_of
from ..module import Module, Needs, members, supply
from ..parameters import Declaration
from ..person import Person
from ..tables import By, DerivedTable, Table
from .engine_output import COUNTERS
from .event_plan import Wiring, find_module
from .people_plan import PeoplePlan, classes_named_by
from .table_plan import TablePlan, sources_of, table_of_cuts


@dataclass(frozen=True)
class RunFrame:
    """The settings of a scenario that the engines need: its seed, and when lives start and end.

    With `ends_with_dominant`, everyone in a case leaves when its dominant person does.
    """

    seed: int = 1
    start: float = 0.0
    end: float = math.inf
    max_age: float = 1000.0
    ends_with_dominant: bool = False


class ModelPlan:
    """A model, checked and laid out for the engines, with one instance of each module.

    `modules` is in running order: each comes after those that it needs, and otherwise by name.
    `priorities` replaces the priorities of events, by `module.event`.
    """

    def __init__(self, classes: Sequence[type[Module]], priorities: Mapping[str, int] = {}) -> None:
        self.modules = _in_order(_instantiate(classes))
        self.wiring = Wiring(self.modules, priorities)
        self.people = PeoplePlan(cls for module in self.modules for cls in _person_classes(module))
        self.parameters: dict[str, tuple[Module, Declaration[Any]]] = {
            f"{module.name}.{name}": (module, declaration)
            for module in self.modules
            for name, declaration in members(type(module), Declaration).items()
        }
        self.tables: list[TablePlan] = []
        self.derived_tables: dict[str, tuple[Module, DerivedTable]] = {}
        self.removed_tables: set[str] = set()
        self._table_owners: dict[str, Module] = {}
        for module in self.modules:
            for name, table in members(type(module), Table).items():
                self.add_table(name, table, module)
            for name, derived in members(type(module), DerivedTable).items():
                self._claim(name, module, derived)
                self.derived_tables[name] = (module, derived)

    @property
    def offsets(self) -> dict[TablePlan, int]:
        """Where each table starts in an array of totals."""
        starts = accumulate((table.size for table in self.tables), initial=len(COUNTERS))
        return dict(zip(self.tables, starts, strict=False))

    @property
    def size(self) -> int:
        """The length of an array of totals."""
        return len(COUNTERS) + sum(table.size for table in self.tables)

    def add_table(self, name: str, table: Table, module: Module) -> None:
        """Lay out one more table, and a table of cuts for each dimension with `EqualGroups`."""
        self._claim(name, module, table)
        self.tables.append(plan := TablePlan(name, table, module, self.wiring))
        for declared, dimension in zip(table.dimensions, plan.dimensions, strict=True):
            if isinstance(declared, By) and dimension.cuts_from:
                self.add_table(dimension.cuts_from, table_of_cuts(table, declared), module)
        if self.size > limits.RUN_NUMBERS:
            raise ModelError(
                f"with `{name}`, the tables need more than {limits.RUN_NUMBERS:,} totals in all. "
                "Remove some, or make them smaller.",
                table.place,
            )

    def remove_table(self, name: str) -> None:
        self.tables = [table for table in self.tables if table.name != name]
        self.derived_tables.pop(name, None)
        self.removed_tables.add(name)
        del self._table_owners[name.lower()]

    def without_tables(self) -> ModelPlan:
        """A copy of the plan that has no tables, and shares this one's modules and parameters."""
        other = copy.copy(self)
        other.tables, other.derived_tables, other._table_owners = [], {}, {}
        return other

    def module(self, wanted: type[Module]) -> Module:
        """The model's one module of the class `wanted`, or else of a subclass."""
        found = [module for module in self.modules if type(module) is wanted]
        found = found or [module for module in self.modules if isinstance(module, wanted)]
        if len(found) != 1:
            raise ModelError(f"the model must have one {wanted.__name__}, not {len(found)}.")
        return found[0]

    def _claim(self, name: str, module: Module, table: Table | DerivedTable) -> None:
        """Reserve a table's name, which must be a valid file name and unique in any case."""
        if is_device(name):
            raise ModelError(f"Windows can have no file `{name}`. Rename the table.", table.place)
        if other := self._table_owners.get(name.lower()):
            raise ModelError(
                f"both `{other.name}` and `{module.name}` have a table `{name}`. Rename one.",
                table.place,
            )
        self._table_owners[name.lower()] = module


def _instantiate(classes: Sequence[type[Module]]) -> list[Module]:
    named: dict[str, type[Module]] = {}
    for cls in classes:
        if named.setdefault(cls.name, cls) is not cls:
            raise ModelError(
                f"two modules are called `{cls.name}`: this one, and the one at "
                f"{named[cls.name]._place}. Remove one, or give it another `name`.",
                cls._place,
            )
        if cls.__init__ is not object.__init__:
            raise ModelError(
                f"`{cls.name}` has an `__init__`. Declare parameters in the class instead.",
                cls._place,
            )
    return [named[name]() for name in sorted(named)]


def _in_order(modules: list[Module]) -> list[Module]:
    ordered: list[Module] = []
    seen: set[Module] = set()

    def visit(module: Module) -> None:
        if module not in seen:
            seen.add(module)
            for other in sorted(needed_by(module, modules), key=modules.index):
                visit(other)
            ordered.append(module)

    for module in modules:
        visit(module)
    return ordered


def needed_by(module: Module, modules: list[Module]) -> Iterable[Module]:
    """The modules that `module` names, in a `Needs` or by extending one of their events.

    As it is iterated, this also gives each `Needs` its value.
    """
    for name, need in members(type(module), Needs).items():
        other = find_module(modules, need.module, module, module._place)
        supply(module, name, other)
        yield other
    for function in members(type(module), FunctionType).values():
        for hook in hooks_of(function):
            if isinstance(hook.event, ModuleEvent):
                yield find_module(modules, hook.event.module, module, Place.of(function))


def _person_classes(module: Module) -> set[type[Person]]:
    """The `Person` classes that a module's functions, tables and equations name."""
    cls = type(module)
    named: list[Any] = [*members(cls, FunctionType).values()]
    named += [event.wait for event in members(cls, Event).values()]
    named += [source for table in members(cls, Table).values() for source in sources_of(table)]
    named += [term.source for each in members(cls, Equation).values() for term in each.form.terms]
    return {person for each in named for person in classes_named_by(each)}
