"""Writing tables as Parquet, CSV or xlsx, a batch at a time."""

from __future__ import annotations

import errno
import math
import os
import re
import tempfile
import zipfile
from collections.abc import Iterable, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import pyarrow.parquet as pq

from .csv_files import append_csv, as_text

Batch = Mapping[str, Any]
"""More rows for each of some Arrow tables, by name."""
SHEET_ROWS = 1_048_576
_SHEET_NAME_LENGTH = 31


def write_parquet(
    batches: Iterable[Batch], paths: Mapping[str, Path], metadata: Mapping[str, str]
) -> None:
    """Write each named table to its own Parquet file, with `metadata` in the schema."""
    with ExitStack() as stack:
        writers: dict[str, Any] = {}
        for name, table in (each for batch in batches for each in batch.items()):
            if name not in writers:
                schema = table.schema.with_metadata(metadata)
                writer = pq.ParquetWriter(paths[name], schema, compression="zstd")
                writers[name] = stack.enter_context(writer)
            writers[name].write_table(table)


def write_csv_files(batches: Iterable[Batch], paths: Mapping[str, Path]) -> None:
    """Write each named table to its own CSV file."""
    with ExitStack() as stack:
        files = {name: stack.enter_context(path.open("wb")) for name, path in paths.items()}
        for name, table in (each for batch in batches for each in batch.items()):
            append_csv(table, files[name])


def write_xlsx(batches: Iterable[Batch], path: Path) -> None:
    """Write a workbook with a sheet for each table. A table that is too long goes on in another."""
    from openpyxl import Workbook
    from openpyxl.writer.excel import ExcelWriter

    book = Workbook(write_only=True)
    sheets: dict[str, _Sheet] = {}
    try:
        for name, table in (each for batch in batches for each in batch.items()):
            if name not in sheets:
                sheets[name] = _Sheet(book, name, table.column_names)
            for part in table.to_batches(10_000):
                for row in zip(*(column.to_pylist() for column in part.columns), strict=True):
                    sheets[name].add(row)
        # `book.save` would leave the archive open if it failed.
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            ExcelWriter(book, archive).save()
    except BaseException as error:
        _abandon(book)
        # openpyxl writes through lxml where that is installed, which says only `IO_ENOSPC`.
        if type(error).__name__ == "SerialisationError":
            number = getattr(errno, str(error).removeprefix("IO_"), errno.EIO)
            raise OSError(number, os.strerror(number), tempfile.gettempdir()) from None
        raise


def _abandon(book: Any) -> None:
    """Close and delete each sheet's temporary file, which if left open would fail again later."""
    for sheet in (each for each in book.worksheets if each._writer):
        for stream in filter(None, (sheet._rows, sheet._writer)):
            with suppress(Exception):
                stream.close()
        with suppress(OSError, ValueError):
            sheet._writer.cleanup()


def sheet_name(name: str, taken: Iterable[str]) -> str:
    """The nearest name to `name` that Excel allows for a sheet, and that is not `taken`."""
    used = {each.lower() for each in taken} | {"history"}
    plain = re.sub(r"[\\/*?:\[\]']", "_", name)
    endings = ("" if n == 1 else f" ({n})" for n in range(1, len(used) + 2))
    names = (plain[: _SHEET_NAME_LENGTH - len(ending)] + ending for ending in endings)
    return next(each for each in names if each.lower() not in used)


class _Sheet:
    """One table's sheet in a workbook. It begins another, with the same headings, when full."""

    def __init__(self, book: Any, name: str, headings: list[str]) -> None:
        self._book, self._name, self._headings = book, name, headings
        self._begin()

    def _begin(self) -> None:
        from openpyxl.styles import Font
        from openpyxl.utils import get_column_letter

        self._sheet = self._book.create_sheet(sheet_name(self._name, self._book.sheetnames))
        self._sheet.freeze_panes, self._rows = "A2", 1
        for number, heading in enumerate(self._headings, 1):
            width = max(len(heading) + 2, 28 if heading in ("measure", "name", "event") else 14)
            self._sheet.column_dimensions[get_column_letter(number)].width = width
        cells = [self._text(heading) for heading in self._headings]
        for cell in cells:
            cell.font = Font(bold=True)
        self._sheet.append(cells)

    def add(self, row: Iterable[Any]) -> None:
        if self._rows == SHEET_ROWS:
            self._begin()
        self._rows += 1
        self._sheet.append([self._cell(value) for value in row])

    def _cell(self, value: Any) -> Any:
        if isinstance(value, float) and not math.isfinite(value):
            return None if math.isnan(value) else str(value)
        plain = not isinstance(value, str) or (value[:1].isalnum() and value.isprintable())
        return value if plain else self._text(value)

    def _text(self, text: str) -> Any:
        from openpyxl.cell import WriteOnlyCell

        cell = WriteOnlyCell(self._sheet, re.sub("[\x00-\x08\x0b-\x1f\ufffe\uffff]", " ", text))
        # The prefix keeps it text even once someone edits the cell.
        cell.data_type, cell.quotePrefix = "s", as_text(text) != text
        return cell
