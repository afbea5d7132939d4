"""Writing and reading trajectories.parquet, a batch of whole cases at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from ..errors import InputError, Place
from .trajectories import ROWS_PER_BATCH, SCHEMA


def write(batches: Iterable[Any], path: Path) -> None:
    with pq.ParquetWriter(path, SCHEMA, compression="zstd", write_page_checksum=True) as writer:
        for batch in batches:
            writer.write_table(batch)


def read(path: Path) -> Iterator[Any]:
    """The file's trajectories, in batches. A missing or damaged file is an `InputError`."""
    try:
        with pq.ParquetFile(path, page_checksum_verification=True, pre_buffer=False) as file:
            if not file.schema_arrow.equals(SCHEMA):
                raise ValueError("its columns are not those of trajectories")
            yield from _whole_cases(file.iter_batches(ROWS_PER_BATCH))
    except (OSError, ValueError, pa.ArrowException) as error:
        problem = f"is damaged ({str(error)[:200]})" if path.exists() else "is missing"
        raise InputError(f"the file of tracked cases {problem}.", Place(str(path))) from None


def _whole_cases(batches: Iterable[Any]) -> Iterator[Any]:
    """The same rows in batches that never split a case."""
    rest = SCHEMA.empty_table()
    for batch in batches:
        table = pa.concat_tables([rest, pa.table(batch)])
        cases = table["case"].to_numpy()
        cut = int(np.searchsorted(cases, cases[-1]))
        if cut:
            yield table.slice(0, cut)
        rest = table.slice(cut)
    yield rest
