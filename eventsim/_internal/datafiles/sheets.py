"""The `Sheet`, which is a file's table as columns of text, and errors that point to its lines."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .. import limits
from ..errors import Faults, InputError, Place, warn
from ..model.lookups import Ints, Mask
from . import numbers, words
from .headers import Heading
from .reading import Reading

_STATISTICS_CANADA = re.compile(r"(?i)table(au)? ?:? \d\d+-\d\d|statisti(cs|que) canada")


@dataclass
class CodedLabels:
    """A column of labels, stored as the distinct `texts` and each row's index into them."""

    codes: Ints
    texts: list[str]
    in_file: list[str] = field(default_factory=list)
    """The `texts` as the file wrote them, before the key `labels` translated any."""

    def __post_init__(self) -> None:
        self.in_file = self.in_file or self.texts

    @classmethod
    def of(cls, column: pa.Array) -> CodedLabels:
        encoded = pc.dictionary_encode(column)
        return cls(np.asarray(encoded.indices, np.int64), encoded.dictionary.to_pylist())

    def taking(self, rows: Any) -> CodedLabels:
        """The labels of the given rows, which may be positions or a mask."""
        return replace(self, codes=self.codes[rows])

    def where(self, test: Callable[[str], object]) -> Mask:
        """Which rows have a label that passes the test. Each distinct label is tested once."""
        return np.array([bool(test(text)) for text in self.texts], bool)[self.codes]


@dataclass
class Sheet:
    """The table in a file of any format: headed columns of text, and the line of each row.

    `titles` and `footnotes` are the text around the table. `record` says how the file was
    understood, and is shared with the sheets that are made from this one.
    """

    file: str
    headings: list[Heading]
    columns: list[pa.Array]
    lines: Ints
    header_line: int | None = None
    titles: list[str] = field(default_factory=list)
    delimiter: str = ""
    record: Reading = field(default_factory=Reading)
    footnotes: list[str] = field(default_factory=list)

    @property
    def place(self) -> Place:
        return Place(self.file, self.header_line)

    @property
    def names(self) -> list[str]:
        return [heading.name for heading in self.headings if heading.name]

    def keeping(self, rows: Mask) -> Sheet:
        """The sheet with only the rows for which the mask is true."""
        if rows.all():
            return self
        return replace(self, columns=[c.filter(rows) for c in self.columns], lines=self.lines[rows])

    def without(self, positions: Collection[int]) -> Sheet:
        """The sheet without the columns at these positions."""
        kept = [n for n in range(len(self.headings)) if n not in positions]
        headings, columns = [self.headings[n] for n in kept], [self.columns[n] for n in kept]
        return replace(self, headings=headings, columns=columns)

    def use(self, position: int, role: str, unit: str = "") -> None:
        """Record what the column at `position` is used for, and in which unit."""
        column = self.headings[position].account
        column.role, column.unit = role, unit

    def refuse(self, rows: Iterable[Any], problem: Callable[[Any], str]) -> None:
        """Raise an `InputError` with `problem(row)` at the line of each of `rows`, if any."""
        refuse(self.file, self.lines, rows, problem)

    def parse(self, texts: pa.Array, decimal: str | None, per: float = 1) -> numbers.Parsed:
        """Some of the sheet's cells as numbers, divided by `per`.

        Without a `decimal` mark, the sheet's other numbers may settle which mark it uses.
        """
        official = any(map(_STATISTICS_CANADA.search, self.titles))

        def settle(mark: str) -> str | None:
            pairs = zip(self.headings, self.columns, strict=True)
            others = (column for heading, column in pairs if not words.is_bookkeeping(heading.name))
            found = numbers.decimal_marks(texts) or set().union(*map(numbers.decimal_marks, others))
            if not found and self.delimiter != ";" and (mark == "." or official):
                if self.delimiter not in ("", ",") and len(self.columns) > 1 and not official:
                    self._warn_of_points(texts)
                return "."
            return found.pop() if len(found) == 1 else None

        return numbers.parse(
            texts, (lambda _: decimal) if decimal else settle, per, quality_marks=official
        )

    def _warn_of_points(self, texts: pa.Array) -> None:
        example = texts.filter(numbers.matches(texts, r"\d\.\d{3}"))[0].as_py().strip()
        warn(
            f"{self.file}: the point in `{example}` is taken for a decimal mark, though it could "
            'set off thousands. Say which with `decimal: "."` or `decimal: ","`.'
        )


def refuse(file: str, lines: Ints, rows: Iterable[Any], problem: Callable[[Any], str]) -> None:
    """Raise an `InputError` with a fault at the line of each of `rows`, if there are any.

    `problem` gives the message for a row. Only the first `limits.FAULTS_SHOWN` rows are reported.
    """
    faults, rows = Faults(), list(islice(rows, limits.FAULTS_SHOWN + 1))
    for count, row in enumerate(rows[: limits.FAULTS_SHOWN], 1):
        more = " More like it follow." * (count == limits.FAULTS_SHOWN < len(rows))
        faults.add(InputError(problem(row) + more, Place(file, int(lines[row]) or None)))
    faults.stop()


def check_cells(count: int, width: int, file: str) -> None:
    """Raise an `InputError` if a table has more cells or columns than the limits allow."""
    if count > limits.FILE_CELLS or width >= limits.FILE_COLUMNS:
        limit = f"{limits.FILE_CELLS:,} cells and {limits.FILE_COLUMNS:,} columns"
        raise InputError(f"this table is too large. The limits are {limit}.", Place(file))


def describe_lines(lines: Ints) -> str:
    """Line numbers in words, as in "line 7" or "3 lines from 7 to 12"."""
    if len(lines) == 1:
        return f"line {lines[0]}"
    return f"{len(lines):,} lines from {lines.min()} to {lines.max()}"
