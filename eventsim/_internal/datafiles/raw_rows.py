"""Unpacking a file, and splitting it into rows of text in each way that might be right."""

from __future__ import annotations

import bz2
import csv
import gzip
import io
import lzma
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import PurePosixPath
from typing import Any

from .. import limits
from ..errors import InputError, Place
from .text import check_size, encoding_of, lines_of, unpacking
from .workbooks import Row, Sheets, ods_sheets, xls_sheets, xlsx_sheets

SPACES = " "
TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
_ZIP = b"PK\x03\x04"
_COMPRESSIONS: dict[bytes, Any] = {rb"\x1f\x8b": gzip, rb"BZh\d1AY&SY": bz2, rb"\xfd7zXZ": lzma}
_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", SPACES: "spaces"}


@dataclass(frozen=True)
class RawRows:
    """One way of splitting a file into rows, such as at commas.

    Calling `rows` goes through the rows that are not empty. `format` describes the way to the user.
    A workbook has no `delimiter`.
    """

    rows: Callable[[], Iterator[Row]]
    format: str
    delimiter: str = ""


def decompressed(data: bytes, file: str) -> bytes:
    """The bytes without any gzip, bzip2 or xz compression."""
    for library in (each for start, each in _COMPRESSIONS.items() if re.match(start, data)):
        with unpacking(file), library.open(io.BytesIO(data)) as stream:
            data = stream.read(limits.FILE_BYTES + 1)
        check_size(len(data), limits.FILE_BYTES, file)
    return data


def members_of(data: bytes, file: str, suffixes: Sequence[str]) -> dict[str, Callable[[], bytes]]:
    """A reader for each file in a zip archive that has one of the `suffixes`, by name.

    Files of metadata are left out. Empty if the data are not a zip archive.
    """
    if not data.startswith(_ZIP):
        return {}
    with unpacking(file):
        archive = zipfile.ZipFile(io.BytesIO(data))
    check_size(sum(each.file_size for each in archive.infolist()), limits.FILE_BYTES, file)

    def member(name: str) -> bytes:
        with unpacking(file):
            return archive.read(name)

    return {
        name: partial(member, name)
        for name in archive.namelist()
        if PurePosixPath(name).suffix.lower() in suffixes
        and not re.search(r"(?i)_meta_?d|__macosx", name)
    }


def readings_of(
    data: bytes, file: str, encoding: str | None
) -> dict[str, Callable[[], list[RawRows]]]:
    """The ways of splitting each part of a file into rows, by the part's name.

    A part is a sheet of a workbook or a file in an archive. A text file has one part, named "".
    """

    def workbook(sheets: Sheets, form: str) -> dict[str, Callable[[], list[RawRows]]]:
        return {name: partial(list, [RawRows(rows, form)]) for name, rows in sheets.items()}

    def member(content: Callable[[], bytes]) -> list[RawRows]:
        return _delimited(content(), file, encoding)

    data = decompressed(data, file)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return workbook(xls_sheets(data, file), "an xls workbook")
    if not data.startswith(_ZIP):
        return {"": partial(_delimited, data, file, encoding)}
    parts = members_of(data, file, [".xml"])
    if "xl/workbook.xml" in parts:
        return workbook(xlsx_sheets(data, file), "an xlsx workbook")
    if "content.xml" in parts:
        return workbook(ods_sheets(data, file), "an ods workbook")
    if not (texts := members_of(data, file, TEXT_SUFFIXES)):
        raise InputError("this holds no table. Save it as xlsx or CSV.", Place(file))
    return {name: partial(member, content) for name, content in texts.items()}


def _delimited(data: bytes, file: str, stated: str | None) -> list[RawRows]:
    encoding = encoding_of(data, file, stated)
    lines = partial(lines_of, data, encoding)

    def source(rows: Callable[[], Iterator[Row]], mark: str) -> RawRows:
        separators = _SEPARATORS.get(mark, f"`{mark}`")
        return RawRows(rows, f"{encoding.removesuffix('-sig')} text with {separators}", mark)

    start = lines().read(50_000)
    if start.lstrip().lower().startswith(("<!doctype html", "<html")):
        raise InputError("this is a web page, not a table. Download it again.", Place(file))
    if re.match(r"(\w+,)+\w+\\\w+\t", start):
        return [source(partial(_eurostat, lines), "\t")]
    declared = re.match(r'"?sep=(.)"?\s*\n', start)
    marks = declared[1] if declared else "\t" + "".join(mark for mark in ";|," if mark in start)
    sources = [source(partial(_split, lines, mark, file), mark) for mark in marks]

    def spaced() -> Iterator[str]:
        return (line.replace("\t", " ").strip() for line in lines())

    def aligned() -> Iterator[Row]:
        numbered = enumerate(map(str.strip, lines()), 1)
        return ((n, re.split(r"\s*\t\s*| {2,}", line)) for n, line in numbered if line)

    return [*sources, source(partial(_split, spaced, " ", file), SPACES), source(aligned, SPACES)]


def _eurostat(lines: Callable[[], Iterable[str]]) -> Iterator[Row]:
    """The rows of Eurostat's TSV layout, without the letters that flag its values.

    In that layout, a row's labels share its first cell, and `:` is a missing value.
    """
    for number, line in enumerate(lines(), 1):
        labels, *values = line.strip().split("\t")
        if labels:
            bare = (each.strip().partition(" ")[0].strip(":") for each in values)
            yield number, [*labels.partition("\\")[0].split(","), *bare]


def _split(lines: Callable[[], Iterable[str]], delimiter: str, file: str) -> Iterator[Row]:
    reader, line = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True), 1
    swallowed = re.compile(rf"\n.*{re.escape(delimiter)} *[\d.,]+\s*(\n|$)")
    try:
        for cells in reader:
            if reader.line_num > line and any(map(swallowed.search, cells)):
                raise csv.Error
            if any(cells):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            "a quotation mark here is never closed, or a cell is far too long.", Place(file, line)
        ) from None
