"""Finding a function's syntax tree in its source file, for the translator to read.

The file may have been edited since it was imported, so its text is checked against the function's
bytecode. Otherwise the two engines could run different code.
"""

from __future__ import annotations
import __future__

import ast
import linecache
from collections.abc import Hashable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

from ...errors import ModelError
from ...model.module import IMPORTED_AT

Definition = ast.FunctionDef | ast.Lambda
_FUTURE = __future__.annotations.compiler_flag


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
    """A function made from a lambda's syntax tree, which it keeps for `definition_of`."""
    function: FunctionType = eval(compile(ast.Expression(node), file, "eval"), namespace)
    vars(function)["definition"] = node
    return function


def _is_current(code: CodeType, text: str) -> bool:
    """Whether `text` still has the function that was imported as `code`.

    A function that pytest has rewritten cannot be compared, and so is trusted.
    """
    if any(name.startswith("@py") for name in code.co_varnames):
        return True
    future = code.co_flags & _FUTURE
    # A notebook compiles each statement by itself, which can give other instructions.
    for apart in (False, True):
        if _fingerprint(code) in _fingerprints(text, future, apart=apart):
            return True
    # So can another release of Python, whose `.pyc` files this one may still be using.
    alike = (each[1:] for each in _fingerprints(text, future, apart=False))
    return _is_older_than_import(code.co_filename) and _fingerprint(code)[1:] in alike


def _is_older_than_import(file: str) -> bool:
    with suppress(OSError):
        return Path(file).stat().st_mtime < IMPORTED_AT
    return False


def _fingerprint(code: CodeType) -> tuple[Hashable, ...]:
    """A key for comparing code objects: their instructions first, then all that those refer to."""
    names = (code.co_names, code.co_varnames, code.co_freevars)
    return code.co_code, code.co_firstlineno, names, *map(_constant, code.co_consts)


def _constant(value: object) -> Hashable:
    if isinstance(value, CodeType):
        return _fingerprint(value)
    if isinstance(value, str) and " " in value:
        # Docstrings and messages do not reach machine code.
        return None
    return frozenset(map(repr, value)) if isinstance(value, frozenset) else repr(value)


@lru_cache(maxsize=256)
def _fingerprints(text: str, future: int, *, apart: bool) -> set[tuple[Hashable, ...]]:
    parts = [ast.Module([each], []) for each in ast.parse(text).body] if apart else [text]
    codes = [compile(each, "", "exec", future, dont_inherit=True) for each in parts]
    for code in codes:
        codes += [each for each in code.co_consts if isinstance(each, CodeType)]
    return set(map(_fingerprint, codes[len(parts) :]))


@lru_cache(maxsize=4096)
def definition_of(function: FunctionType) -> Definition:
    """A function's syntax tree. Raises `ModelError` if its source is missing or has changed."""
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
    """A function's statements, without its docstring. A lambda's are a single `return`."""
    if isinstance(definition, ast.Lambda):
        return [ast.copy_location(ast.Return(definition.body), definition.body)]
    return definition.body[ast.get_docstring(definition) is not None :]


def closure_of(function: FunctionType) -> dict[str, object]:
    """The values that a function has captured from enclosing functions, by name."""
    cells = zip(function.__code__.co_freevars, function.__closure__ or (), strict=True)
    return {name: cell.cell_contents for name, cell in cells}
