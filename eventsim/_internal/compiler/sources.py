"""Finding the syntax tree of a function."""

from __future__ import annotations

import ast
import dis
import linecache
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any

from ..errors import ModelError

Definition = ast.FunctionDef | ast.Lambda
_OPERATORS = {number for name, number in dis.opmap.items() if name.endswith("_OP")}


@lru_cache(maxsize=256)
def _definitions(text: str) -> dict[tuple[str, int], list[Definition]]:
    found: dict[tuple[str, int], list[Definition]] = {}
    nodes: list[ast.AST] = [ast.parse(text)]
    has_lambda = "lambda" in text
    for node in nodes:
        if has_lambda or not isinstance(node, ast.expr):
            nodes += ast.iter_child_nodes(node)
        if isinstance(node, ast.Lambda):
            found.setdefault(("<lambda>", node.lineno), []).append(node)
        elif isinstance(node, ast.FunctionDef):
            first = (node.decorator_list[0] if node.decorator_list else node).lineno
            found.setdefault((node.name, first), []).append(node)
    return found


def function_of(node: ast.Lambda, file: str, namespace: dict[str, Any]) -> FunctionType:
    function: FunctionType = eval(compile(ast.Expression(node), file, "eval"), namespace)
    vars(function)["definition"] = node
    return function


def _is_current(code: CodeType, text: str) -> bool:
    """Whether `text` still has the function that was imported. Pytest rewrites its own."""
    if any(name.startswith("@py") for name in code.co_varnames):
        return True
    return _fingerprint(code) in _fingerprints(text)


def _fingerprint(code: CodeType) -> tuple[object, ...]:
    constants = [repr(each) for each in code.co_consts if isinstance(each, int | float | tuple)]
    instructions = zip(code.co_code[::2], code.co_code[1::2], strict=True)
    operators = (each for each in instructions if each[0] in _OPERATORS)
    return code.co_firstlineno, code.co_names, *constants, *operators


@lru_cache(maxsize=256)
def _fingerprints(text: str) -> set[tuple[object, ...]]:
    codes = [compile(text, "", "exec", dont_inherit=True)]
    for code in codes:
        codes += [each for each in code.co_consts if isinstance(each, CodeType)]
    return set(map(_fingerprint, codes[1:]))


@lru_cache(maxsize=4096)
def definition_of(function: FunctionType) -> Definition:
    if isinstance(node := vars(function).get("definition"), ast.Lambda):
        return node
    code = function.__code__
    text = "".join(linecache.getlines(code.co_filename, function.__globals__))
    try:
        found = _definitions(text).get((code.co_name, code.co_firstlineno), [])
        found = found if _is_current(code, text) else []
    except SyntaxError:
        found = []
    if len(found) > 1:
        # Several lambdas share the line: take the innermost that holds all of this one's code.
        starts = [(line, column) for line, _, column, end in code.co_positions() if line and end]
        found = [node for node in found if all(_holds(node, *start) for start in starts)][-1:]
    if not found:
        raise ModelError(
            f"the source of `{function.__name__}` cannot be found, or has changed since it was "
            "imported. Put it in a file or restart Python, or else use the Python engine."
        )
    return found[0]


def _holds(node: Definition, line: int, column: int | None) -> bool:
    end = (node.end_lineno or 0, node.end_col_offset or 0)
    return (node.lineno, node.col_offset) <= (line, column or 0) <= end


def body_of(definition: Definition) -> list[ast.stmt]:
    if isinstance(definition, ast.Lambda):
        return [ast.copy_location(ast.Return(definition.body), definition.body)]
    return definition.body[ast.get_docstring(definition) is not None :]


def closure_of(function: FunctionType) -> dict[str, object]:
    cells = zip(function.__code__.co_freevars, function.__closure__ or (), strict=True)
    return {name: cell.cell_contents for name, cell in cells}
