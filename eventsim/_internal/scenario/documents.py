"""Reading and writing YAML, keeping the line of every value for error messages.

Only mappings, lists and scalars are built, so nothing is ever evaluated. Scalars follow YAML 1.2:
`ON` and `no` are text, `1e6` is a number and `010` is ten.
"""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from .. import limits
from ..datafiles.text import read_text
from ..errors import Faults, InputError, Place
from ..model.categories import Categories

Keys = tuple[str | int, ...]
"""The path to a value in a document: the keys and list positions that lead to it."""
_WORDS: dict[str, Any] = {"true": True, "false": False, "null": None, "~": None, "": None}
_WORDS |= {".inf": math.inf, "+.inf": math.inf, "-.inf": -math.inf, ".nan": math.nan}
_WHOLE = re.compile(r"[-+]?\d{1,30}(_\d{1,30})*")
_DECIMAL = re.compile(r"[-+]?(\d+(_\d+)*\.?(\d+(_\d+)*)?|\.\d+)([eE][-+]?\d+)?")


@dataclass
class Document:
    """The data of a YAML file or an option, with its origin and the line of each value."""

    data: Any
    origin: Place
    lines: dict[Keys, int] = field(default_factory=dict)

    def place(self, *keys: str | int) -> Place:
        """The file and line of the value under `keys`, or else of the nearest value around it."""
        while keys and keys not in self.lines:
            keys = keys[:-1]
        return Place(self.origin.file, self.lines.get(keys, self.origin.line))


def read(path: Path, faults: Faults, asked_at: Place | None = None) -> Document:
    """Read and `parse` a YAML file. `asked_at` is where the user named the file."""
    return parse(read_text(path, limits.YAML_BYTES, asked_at), str(path), faults)


def parse(text: str, file: str, faults: Faults) -> Document:
    """YAML text as a document. A repeated key is added to `faults`, and other faults are raised."""
    document = Document(None, Place(file))
    # Text pasted from a page may have spaces that do not break, which YAML takes for letters.
    text = re.sub(
        r"(?m)^[ \xa0-]*([\w.]+:\xa0+)?", lambda found: found[0].replace("\xa0", " "), text
    )
    try:
        root = _compose(text)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        raise InputError(_explain(error), Place(file, line)) from None
    except yaml.YAMLError as error:
        problem = str(error).splitlines()[0]
        raise InputError(f"this is not valid YAML: {problem}.", Place(file)) from None
    if root is not None:
        document.data = _build(root, (), document, faults)
    return document


class _Loader(yaml.SafeLoader):
    """A YAML loader that enforces the limits on depth and size.

    It measures each node as it would be with its aliases expanded, without expanding them.
    """

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._depth = 0
        self._sizes: dict[int, tuple[int, int]] = {}

    def compose_node(self, parent: Any, index: Any) -> Any:
        mark = self.peek_event().start_mark  # type: ignore[no-untyped-call]
        is_alias = self.check_event(yaml.AliasEvent)
        self._depth += 1
        node: Any = (
            super().compose_node(parent, index) if self._depth <= limits.YAML_DEPTH else None
        )
        self._depth -= 1
        if node is not None and not is_alias:
            inner = node.value if isinstance(node, yaml.CollectionNode) else []
            sizes = [
                self._sizes[id(each[1] if isinstance(each, tuple) else each)] for each in inner
            ]
            deepest = max((depth for _, depth in sizes), default=0)
            self._sizes[id(node)] = (1 + sum(count for count, _ in sizes), 1 + deepest)
        # An alias that has no size yet is inside the very node that it names.
        count, depth = self._sizes.get(id(node), (0, math.inf))
        if depth > limits.YAML_DEPTH:
            raise _LimitError(
                problem=f"this is nested more than {limits.YAML_DEPTH} deep", problem_mark=mark
            )
        if count > limits.YAML_VALUES:
            problem = f"with its aliases expanded, this has more than {limits.YAML_VALUES:,} values"
            raise _LimitError(problem=problem, problem_mark=mark)
        return node


class _QuickLoader(_Loader):
    """A `_Loader` that leaves the parsing to libyaml, which is written in C."""

    def __init__(self, text: str) -> None:
        super().__init__("")
        parser = yaml.CSafeLoader(text)
        for name in ("check_event", "peek_event", "get_event"):
            setattr(self, name, getattr(parser, name))


def _compose(text: str) -> yaml.Node | None:
    """The text's tree of YAML nodes, or None if the text is empty. libyaml is tried first.

    It is several times faster, but may be absent, and explains faults less well.
    """
    errors = []
    for loader in (_QuickLoader, _Loader) if yaml.__with_libyaml__ else (_Loader,):
        try:
            return loader(text).get_single_node()
        except (yaml.YAMLError, UnicodeError) as error:
            errors.append(error)
    # It allows a little more, such as a tab before a comment, so it may get to the real fault.
    raise max(reversed(errors), key=_line_of)


def _line_of(error: Exception) -> int:
    mark = getattr(error, "problem_mark", None)
    return mark.line if mark else -1


class _LimitError(yaml.MarkedYAMLError):
    """The error for YAML that is valid, but too deep or too large."""


def _explain(error: yaml.MarkedYAMLError) -> str:
    if isinstance(error, _LimitError):
        return f"{error.problem}, which is the limit."
    hints = {"'\\t'": " Indent with spaces.", "escape": " Write a Windows path with `/`."}
    hint = "".join(
        hint for sign, hint in hints.items() if sign in f"{error.problem}{error.context}"
    )
    return f"this is not valid YAML: {error.problem}.{hint}"


def scalar(text: str) -> Any:
    """The value of unquoted YAML text: a flag, None, a number, or else the text itself."""
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if _WHOLE.fullmatch(text):
        return int(text)
    return float(text) if len(text) < 400 and _DECIMAL.fullmatch(text) else text


def _build(node: yaml.Node, keys: Keys, document: Document, faults: Faults) -> Any:
    place = Place(document.origin.file, node.start_mark.line + 1)
    document.lines.setdefault(keys, node.start_mark.line + 1)
    if not re.fullmatch(r"tag:yaml.org,2002:\w+", node.tag):
        raise InputError(f"YAML tags such as `{node.tag}` are not allowed.", place)
    if isinstance(node, yaml.ScalarNode):
        return node.value if node.style else scalar(node.value)
    if isinstance(node, yaml.SequenceNode):
        return [_build(item, (*keys, i), document, faults) for i, item in enumerate(node.value)]
    merged: dict[str, Any] = {}
    own: dict[str, Any] = {}
    for key, value in node.value:
        place = Place(document.origin.file, key.start_mark.line + 1)
        if not isinstance(key, yaml.ScalarNode):
            raise InputError("a key must be plain text. Put quotes around it.", place)
        if key.value == "<<":
            bases = _build(value, (*keys, "<<"), document, faults)
            for base in bases if isinstance(bases, list) else [bases]:
                if not isinstance(base, dict):
                    raise InputError("`<<` can only merge mappings.", place)
                merged = base | merged
        elif key.value in own:
            first = document.lines[(*keys, key.value)]
            faults.add(InputError(f"`{key.value}` is also given on line {first}. Keep one.", place))
        else:
            document.lines[(*keys, key.value)] = key.start_mark.line + 1
            own[key.value] = _build(value, (*keys, key.value), document, faults)
    return merged | own


def plain(given: Any) -> Any:
    """A Python caller's value, such as an array, Series, date or path, as YAML would give it."""
    if isinstance(given, Categories):
        return given.label
    if isinstance(given, datetime.date):
        return given.isoformat().removesuffix("T00:00:00")
    if isinstance(given, pd.DataFrame):
        raise InputError("a frame cannot be a value. Give one of its columns, or a file of it.")
    if isinstance(given, pd.Series) and (given.index.name or given.index.dtype.kind != "i"):
        return _by_label(given)
    if hasattr(given, "tolist") and not isinstance(given, type):
        return given.tolist()
    if isinstance(given, Mapping):
        return {str(plain(key)): plain(value) for key, value in given.items()}
    if isinstance(given, list | tuple | range):
        return [plain(item) for item in given]
    return str(given) if isinstance(given, PathLike) else given


def _by_label(series: pd.Series[Any]) -> dict[str, Any]:
    """A Series as nested mappings from label to value, one deep for each level of its index."""
    if not series.index.is_unique:
        raise InputError(f"a Series has `{series.index[series.index.duplicated()][0]}` twice.")
    nested: dict[str, Any] = {}
    for labels, value in series.items():
        *outer, last = (str(plain(e)) for e in (labels if isinstance(labels, tuple) else [labels]))
        inner = nested
        for label in outer:
            inner = inner.setdefault(label, {})
        inner[last] = plain(value)
    return nested


class _Dumper(yaml.SafeDumper):
    """A YAML writer that uses no aliases, and quotes any text that `scalar` would misread."""

    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_str(self, data: str) -> yaml.ScalarNode:
        style = None if isinstance(scalar(data), str) and data.isprintable() else '"'
        return self.represent_scalar("tag:yaml.org,2002:str", data, style)


_Dumper.add_representer(str, _Dumper.represent_str)


def dump(data: Any) -> str:
    """Data as YAML text that `parse` reads back, with keys in their given order."""
    return yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=100)
