"""Reading files whose columns have names and types: Parquet, Stata, SPSS, SAS and R."""

from __future__ import annotations

import io
import re
import tempfile
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from .. import limits
from ..errors import InputError, Place
from . import numbers
from .headers import Heading
from .reading import Reading
from .sheets import Sheet, check_cells
from .text import check_size, unpacking

NamedSheets = dict[str, Callable[[], Sheet]]
"""The tables of one file, by name, each as a function that reads it."""
SUFFIXES = (".parquet", ".dta", ".sav", ".zsav", ".xpt", ".sas7bdat", ".rds", ".rda", ".rdata")
_PROGRAMS = {
    rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01": ("Stata", "read_dta"),
    rb"\$FL[23]": ("SPSS", "read_sav"),
    rb"HEADER RECORD\*{7}LIB": ("SAS transport", "read_xport"),
    rb"\x00{12}\xc2\xea\x81\x60": ("SAS", "read_sas7bdat"),
}
_R = rb"(RD[ABX][23]\n)?(X\n\0\0\0[\x02\x03]|A\r?\n[23]\r?\n\d{5,6}\r?\n)"


def data_tables(data: bytes, path: Path, encoding: str | None) -> NamedSheets:
    """The tables of a Parquet, Stata, SPSS, SAS or R file.

    Empty for any other format. The file's first bytes decide its format, and not its name.
    """
    file = str(path)
    if data.startswith(b"PAR1"):
        return {"": partial(_parquet, data, file)}
    if re.match(_R, data):
        return _r_tables(data, file, encoding)
    found = next((each for start, each in _PROGRAMS.items() if re.match(start, data)), None)
    return {"": partial(_labelled, data, path, encoding, *found)} if found else {}


def catalogue_of(path: Path) -> Path | None:
    """The file beside a SAS data set in which SAS keeps its value labels, if there is one."""
    beside = (path.with_suffix(".sas7bcat"), path.with_name("formats.sas7bcat"))
    is_sas = path.suffix.lower() == ".sas7bdat"
    return next((each for each in beside if is_sas and each.is_file()), None)


def _parquet(data: bytes, file: str) -> Sheet:
    import pyarrow.parquet

    with unpacking(file):
        stored = pyarrow.parquet.ParquetFile(io.BytesIO(data))
        about = stored.metadata
        check_cells(about.num_rows * about.num_columns, about.num_columns, file)
        groups = map(about.row_group, range(about.num_row_groups))
        check_size(sum(group.total_byte_size for group in groups), limits.FILE_BYTES, file)
        table = stored.read()
        names = [each.name for each in table.schema if not pa.types.is_nested(each.type)]
        columns = [_as_text(table[name].combine_chunks()) for name in names]
    return _sheet(file, "Parquet", [Heading(name, [("", name)]) for name in names], columns)


def _labelled(data: bytes, path: Path, encoding: str | None, program: str, reader: str) -> Sheet:
    import pyreadstat

    file, catalogue = str(path), catalogue_of(path)
    options = {"encoding": encoding} | ({"catalog_file": str(catalogue)} if catalogue else {})
    with (
        tempfile.TemporaryDirectory() as folder,
        unpacking(file, f"this {program} file is damaged"),
    ):
        (copy := Path(folder, "data")).write_bytes(data)
        frame, about = getattr(pyreadstat, reader)(str(copy), encoding=encoding)
        labels = about.variable_value_labels
        if catalogue:
            labels = getattr(pyreadstat, reader)(str(copy), **options)[1].variable_value_labels
    for name, kind in about.readstat_variable_types.items():
        # In double precision, a stored 0.1 would read 0.10000000149.
        if kind == "float" and frame[name].dtype == np.float64:
            frame[name] = frame[name].astype(np.float32)
    sheet = _from_frame(frame, file, program, labels)
    sheet.record.notes += [f"value labels are from {catalogue.name}"] if catalogue else []
    return sheet


def _r_tables(data: bytes, file: str, encoding: str | None) -> NamedSheets:
    import rdata

    labels: dict[int, dict[str, dict[Any, str]]] = {}

    def labelled(values: Any, attributes: Mapping[str, Any]) -> Any:
        return _Labelled(values, attributes.get("labels"))

    def frame(columns: Mapping[str, Any], attributes: Mapping[str, Any]) -> Any:
        coded = {name: each for name, each in columns.items() if isinstance(each, _Labelled)}
        plain = {**columns, **{name: each.values for name, each in coded.items()}}
        made = rdata.conversion.DEFAULT_CLASS_MAP["data.frame"](plain, attributes)
        labels[id(made)] = {name: each.labels for name, each in coded.items()}
        return made

    classes = dict(rdata.conversion.DEFAULT_CLASS_MAP) | {
        "data.frame": frame,
        "haven_labelled": labelled,
        "Date": lambda days, _: _moments(days, "D"),
        "POSIXct": lambda seconds, _: _moments(seconds, "s"),
    }
    is_workspace = data.startswith(b"RD")
    with unpacking(file, "this R file is damaged"):
        parsed = rdata.parser.parse_data(data, extension=".rda" if is_workspace else ".rds")
        found = rdata.conversion.convert(parsed, classes, default_encoding=encoding or "utf-8")
    objects = found if isinstance(found, dict) else {"": found}
    frames = {
        str(name): (_as_frame(each), labels.get(id(each), {})) for name, each in objects.items()
    }
    tables: NamedSheets = {
        name: partial(_from_frame, each, file, "R", meanings)
        for name, (each, meanings) in frames.items()
        if each is not None
    }
    if not tables:
        raise InputError("this R file holds no data frame, or matrix with names.", Place(file))
    return tables


class _Labelled:
    """A column from R's package haven: its coded `values`, and the `labels` of some codes."""

    def __init__(self, values: Any, named: Any) -> None:
        self.values, self.labels = values, {}
        if hasattr(named, "coords"):
            self.labels = {code: str(label) for label, code in named.to_series().items()}


def _moments(counts: Any, unit: Any) -> Any:
    return pd.to_datetime(np.ma.filled(np.ma.asarray(counts, float), np.nan), unit=unit)


def _as_frame(found: Any) -> pd.DataFrame | None:
    """An R data frame, or a matrix or array with names, as a pandas frame.

    Otherwise None. Row names become a first column, unless they only number the rows.
    """
    if getattr(found, "coords", None) and found.ndim > 2:
        return pd.DataFrame(found.to_series().rename("value").reset_index())
    frame = found.to_pandas() if getattr(found, "coords", None) and found.ndim == 2 else found
    if not isinstance(frame, pd.DataFrame):
        return None
    if pd.api.types.is_integer_dtype(frame.index):
        return frame
    name = str(frame.index.name or "")
    return frame.reset_index(names="" if name.startswith("dim_") else name)


def _from_frame(
    frame: pd.DataFrame, file: str, program: str, labels: Mapping[str, Mapping[Any, str]]
) -> Sheet:
    check_cells(frame.size, frame.shape[1], file)
    headings, columns = [], []
    for name, values in frame.items():
        with unpacking(file, f"the column `{name}` holds neither numbers, dates nor text"):
            texts = _as_text(pa.array(values, from_pandas=True))
        meanings = {_code(code): text for code, text in labels.get(str(name), {}).items()}
        # Surveys often repeat the code in its label, as in `1. male`.
        meanings = {
            code: re.sub(rf"^{re.escape(code)} ?[.:=)] ?(?=[^\W\d])", "", text.strip())
            for code, text in meanings.items()
        }
        if meanings:
            coded = pc.dictionary_encode(texts)
            shown = [meanings.get(code, code) for code in coded.dictionary.to_pylist()]
            texts = pa.array(shown, pa.string()).take(coded.indices)
        codes = {text: code for code, text in meanings.items()}
        headings.append(Heading(str(name), [("", str(name))] * bool(name), codes))
        columns.append(texts)
    return _sheet(file, program, headings, columns)


def _code(value: Any) -> str:
    return str(_as_text(pa.array([value]))[0].as_py())


def _as_text(column: pa.Array) -> pa.Array:
    texts = pc.cast(column, pa.string()).fill_null("")
    if pa.types.is_timestamp(column.type):
        return pc.replace_substring_regex(texts, r"( 00:00:00)?(\.0+)?$", "")
    if pa.types.is_floating(column.type) or pa.types.is_decimal(column.type):
        return pc.replace_substring_regex(texts, numbers.DOUBTFUL, r"\1e0")
    return texts


def _sheet(file: str, program: str, headings: list[Heading], columns: list[pa.Array]) -> Sheet:
    if not columns or not len(columns[0]):
        raise InputError("this has no rows of values.", Place(file))
    lines = np.arange(1, len(columns[0]) + 1)
    return Sheet(file, headings, columns, lines, record=Reading(format=program))
