"""Translating `sum(child.alive for child in p.children)` and its kin, as loops."""

from __future__ import annotations

import ast
from copy import deepcopy
from typing import Any

from .functions import call_body
from .scope import Scope
from .values import Tag, Value

_EXTREME = (
    "found = False",
    """item = ITEM
key = KEY
if not found: found, result, best = True, item, key
elif key {} best: result, best = item, key""",
    """if found: return result
if HAS_DEFAULT: return DEFAULT
raise ValueError""",
)
_STATES = (Tag.ELEMENTS, Tag.MEMBERS)
REDUCTIONS: dict[Any, tuple[str, ...]] = {
    sum: ("result = DEFAULT", "result += ITEM", "return result"),
    len: ("result = 0", "result += 1", "return result"),
    any: ("pass", "if ITEM: return True", "return False"),
    all: ("pass", "if not ITEM: return False", "return True"),
    min: tuple(step.format("<") for step in _EXTREME),
    max: tuple(step.format(">") for step in _EXTREME),
}
"""What each does before the loop, within it and after it."""


class _Fill(ast.NodeTransformer):
    """Puts expressions in place of some names, and gives the others a prefix."""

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
    """The call as a loop, or None if it is not over a generator or a state."""
    source = _generator(scope, node.args[0]) if node.args else None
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
    }
    before, loop, after = (
        _Fill(parts, "_reduced_").visit(_parse(step, node)).body for step in REDUCTIONS[function]
    )
    for clause in reversed(source.generators):
        for test in reversed(clause.ifs):
            loop = [ast.If(test, loop, [])]
        loop = [ast.For(clause.target, clause.iter, loop, [])]
    body = [*before, *loop, *after]
    for statement in body:
        ast.fix_missing_locations(ast.copy_location(statement, node))
    names = [each for each in ast.walk(node) if isinstance(each, ast.Name)]
    own = {each.id for each in names if isinstance(each.ctx, ast.Store)}
    bound = {
        each.id: scope.look_up(each.id)
        for each in names
        if each.id in scope.variables and each.id not in own
    }
    inner = Scope(scope.unit, scope.mode, scope.place, file=scope.file, outer=scope.outer)
    return call_body(scope, inner, scope.unit.fresh("reduction"), body, bound)


def _parse(template: str, at: ast.expr) -> ast.Module:
    tree = ast.parse(template)
    for node in ast.walk(tree):
        ast.copy_location(node, at)
    return tree


def _generator(scope: Scope, node: ast.expr) -> ast.GeneratorExp | ast.ListComp | None:
    if isinstance(node, ast.GeneratorExp | ast.ListComp):
        return node
    if isinstance(node, ast.Name | ast.Attribute) and scope.value(node).tag in _STATES:
        clause = ast.comprehension(ast.Name("_element", ast.Store()), node, [], 0)
        return ast.GeneratorExp(ast.Name("_element", ast.Load()), [clause])
    return None
