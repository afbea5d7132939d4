"""Translating statements: assignments, `if`, `match`, loops, `return`, `raise` and `assert`.

Importing this file registers each with `scope.execute`.
"""

from __future__ import annotations

import ast
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ... import limits
from ...errors import ModelError
from ...model.categories import Categories
from ...model.module import Module, shared_module
from . import access
from .expressions import array_index, as_whole, attribute, condition, declare, item
from .number_types import PYTHON, WHOLE
from .operators import arithmetic, compare
from .scope import Scope, cannot_compile, execute
from .typed_values import (
    Tag,
    Value,
    at_run_time,
    is_number,
    is_sequence,
    items_of,
    known,
    level,
    number,
    plain,
    tuple_of,
)


@execute.register(ast.Pass)
@execute.register(ast.Break)
@execute.register(ast.Continue)
def _keyword(node: ast.stmt, scope: Scope) -> None:
    scope.emit(ast.unparse(node))


@execute.register
def _expression(node: ast.Expr, scope: Scope) -> None:
    if code := scope.value(node.value).code:
        scope.emit(code)


@execute.register
def _return(node: ast.Return, scope: Scope) -> None:
    value = scope.value(node.value) if node.value else known(None)
    if value.tag is Tag.NOTHING:
        scope.emit(value.code)
        value = known(None)
    scope.returns.append((len(scope.lines), value))
    scope.emit("return")


@execute.register
def _raise(node: ast.Raise, scope: Scope) -> None:
    # The replay in Python raises the user's own exception.
    scope.emit("raise RuntimeError")


@execute.register
def _assert(node: ast.Assert, scope: Scope) -> None:
    with scope.indented(f"if not {number(condition(scope, node.test))}"):
        scope.emit("raise RuntimeError")


@execute.register
def _if(node: ast.If, scope: Scope) -> None:
    test = condition(scope, node.test)
    if test.tag is Tag.KNOWN:
        scope.run(node.body if test.detail else node.orelse)
        return
    with scope.indented(f"if {test.code}"):
        scope.run(node.body)
    _otherwise(scope, node.orelse)


def _otherwise(scope: Scope, statements: list[ast.stmt]) -> None:
    if statements:
        with scope.indented("else"):
            scope.run(statements)


@execute.register
def _match(node: ast.Match, scope: Scope) -> None:
    subject = scope.keep(scope.value(node.subject))
    for position, case in enumerate(node.cases):
        test = _matches(scope, subject, case.pattern)
        if case.guard:
            test += f" and {number(condition(scope, case.guard))}"
        with scope.indented(f"{'elif' if position else 'if'} {test}"):
            scope.run(case.body)


def _matches(scope: Scope, subject: Value, pattern: ast.pattern) -> str:
    if isinstance(pattern, ast.MatchOr):
        return f"({' or '.join(_matches(scope, subject, each) for each in pattern.patterns)})"
    if isinstance(pattern, ast.MatchValue):
        return number(compare(scope, ast.Eq(), subject, scope.value(pattern.value)))
    if isinstance(pattern, ast.MatchSingleton):
        return number(compare(scope, ast.Is(), subject, known(pattern.value)))
    if isinstance(pattern, ast.MatchSequence) and subject.tag is Tag.TUPLE:
        pairs = zip(subject.detail, pattern.patterns, strict=False)
        tests = [_matches(scope, *pair) for pair in pairs]
        return " and ".join([str(len(subject.detail) == len(pattern.patterns)), *tests])
    if isinstance(pattern, ast.MatchAs) and pattern.name is None:
        return "True"
    raise cannot_compile(f"the pattern `{ast.unparse(pattern)}`", "Match values or `_`")


@execute.register
def _while(node: ast.While, scope: Scope) -> None:
    scope.repeatedly(lambda: _rounds(scope, node))
    _otherwise(scope, node.orelse)


def _rounds(scope: Scope, node: ast.While) -> None:
    rounds = scope.unit.fresh("rounds")
    scope.emit(f"{rounds} = 0")
    with scope.indented(f"while {number(condition(scope, node.test))}"):
        scope.emit(f"{rounds} += 1")
        with scope.indented(f"if {rounds} > {limits.WHILE_LOOP_ROUNDS}"):
            scope.emit(f"endless_loop(c, {scope.unit.link(scope.place)})")
        scope.run(node.body)


@execute.register
def _for(node: ast.For, scope: Scope) -> None:
    source, count = node.iter, None
    if isinstance(source, ast.Call) and scope.value(source.func).kind == known(enumerate).kind:
        source, *start = [*source.args, *(keyword.value for keyword in source.keywords)]
        count = scope.unit.fresh("count")
    collection = scope.keep(scope.value(source))
    if count:
        scope.emit(f"{count} = {as_whole(scope, scope.value(start[0])) if start else 0} - 1")
    if count is None and is_sequence(collection) and not _can_run(collection):
        _unroll(scope, node, collection.detail)
        return

    def rounds() -> None:
        with _loop(scope, collection) as element:
            if count:
                scope.emit(f"{count} += 1")
            each = tuple_of([plain(count, WHOLE), element]) if count else element
            assign(scope, node.target, each)
            scope.run(node.body)

    scope.repeatedly(rounds)
    _otherwise(scope, node.orelse)


def _can_run(constant: Value) -> bool:
    try:
        return isinstance(constant.detail, range) or bool(items_of(constant))
    except ModelError:
        return False


def _unroll(scope: Scope, node: ast.For, items: Sequence[Any]) -> None:
    """Repeat a loop's body for each constant, if compiled code cannot hold them, as with events."""
    if any(isinstance(each, ast.Break | ast.Continue) for each in ast.walk(node)):
        raise cannot_compile("`break` or `continue` in a loop over such constants", "Use `if`")
    targets = node.target.elts if isinstance(node.target, ast.Tuple) else [node.target]
    for each in items:
        values = each if isinstance(node.target, ast.Tuple) else [each]
        if len(values) != len(targets):
            raise ModelError(f"this unpacks {len(values)} values into {len(targets)} names.")
        scope.variables |= {ast.unparse(t): known(v) for t, v in zip(targets, values, strict=True)}
        scope.run(node.body)
    scope.run(node.orelse)


@contextmanager
def _loop(scope: Scope, collection: Value) -> Iterator[Value]:
    each, detail = scope.unit.fresh("each"), collection.detail
    if collection.tag is Tag.MEMBERS:
        owner = access.owner_of(collection)
        scope.emit(access.slot(scope, owner, detail.state))
        wanted = scope.keep(plain(f"{access.person_code(scope, owner)}.number")).code
        with scope.indented(f"for {each} in range(c.population)"):
            link = scope.unit.link(detail.link.state)
            with scope.indented(f"if c.lives[{each}].values[{link}] != {wanted}"):
                scope.emit("continue")
            yield Value(Tag.PERSON, f"c.lives[{each}]")
        return
    if collection.tag is Tag.ELEMENTS:
        source, element = f"range({detail.length})", item(scope, collection, plain(each))
    elif (
        isinstance(detail, type) and issubclass(detail, Categories) and collection.tag is Tag.KNOWN
    ):
        source, element = f"range({len(detail)})", level(each, detail)
    elif isinstance(detail, range):
        source, element = repr(detail), plain(each, WHOLE)
    elif collection.tag is Tag.TUPLE or is_sequence(collection):
        items = scope.homogeneous(collection)
        source, element = items.code, items.detail[0].at(each)
    elif collection.tag is Tag.PLAIN:
        source, element = collection.code, plain(each, collection.types)
    else:
        raise ModelError(f"cannot loop over {collection}.")
    with scope.indented(f"for {each} in {source}"):
        yield element


@execute.register
def _assign(node: ast.Assign, scope: Scope) -> None:
    value = scope.value(node.value)
    for target in node.targets:
        value = scope.keep(value) if len(node.targets) > 1 else value
        assign(scope, target, value)


@execute.register
def _annotated(node: ast.AnnAssign, scope: Scope) -> None:
    if node.value is not None:
        assign(scope, node.target, scope.value(node.value))


@execute.register
def _augmented(node: ast.AugAssign, scope: Scope) -> None:
    target = node.target
    if isinstance(target, ast.Name):
        assign(scope, target, _updated(scope, node, scope.look_up(target.id)))
        return
    owner = _owner(scope, target)
    if isinstance(target, ast.Attribute):
        old = attribute(scope, owner, target.attr)
        _set_attribute(scope, owner, target.attr, _updated(scope, node, old))
    elif owner.tag is Tag.ELEMENTS:
        index = scope.keep(scope.value(target.slice))
        new = _updated(scope, node, item(scope, owner, index))
        access.write_state(scope, access.owner_of(owner), owner.detail, new, index)
    else:
        element = _array_element(scope, owner, target, kept=True)
        _set_element(scope, owner, element, _updated(scope, node, plain(element, owner.types)))


def _updated(scope: Scope, node: ast.AugAssign, old: Value) -> Value:
    new = arithmetic(scope, node.op, old, scope.value(node.value))
    if old.tag is new.tag is Tag.PLAIN and not old.types <= PYTHON:
        # It may be an array, which changes in place.
        return scope.typed("update", [old, new], old.types - PYTHON | new.types)
    return new


def _set_element(scope: Scope, array: Value, element: str, value: Value) -> None:
    scope.emit(f"{element} = {scope.typed('storable', [array, value], array.types).code}")


def _owner(scope: Scope, target: ast.Attribute | ast.Subscript) -> Value:
    return scope.keep(scope.value(target.value))


def assign(scope: Scope, target: ast.expr, value: Value) -> None:
    """Emit an assignment to a variable, a tuple of targets, an attribute or an element."""
    if isinstance(target, ast.Name):
        _set_variable(scope, target.id, value)
    elif isinstance(target, ast.Tuple | ast.List):
        _unpack(scope, target.elts, value)
    elif isinstance(target, ast.Attribute):
        # Python works out the value before the target.
        value = value if isinstance(target.value, ast.Name) else scope.keep(value)
        _set_attribute(scope, scope.value(target.value), target.attr, value)
    elif isinstance(target, ast.Subscript):
        value, owner = scope.keep(value), _owner(scope, target)
        if owner.tag is Tag.ELEMENTS:
            index = scope.value(target.slice)
            access.write_state(scope, access.owner_of(owner), owner.detail, value, index)
        else:
            _set_element(scope, owner, _array_element(scope, owner, target), value)
    else:
        raise cannot_compile(f"assigning to `{ast.unparse(target)}`")


def _set_variable(scope: Scope, name: str, value: Value) -> None:
    constant = value.tag is Tag.KNOWN and not is_number(value.detail) and value.detail is not None
    if constant and scope.assignments[name] == 1 and name not in scope.variables:
        scope.variables[name] = value
    else:
        value = at_run_time(value)
        if name not in scope.variables or name in scope.unsure:
            scope.first_assignments.append((len(scope.lines), name))
        scope.emit(f"{declare(scope, name, value, surely=scope.depth == 1).code} = {value.code}")
        scope.unsure.discard(name)


def _unpack(scope: Scope, targets: list[ast.expr], value: Value) -> None:
    value = scope.keep(value)
    if is_sequence(value):
        items = [known(each) for each in value.detail]
    elif value.tag is Tag.TUPLE:
        items = list(value.detail)
    else:
        items = [plain(scope.unit.fresh("item"), value.types) for _ in targets]
        scope.emit(f"{''.join(f'{each.code}, ' for each in items)}= {number(value)}")
    if len(items) != len(targets):
        raise ModelError(f"this unpacks {len(items)} values into {len(targets)} names.")
    for target, each in zip(targets, items, strict=True):
        assign(scope, target, each)


def _set_attribute(scope: Scope, owner: Value, name: str, value: Value) -> None:
    if isinstance(owner.detail, Module):
        raise shared_module(name)
    if owner.tag is not Tag.PERSON:
        raise ModelError(f"only a person's states can be assigned, not those of {owner}.")
    access.write_attribute(scope, owner, name, value)


def _array_element(scope: Scope, owner: Value, target: ast.Subscript, *, kept: bool = False) -> str:
    if owner.tag is not Tag.PLAIN:
        raise cannot_compile(
            f"changing an item of {owner}",
            "Use an `Array` state, or `np.zeros(n)` as scratch space",
        )
    return f"{owner.code}[{array_index(scope, target.slice, kept=kept)}]"
