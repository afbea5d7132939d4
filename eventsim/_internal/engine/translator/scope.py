"""A unit under construction, and a function within it."""

from __future__ import annotations

import ast
import builtins
import itertools
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import singledispatch
from typing import Any

from ...blame import is_users
from ...errors import ModelError, Place, suggest
from ...model.context import ONLY_IN_ACTIONS, Mode
from ...model.module import Module
from ...model.plan.model_plan import ModelPlan
from ...model.states import State
from .number_types import Types, to_text
from .typed_values import Tag, Value, at_run_time, items_of, known, number, plain

Line = tuple[str, Place | None]
"""A line of generated code, and the line of the user's that it came from."""


@dataclass
class Reads:
    """The states that a watcher reads on its own person, and on anyone else."""

    own: set[State] = field(default_factory=set)
    other: set[State] = field(default_factory=set)
    mentions: set[tuple[str, str]] = field(default_factory=set)
    """What any function reads, sets, uses or triggers, as a verb and a name, for `describe`."""

    def update(self, more: Reads) -> None:
        self.own |= more.own
        self.other |= more.other
        self.mentions |= more.mentions


@dataclass(frozen=True)
class BitOf:
    """In a linkage, the bit by which watchers remember that they read a state."""

    state: State


@dataclass(eq=False)
class EntryPoint:
    """A function that the kernel can call by address."""

    unit: Unit
    name: str
    reads: Reads
    types: Types = frozenset()
    """Those of the wait or the relative risk that it works out."""


class Unit:
    """Generated functions that are compiled and cached together.

    Each takes the case `c` and the linkage `u` first.
    """

    def __init__(self, plan: ModelPlan, subject: str, module: Module | None) -> None:
        self.plan, self.subject, self.module = plan, subject, module
        self.updates_trackers = self.adds_people = False
        self.lines: list[Line] = []
        self.entries: list[EntryPoint] = []
        self.doubts: list[tuple[str, Place | None]] = []
        """Mistakes that will stop a run, if it comes to them."""
        self.linkage: dict[Hashable, int] = {}
        self.versions: dict[Hashable, tuple[Value, Reads] | None] = {}
        """Each function's call and what it reads, by its arguments' kinds; None while under way."""
        self._numbers = itertools.count()

    @property
    def text(self) -> str:
        return "\n".join(text for text, _ in self.lines)

    def link(self, target: Hashable) -> str:
        """Code for the slot or other number that `target` will have in the program."""
        return f"u[{self.linkage.setdefault(target, len(self.linkage))}].at"

    def address(self, target: Hashable) -> str:
        """Code for where one of a run's inputs will be."""
        return f"c.inputs[{self.link(target)}].address"

    def fresh(self, stem: str) -> str:
        return f"{stem}_{next(self._numbers)}"


@dataclass
class Scope:
    unit: Unit
    mode: Mode
    place: Place | None
    """The innermost line of the user's that is being translated."""
    reads: Reads = field(default_factory=Reads)
    file: str = ""
    outer: Mapping[str, Any] = field(default_factory=dict)
    variables: dict[str, Value] = field(default_factory=dict)
    assignments: Counter[str] = field(default_factory=Counter)
    lines: list[Line] = field(default_factory=list)
    returns: list[tuple[int, Value]] = field(default_factory=list)
    depth: int = 1
    unsure: set[str] = field(default_factory=set)
    """Variables that were first assigned in a block that may not have run."""
    checked: set[str] = field(default_factory=set)
    """Those that have been used while unsure, and so need a flag."""
    first_assignments: list[tuple[int, str]] = field(default_factory=list)

    def emit(self, text: str) -> None:
        self.lines.append(("    " * self.depth + text, self.place))

    def keep(self, value: Value) -> Value:
        """Work a value out now, once."""
        if not value.code or value.code.isidentifier():
            return value
        name = self.unit.fresh("kept")
        self.emit(f"{name} = {value.code}")
        return value.at(name)

    def typed(self, operation: str, operands: Sequence[Value], types: Types) -> Value:
        """The result of one of the `formulas`, which has these `types`."""
        codes = ", ".join(map(number, operands))
        request = " ".join([operation, *(to_text(at_run_time(each).types) for each in operands)])
        return plain(
            f"typed({request!r}, c, {self.unit.link(self.place or Place(''))}, {codes})", types
        )

    def items(self, value: Value) -> list[Value]:
        """A tuple's items, to be worked out in order. The first works out the whole tuple."""
        whole, name = at_run_time(value), self.unit.fresh("items")
        first = f"({name} := {whole.code})"
        return [item.at(f"{name if i else first}[{i}]") for i, item in enumerate(whole.detail)]

    def homogeneous(self, value: Value) -> Value:
        """A tuple whose items have one machine type, so that it can be looped over or indexed."""
        items, code = items_of(value), at_run_time(value).code
        if value.tag is not Tag.KNOWN and items[0].tag is Tag.PLAIN:
            code = self.typed("alike", self.items(value), items[0].types).code
        return Value(Tag.TUPLE, detail=tuple(items)).at(code)

    def repeatedly(self, translate: Callable[[], None]) -> None:
        """Translate a loop, and again if it gives any variable a type that it did not have."""
        lists: Sequence[list[Any]] = (self.lines, self.returns, self.first_assignments)
        lengths, unsure = list(map(len, lists)), set(self.unsure)
        while True:
            before = dict(self.variables)
            translate()
            after = {name: self.variables.get(name, value) for name, value in before.items()}
            if all(after[name].typing == value.typing for name, value in before.items()):
                return
            self.variables, self.unsure = after, set(unsure)
            for each, length in zip(lists, lengths, strict=True):
                del each[length:]

    @contextmanager
    def indented(self, header: str) -> Iterator[None]:
        self.emit(f"{header}:")
        self.depth += 1
        count, sure = len(self.lines), self.variables.keys() - self.unsure
        yield
        self.unsure = self.variables.keys() - sure
        if len(self.lines) == count:
            self.emit("pass")
        self.depth -= 1

    @contextmanager
    def at(self, node: ast.expr | ast.stmt) -> Iterator[None]:
        """Blame `node` for a mistake, unless something within it is blamed first."""
        around = self.place
        if self.file and is_users(self.file):
            self.place = Place(self.file, node.lineno)
        try:
            yield
        except ModelError as error:
            error.place = error.place or self.place
            raise
        finally:
            self.place = around

    def look_up(self, name: str) -> Value:
        if name in self.unsure and (value := self.variables[name]).code:
            self.checked.add(name)
            return value.at(f"if_given({value.code}, given_{name})")
        if name in self.variables:
            return self.variables[name]
        if name in self.assignments:
            raise ModelError(
                f"`{name}` is used before it has been given a value. If `:=` assigns it in a "
                "generator, give it a value before that too."
            )
        for namespace in (self.outer, vars(builtins)):
            if name in namespace:
                return known(namespace[name])
        raise ModelError(
            f"`{name}` is not defined. {suggest(name, [*self.variables, *self.outer])}"
        )

    def require_action(self, what: str) -> None:
        if self.mode is not Mode.ACT:
            raise ModelError(ONLY_IN_ACTIONS.format(what))

    def value(self, node: ast.expr) -> Value:
        with self.at(node):
            return evaluate(node, self)

    def run(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
            with self.at(statement):
                execute(statement, self)
            if isinstance(statement, ast.Return | ast.Raise):
                break


def cannot_compile(what: str, fix: str = "Use numbers, `if`, loops and functions") -> ModelError:
    return ModelError(f"{what} cannot be compiled. {fix}, or run with `--engine python`.")


def _unsupported(node: ast.AST) -> ModelError:
    return cannot_compile(f"`{ast.unparse(node).splitlines()[0]}`")


@singledispatch
def evaluate(node: ast.expr, scope: Scope) -> Value:
    """Translate an expression. `expressions`, `operators` and `calls` register the cases."""
    raise _unsupported(node)


@singledispatch
def execute(node: ast.stmt, scope: Scope) -> None:
    """Translate a statement. `statements` registers the cases."""
    raise _unsupported(node)
