"""Reading the visible sheets of an xlsx, xls or ods workbook as rows of text."""

from __future__ import annotations

import datetime
import io
import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial
from typing import Any

from .. import limits
from .text import unpacking

Row = tuple[int, list[str]]
"""A row of a file: its line number, and the text of its cells."""
Sheets = dict[str, Callable[[], Iterator[Row]]]
"""The sheets of a workbook, by name, each as a function that goes through its rows."""
_MOST_ROWS = 2**20


def xlsx_sheets(data: bytes, file: str) -> Sheets:
    import openpyxl

    def rows(sheet: Any) -> Iterator[Row]:
        # The size that a sheet claims for itself is often wrong.
        sheet.reset_dimensions()
        for line, cells in enumerate(sheet.iter_rows(), 1):
            yield line, [_text(cell.value, cell.number_format) for cell in cells]

    with unpacking(file):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    return {sheet.title: partial(_filled, rows, sheet, file) for sheet in shown}


def xls_sheets(data: bytes, file: str) -> Sheets:
    import xlrd

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _text(xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return _text(bool(cell.value))
        shown_as = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _text(cell.value, shown_as and shown_as.format_str)

    def rows(sheet: Any) -> Iterator[Row]:
        return enumerate((list(map(text, cells)) for cells in sheet.get_rows()), 1)

    with unpacking(file, "this workbook is locked or damaged"):
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
    shown = [sheet for sheet in book.sheets() if not sheet.visibility]
    return {sheet.name: partial(_filled, rows, sheet, file) for sheet in shown}


def ods_sheets(data: bytes, file: str) -> Sheets:
    import odfdo

    def text(cell: Any) -> str:
        if cell.type == "string":
            # A cell's own text would include its comment.
            return "\n".join(each.inner_text for each in cell.get_elements("text:p"))
        value = cell.value
        shown_as = "%" if cell.type == "percentage" else ""
        return _text(float(value) if isinstance(value, Decimal) else value, shown_as)

    def rows(table: Any) -> Iterator[Row]:
        # A sheet ends in an empty cell and row that are repeated up to a million times.
        line = 1
        for row in table.get_elements("descendant::table:table-row"):
            cells: list[str] = []
            for cell in row.get_elements("table:table-cell|table:covered-table-cell"):
                cells += [text(cell)] * min(cell.repeated or 1, limits.FILE_COLUMNS - len(cells))
            while cells and not cells[-1]:
                cells.pop()
            count = row.repeated or 1
            yield from ((line + n, cells.copy()) for n in range(count if cells else 0))
            line += count

    with unpacking(file):
        book = odfdo.Document(io.BytesIO(data))
        tables = book.body.get_elements("table:table")
        shown = [table for table in tables if book.get_table_displayed(table.name)]
    return {table.name: partial(_filled, rows, table, file) for table in shown}


def _filled(rows: Callable[[Any], Iterator[Row]], sheet: Any, file: str) -> Iterator[Row]:
    """A sheet's rows that are not empty.

    Each read is guarded, as damage shows only on reaching it.
    """
    found = rows(sheet)
    while True:
        with unpacking(file):
            line, cells = next(found, (0, []))
        if not line or line > _MOST_ROWS:
            return
        if any(cells):
            yield line, cells


def _text(cell: Any, shown_as: str | None = "") -> str:
    if isinstance(cell, int | float) and re.fullmatch(r'[^"\\]*%.*', shown_as or ""):
        # As it is shown, so that a heading's `%` means the same as in a CSV file.
        return f"{Decimal(repr(float(cell))).scaleb(2):f}e0%"
    if isinstance(cell, float) and not cell.is_integer():
        # An exponent shows that the point is a decimal one, whatever any cells of text use.
        return repr(cell) if "e" in repr(cell) else f"{cell!r}e0"
    if isinstance(cell, float):
        return str(int(cell))
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    return "" if cell is None else str(cell)
