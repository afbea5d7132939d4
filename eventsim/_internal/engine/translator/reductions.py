"""Translating `sum`, `len`, `any`, `all`, `min` and `max` over a generator, as loops.

A call such as `sum(child.alive for child in p.children)` is rewritten as the syntax tree of a
function with a loop, which is then translated like any other. The templates here are Python, in
which each name in capitals is replaced by a part of the call.
"""

from __future__ import annotations

import ast
from copy import deepcopy
from typing import Any

from ...model.context import Mode
from .expressions import assign_within
from .functions import call_body
from .scope import Scope
from .typed_values import Tag, Value

_EXTREME = (
    "found = False\nif MAY_DRAW: default = DEFAULT",
    """item = ITEM
key = KEY
if not found: found, result, best = True, item, key
elif key {} best: result, best = item, key""",
    """if found: return result
if HAS_DEFAULT: return default if MAY_DRAW else DEFAULT
raise ValueError""",
)
_STATES = (Tag.ELEMENTS, Tag.MEMBERS)
REDUCTIONS: dict[Any, tuple[str, ...]] = {
    sum: ("result = DEFAULT", "result = result + ITEM", "return result"),
    len: ("result = 0", "ITEM\nresult += 1", "return result"),
    any: ("pass", "if ITEM: return True", "return False"),
    all: ("pass", "if not ITEM: return False", "return True"),
    min: tuple(step.format("<") for step in _EXTREME),
    max: tuple(step.format(">") for step in _EXTREME),
}
"""For each function, the templates of what it does before the loop, within it and after it."""
_OF_LISTS: dict[Any, tuple[str, ...]] = {
    any: ("result = False", "if ITEM: result = True", "return result"),
    all: ("result = True", "if not ITEM: result = False", "return result"),
}
"""The templates for a list comprehension, which Python works out in full even if an early item
settles the answer."""


class _Fill(ast.NodeTransformer):
    """Fills in a template: swaps some names for expressions, and gives the others a prefix."""

    def __init__(self, parts: dict[str, ast.expr], prefix: str) -> None:
        self._parts, self._prefix = parts, prefix

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return self._parts.get(node.id) or ast.Name(self._prefix + node.id, node.ctx)


def _applied(function: ast.expr, argument: ast.expr) -> ast.expr:
    if isinstance(function, ast.Lambda) and len(function.args.args) == 1:
        body: ast.expr = _Fill({function.args.args[0].arg: argument}, "").visit(
            deepcopy(function.body)
        )
        return body
    return ast.Call(function, [argument], [])


def reduce(scope: Scope, function: Any, node: ast.Call) -> Value | None:
    """Translate a call of one of `REDUCTIONS` as a loop, or give None if it needs no loop here."""
    source = _generator(scope, function, node.args[0]) if node.args else None
    if source is None:
        return None
    if function is len and not isinstance(node.args[0], ast.ListComp):
        return None
    keywords = {keyword.arg: keyword.value for keyword in node.keywords}
    key, item = keywords.pop("key", None), ast.Name("_reduced_item", ast.Load())
    extras = [*node.args[1:], *keywords.values()]
    parts: dict[str, ast.expr] = {
        "ITEM": source.elt,
        "KEY": item if key is None else _applied(key, item),
        "DEFAULT": extras[0] if extras else ast.Constant(0),
        "HAS_DEFAULT": ast.Constant(bool(extras)),
        # Elsewhere it stays a constant, since infinity can then stand for a running time.
        "MAY_DRAW": ast.Constant(bool(extras) and scope.mode is Mode.ACT),
    }
    steps = (isinstance(source, ast.ListComp) and _OF_LISTS.get(function)) or REDUCTIONS[function]
    shared = _assigned_for_caller(scope, node)
    parts |= {f"CALLERS_{name}": ast.Name(name, ast.Load()) for name in shared}
    before, loop, after = (
        _Fill(parts, "_reduced_").visit(_also_returning(shared, _parse(step, node))).body
        for step in steps
    )
    for clause in reversed(source.generators):
        for test in reversed(clause.ifs):
            loop = [ast.If(test, loop, [])]
        loop = [ast.For(clause.target, clause.iter, loop, [])]
    body = [*before, *loop, *after]
    for statement in body:
        ast.fix_missing_locations(ast.copy_location(statement, node))
    names = [each for each in ast.walk(node) if isinstance(each, ast.Name)]
    own = {each.id for each in names if isinstance(each.ctx, ast.Store)} - set(shared)
    bound = {
        each.id: scope.look_up(each.id)
        for each in names
        if each.id in scope.variables and each.id not in own
    }
    inner = Scope(scope.unit, scope.mode, scope.place, file=scope.file, outer=scope.outer)
    found = call_body(scope, inner, scope.unit.fresh("reduction"), body, bound)
    if not shared:
        return found
    returned = scope.unit.fresh("returned")
    result, *values = found.at(returned).detail
    codes = [assign_within(scope, *pair).code for pair in zip(shared, values, strict=True)]
    answer: Value = result.at(f"(({returned} := {found.code})[0], {', '.join(codes)})[0]")
    return answer


def _assigned_for_caller(scope: Scope, node: ast.Call) -> list[str]:
    """The variables that `:=` assigns in a generator, and whose values matter outside it."""
    names = sorted({each.target.id for each in ast.walk(node) if isinstance(each, ast.NamedExpr)})
    shared = []
    for name in names:
        if name in scope.variables and name not in scope.unsure:
            shared.append(name)
        else:
            # A later use is refused, unless the variable has been assigned again by then.
            scope.variables.pop(name, None)
            scope.unsure.discard(name)
    return shared


def _also_returning(names: list[str], template: ast.Module) -> ast.Module:
    for node in ast.walk(template):
        if names and isinstance(node, ast.Return) and node.value:
            others = (ast.Name(f"CALLERS_{name}", ast.Load()) for name in names)
            node.value = ast.Tuple([node.value, *others], ast.Load())
    return template


def _parse(template: str, at: ast.expr) -> ast.Module:
    tree = ast.parse(template)
    for node in ast.walk(tree):
        ast.copy_location(node, at)
    return tree


def _generator(
    scope: Scope, function: Any, node: ast.expr
) -> ast.GeneratorExp | ast.ListComp | None:
    if isinstance(node, ast.GeneratorExp | ast.ListComp):
        return node
    # Numba's own `sum` would not notice an overflow.
    is_named = isinstance(node, ast.Name | ast.Attribute)
    if function is sum or (is_named and scope.value(node).tag in _STATES):
        clause = ast.comprehension(ast.Name("_element", ast.Store()), node, [], 0)
        return ast.GeneratorExp(ast.Name("_element", ast.Load()), [clause])
    return None
