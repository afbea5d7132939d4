"""The translator's working state: the `Unit` being written, and the `Scope` of a function in it.

`evaluate` and `execute` dispatch on the kind of syntax. The other files register their cases with
them, and so can recurse through a scope without importing each other.
"""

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
    """The states that a function reads for a watcher: on its `own` person, and on any `other`.

    A change to one of them makes the watcher (a tracker, clock or table) stale.
    """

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
    """An entry of a linkage that stands for a state's bit in `Life.reads`, and not for its slot."""

    state: State


@dataclass(eq=False)
class EntryPoint:
    """A generated function that the kernel can call by address."""

    unit: Unit
    name: str
    reads: Reads
    types: Types = frozenset()
    """If the function gives a wait or a relative risk, that value's marks. See `risks`."""


class Unit:
    """Generated functions that are compiled and cached together, such as those of one module.

    Each takes the case `c` and the linkage `u` first. `subject` is what messages call the unit.
    """

    def __init__(self, plan: ModelPlan, subject: str, module: Module | None) -> None:
        self.plan, self.subject, self.module = plan, subject, module
        self.updates_trackers = self.adds_people = False
        self.lines: list[Line] = []
        self.entries: list[EntryPoint] = []
        self.doubts: list[tuple[str, Place | None]] = []
        """Warnings, each with its line, of mistakes that will stop a run only if it reaches
        them."""
        self.linkage: dict[Hashable, int] = {}
        """The index in `u` of each state, event, parameter or other thing that the code refers
        to."""
        self.versions: dict[Hashable, tuple[Value, Reads] | None] = {}
        """The result and the reads of each function defined so far, by its arguments' kinds. The
        entry is None while the function is being translated, which is how recursion is noticed."""
        self._numbers = itertools.count()

    @property
    def text(self) -> str:
        return "\n".join(text for text, _ in self.lines)

    def link(self, target: Hashable) -> str:
        """Code that reads from the linkage the slot or other number that `target` will have."""
        return f"u[{self.linkage.setdefault(target, len(self.linkage))}].at"

    def address(self, target: Hashable) -> str:
        """Code for the address of one of a run's inputs, such as a table's bands or a callback."""
        return f"c.inputs[{self.link(target)}].address"

    def fresh(self, stem: str) -> str:
        """A new name for a generated function or variable, unique in this unit."""
        return f"{stem}_{next(self._numbers)}"


@dataclass
class Scope:
    """One function that is being translated: its variables, and the lines generated so far."""

    unit: Unit
    mode: Mode
    """What the function runs for: an action, a watcher, or a look at one instant."""
    place: Place | None
    """The innermost line of the user's that is being translated."""
    reads: Reads = field(default_factory=Reads)
    file: str = ""
    """The file that the function's source is in."""
    outer: Mapping[str, Any] = field(default_factory=dict)
    """The function's closure and globals."""
    variables: dict[str, Value] = field(default_factory=dict)
    assignments: Counter[str] = field(default_factory=Counter)
    """How many times the function's source assigns each name."""
    lines: list[Line] = field(default_factory=list)
    returns: list[tuple[int, Value]] = field(default_factory=list)
    """The index in `lines` of each `return`, and its value, which is filled in at the end."""
    depth: int = 1
    """The level of indentation of the next line."""
    unsure: set[str] = field(default_factory=set)
    """Variables that were first assigned in a block that may not have run."""
    checked: set[str] = field(default_factory=set)
    """Variables that are used while `unsure`, and so need a flag `given_...` at run time."""
    first_assignments: list[tuple[int, str]] = field(default_factory=list)
    """The index in `lines` and the name of each assignment that may be a variable's first."""

    def emit(self, text: str) -> None:
        """Add a line of generated code, at the present indentation."""
        self.lines.append(("    " * self.depth + text, self.place))

    def keep(self, value: Value) -> Value:
        """Put a value in a variable if need be, so that it is worked out here and only once."""
        if not value.code or value.code.isidentifier():
            return value
        name = self.unit.fresh("kept")
        self.emit(f"{name} = {value.code}")
        return value.at(name)

    def typed(self, operation: str, operands: Sequence[Value], types: Types) -> Value:
        """An operation whose code `formulas` will write once Numba has typed the operands.

        `types` are the types that the result may have in Python.
        """
        codes = ", ".join(map(number, operands))
        request = " ".join([operation, *(to_text(at_run_time(each).types) for each in operands)])
        return plain(
            f"typed({request!r}, c, {self.unit.link(self.place or Place(''))}, {codes})", types
        )

    def items(self, value: Value) -> list[Value]:
        """A tuple's items, which must be used in order: the first works out the whole tuple."""
        whole, name = at_run_time(value), self.unit.fresh("items")
        first = f"({name} := {whole.code})"
        return [item.at(f"{name if i else first}[{i}]") for i, item in enumerate(whole.detail)]

    def homogeneous(self, value: Value) -> Value:
        """A tuple with its items converted to one machine type, to be looped over or indexed."""
        items, code = items_of(value), at_run_time(value).code
        if value.tag is not Tag.KNOWN and items[0].tag is Tag.PLAIN:
            code = self.typed("alike", self.items(value), items[0].types).code
        return Value(Tag.TUPLE, detail=tuple(items)).at(code)

    def repeatedly(self, translate: Callable[[], None]) -> None:
        """Translate a loop, and start again for as long as that gives a variable a new type."""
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
        """Emit a block under `header`, such as an `if`.

        Variables first assigned in it are `unsure`.
        """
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
        """Blame `node`'s line for a mistake in the block, unless an inner node is blamed first."""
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
        """The value of a name: a local variable, or else a constant from outside the function."""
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
        """Raise `ModelError` unless this is an action, since only an action may do `what`."""
        if self.mode is not Mode.ACT:
            raise ModelError(ONLY_IN_ACTIONS.format(what))

    def value(self, node: ast.expr) -> Value:
        """Translate an expression."""
        with self.at(node):
            return evaluate(node, self)

    def run(self, statements: list[ast.stmt]) -> None:
        """Translate statements, up to the first `return` or `raise` among them."""
        for statement in statements:
            with self.at(statement):
                execute(statement, self)
            if isinstance(statement, ast.Return | ast.Raise):
                break


def cannot_compile(what: str, fix: str = "Use numbers, `if`, loops and functions") -> ModelError:
    """The error for Python that the translator does not support, with advice on what to do."""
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
