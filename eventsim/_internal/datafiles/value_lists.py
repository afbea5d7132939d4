"""Reading Modgen's .dat files and OpenM++'s .value.csv files, which list values without labels.

In both, the last dimension varies fastest.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from .. import limits
from ..errors import InputError, Place
from .text import read_text

_TOKEN = re.compile(r'//[^\n]*|/\*.*?(?:\*/|\Z)|"[^"\n]*"|[-+.\w]+|\S', re.DOTALL)
_STATEMENT = re.compile(r"(?:\w+ (?:\[ \d+ \] )?)+?(\w+) ((?:\[ [^\]]*\] )*)")
_COMMENTS = ("//", "/*")
_C_SUFFIX = re.compile(r"^([-+]?[\d.]+(?:[eE][-+]?\d+)?)[fFlL]$")


@dataclass
class ValueList:
    """One parameter's values as texts, in the file's order, with the line of each."""

    line: int
    texts: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    dimensions: list[str] = field(default_factory=list)
    """The file's names for the parameter's dimensions. The last varies fastest."""
    comments: list[str] = field(default_factory=list)


def is_modgen(path: Path, asked_at: Place | None) -> bool:
    """Whether a file is a Modgen parameter file. Its text decides, as plain tables use .dat too."""
    if path.suffix.lower() not in (".dat", ".odat"):
        return False
    text = read_text(path, limits.FILE_BYTES, asked_at)
    return bool(re.search(r"\bparameters\s*(//.*\s*)?\{|\bparameters\s*/\*", text))


def read_bare_values(path: Path, asked_at: Place | None) -> ValueList:
    """The values in an OpenM++ .value.csv file."""
    found = ValueList(1)
    for line, text in enumerate(read_text(path, limits.FILE_BYTES, asked_at).split("\n"), 1):
        cells = re.split("[,\t]", text.strip().removesuffix(",")) if text.strip() else []
        found.texts += [cell.strip(' "') for cell in cells]
        found.lines += [line] * len(cells)
    return found


def read_modgen(path: Path, asked_at: Place | None) -> dict[str, ValueList]:
    """The values of each parameter in a Modgen file, by name.

    Each is written `type Name[DIMENSION]... = values;` in a `parameters` block.
    """
    found: dict[str, ValueList] = {}
    tokens = _tokens(read_text(path, limits.FILE_BYTES, asked_at))
    opening: list[str] = []
    room = limits.PARAMETER_CELLS
    for token, line in tokens:
        place = Place(str(path), line)
        if token.startswith(_COMMENTS):
            continue
        if token in "{};" and opening in ([], ["parameters"]):
            opening = []
        elif token != "=" and token not in "{};":
            opening.append(token)
        elif token != "=" or not (named := _STATEMENT.fullmatch(" ".join([*opening[-200:], ""]))):
            raise InputError("expected a parameter, as in `double Name[AGE] = {...};`.", place)
        elif named[1] in found:
            raise InputError(f"`{named[1]}` is also given on line {found[named[1]].line}.", place)
        else:
            found[named[1]], opening = _values(tokens, place, room), []
            found[named[1]].dimensions = re.findall(r"\[ ([^\]]*?) ?\]", named[2])
            room -= len(found[named[1]].texts)
    return found


def _tokens(text: str) -> Iterator[tuple[str, int]]:
    line, position = 1, 0
    for token in _TOKEN.finditer(text):
        line, position = line + text.count("\n", position, token.start()), token.start()
        yield token[0], line


def _values(tokens: Iterator[tuple[str, int]], start: Place, room: int) -> ValueList:
    """One parameter's values, up to the semicolon. `(n) x` repeats a value, `(n) {...}` a group."""
    found, times = ValueList(start.line or 0), 1
    groups: list[tuple[int, int]] = []

    def repeat(first: int, times: int) -> None:
        if first + (len(found.texts) - first) * times > room:
            raise InputError(f"this has more than {limits.PARAMETER_CELLS:,} values.", start)
        found.texts[first:] *= times
        found.lines[first:] *= times

    for token, line in tokens:
        if token == ";" and not groups:
            return found
        if token.startswith(_COMMENTS):
            found.comments.append(token)
        elif token == "(":
            count, closing = (next(tokens, ("", 0))[0] for _ in range(2))
            if not re.fullmatch(r"\d{1,12}", count) or closing != ")":
                raise InputError("write a repeat as in `(10) 0.5`.", Place(start.file, line))
            times *= int(count)
        elif token == "{":
            groups.append((len(found.texts), times))
            times = 1
        elif token == "}" and groups:
            repeat(*groups.pop())
        elif token in "};=":
            break
        elif token != ",":
            found.texts.append(_C_SUFFIX.sub(r"\1", token))
            found.lines.append(line)
            repeat(len(found.texts) - 1, times)
            times = 1
    raise InputError("this parameter's values must end with `;`, after any closing `}`.", start)
