"""The reader of data files, for a model's own commands."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from ..datafiles.file_options import FileOptions
from ..datafiles.headers import Vocabulary
from ..datafiles.loading import read_sheet
from ..datafiles.selection import select
from ..errors import Place
from ..model.categories import Sex
from ..scenario.documents import Document
from ..scenario.key_errors import validate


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
