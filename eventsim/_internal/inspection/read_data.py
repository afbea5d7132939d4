"""`read_data`: eventsim's reader of data files, made public for a model's own commands."""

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
    """Read the table in a data file as text, in the way that a scenario's files are read.

    The reader finds the header, and leaves out titles and footnotes. It suits a model's own
    commands, which can then take files as people publish them.

    Args:
        file: The path of a text file, a workbook or a statistics program's file.
        headings: Names that the table's columns may have, which help to find its header.
        **keys: How to read the file, as in a scenario: `sheet`, `header` (the columns' names, if
            the file has none), `encoding`, `decimal`, `columns`, `rows` (to keep), `skip` (rows to
            leave out), `labels` and `ignore`. Cells and headings keep the file's own text, so
            `columns` and `labels` rename nothing here.

    Returns:
        A frame of text with the file's headings, indexed by each row's `line` in the file.

    Raises:
        InputError: The file is missing or cannot be understood, or a key is unknown or faulty.

    Examples:
        >>> import eventsim
        >>> from pathlib import Path
        >>> lines = ["Death rates", "", "sex,rate", "female,0.01", "male,0.02"]
        >>> _ = Path("rates.csv").write_text("\\n".join(lines))
        >>> eventsim.read_data("rates.csv", ["sex", "rate"], rows={"sex": "male"})
               sex  rate
        line
        5     male  0.02
    """
    options = validate(FileOptions, keys, Document(keys, Place(str(file))))
    known = Vocabulary([*headings, *options.columns.values(), *options.rows], [Sex], {})
    sheet, _ = select(read_sheet(Path(file), known, options, None), options)
    cells = zip(*(column.to_pylist() for column in sheet.columns), strict=True)
    rows = [[text.strip() for text in row] for row in cells]
    names = [heading.name for heading in sheet.headings]
    return pd.DataFrame(rows, pd.Index(sheet.lines, name="line"), names)
