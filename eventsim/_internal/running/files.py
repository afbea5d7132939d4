"""The reader of data files, for a model's own commands."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import Place
from ..inputs.documents import Document
from ..inputs.validation import validate
from ..modelling.categories import Sex
from ..reading.headers import Vocabulary
from ..reading.loading import read_sheet
from ..reading.options import FileOptions
from ..reading.selection import select


def read_data(
    file: str | os.PathLike[str], headings: Iterable[str] = (), **keys: Any
) -> pd.DataFrame:
    """The table in a file, as text, indexed by line.

    `headings` that it may have help to find its header. `keys` are a scenario's, such as `sheet`.
    """
    options = validate(FileOptions, keys, Document(keys, Place(str(file))))
    known = Vocabulary([*headings, *options.columns.values(), *options.rows], [Sex], {})
    sheet, _ = select(read_sheet(Path(file), known, options, None), options)
    cells = zip(*(column.to_pylist() for column in sheet.columns), strict=True)
    rows = [[text.strip() for text in row] for row in cells]
    names = [heading.name for heading in sheet.headings]
    return pd.DataFrame(rows, pd.Index(sheet.lines, name="line"), names)
