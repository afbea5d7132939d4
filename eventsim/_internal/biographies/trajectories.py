"""Tracked cases' histories, as one long table of people, links, events and changes of state.

A run stores the table as trajectories.parquet, and reads it a batch of whole cases at a time.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from ..errors import InputError, Place
from ..model.links import NOBODY
from ..model.plan.catalogue import Catalogue, Variable
from ..model.plan.engine_output import RECORD, STARTED
from ..model.plan.model_plan import ModelPlan
from ..model.states import Attribute

FORMAT_VERSION = 1
SCHEMA = pa.schema(
    {
        "case": pa.int64(),
        "person": pa.int64(),
        "time": pa.float64(),
        "age": pa.float64(),
        "kind": pa.string(),
        "name": pa.string(),
        "index": pa.int64(),
        "value": pa.float64(),
        "label": pa.string(),
        "in_past": pa.bool_(),
    },
    metadata={"eventsim.trajectories": str(FORMAT_VERSION)},
)
ROWS_PER_BATCH = 200_000

History = tuple[int, NDArray[np.void]]
"""A case's number, and the raw records that an engine made as it simulated the case."""


class Trajectories:
    """Turns an engine's raw histories into Arrow tables of trajectories, with names and labels.

    A record's `what` is a code for an event, a person's start, or the slot in which a state is
    stored. The lists here describe each code, at the position `what - self._lowest`. If `states`
    are given, other states are left out, apart from links and those that are always tracked.
    """

    def __init__(self, plan: ModelPlan, states: Iterable[str] | None = None) -> None:
        self._people = plan.people
        events = plan.wiring.events[::-1]
        self._lowest = STARTED - len(events)
        self._kinds = ["event"] * len(events) + ["person"]
        self._names = [event.name for event in events] + ["start"]
        self._indices = [-1] * len(self._names)
        self._shown = [True] * len(self._names)
        self._unremarkable = [np.nan] * len(self._names)
        """For each code, a starting value that gets no row, such as an empty link."""
        self._first_label = [-1] * len(self._names)
        self._labels: list[str] = []
        tracked = Catalogue.of(plan).narrowed(states).variables
        for attribute in plan.people.of_kind(Attribute):
            self._describe(attribute, tracked.get(attribute.name))

    def _describe(self, attribute: Attribute, variable: Variable | None) -> None:
        """Add an attribute's slots to the lists. Without a `variable`, it is not tracked."""
        is_link = variable is not None and variable.kind == "link"
        is_array = variable is not None and variable.length > 0
        labels = variable.levels if variable else ()
        for state in attribute.stored():
            for index in range(state.length):
                self._kinds.append("link" if is_link else "state")
                self._names.append(state.name)
                self._indices.append(index if is_array else -1)
                self._shown.append(variable is not None and not state.hidden)
                self._unremarkable.append(state.default if is_array or is_link else np.nan)
                self._first_label.append(len(self._labels) if labels else -1)
        self._labels += labels

    def table(self, histories: list[History]) -> Any:
        """The trajectories of some cases as one Arrow table, in order of case and time."""
        records = np.concatenate([np.empty(0, RECORD), *(history for _, history in histories)])
        lengths = np.array([len(each) for _, each in histories], np.int64)
        cases = np.repeat(np.array([case for case, _ in histories], np.int64), lengths)
        what, values, position = records["what"], records["value"], np.arange(len(records))
        # A case has more records than people, so this number is one person's alone.
        lives = np.repeat(np.cumsum(lengths) - lengths, lengths) + records["person"]
        # Each person's start is followed by a record of every slot; what came before is in those.
        starts, joins = np.zeros((2, len(records)), np.int64)
        starts[lives[what == STARTED]] = position[what == STARTED]
        present = (what == self._people.slot("in_past")) & (values == 0)
        joins[lives[present]] = position[present]
        since_start = position - starts[lives]
        in_snapshot = (since_start > 0) & (since_start <= len(self._people.defaults))
        row = what - self._lowest
        blank = in_snapshot & (np.isnan(values) | (values == np.array(self._unremarkable)[row]))
        kept = np.flatnonzero((since_start >= 0) & np.array(self._shown)[row] & ~blank)
        kept = kept[np.lexsort((records["time"][kept], cases[kept]))]
        lives, row, values, times = lives[kept], row[kept], values[kept], records["time"][kept]
        births = records["value"][starts[lives] + 1 + self._people.slot("born")]
        joined_later = records["value"][starts[lives] + 1 + self._people.slot("in_past")] == 1
        kinds, indices = np.array(self._kinds)[row], np.array(self._indices)[row]
        no_value = (what[kept] < 0) | np.isnan(values) | ((kinds == "link") & (values == NOBODY))
        first_label = np.array(self._first_label)[row]
        labels = first_label + np.where((first_label < 0) | no_value, 0, values).astype(np.int64)
        columns = [
            cases[kept],
            records["person"][kept],
            times,
            times - births,
            pa.array(self._kinds).take(row),
            pa.array(self._names).take(row),
            pa.array(indices, mask=indices < 0),
            pa.array(values, mask=no_value),
            pa.array(self._labels).take(pa.array(labels, mask=(first_label < 0) | no_value)),
            joined_later & (kept < joins[lives]),
        ]
        return pa.table(columns, schema=SCHEMA)

    def batches(self, histories: Iterable[History]) -> Iterator[Any]:
        """The trajectories as tables of whole cases, each from about `ROWS_PER_BATCH` records."""
        batch: list[History] = []
        size = 0
        for history in histories:
            batch.append(history)
            size += len(history[1])
            if size >= ROWS_PER_BATCH:
                yield self.table(batch)
                batch, size = [], 0
        yield self.table(batch)


def write_trajectories(batches: Iterable[Any], path: Path) -> None:
    """Write batches of trajectories as one Parquet file."""
    with pq.ParquetWriter(path, SCHEMA, compression="zstd", write_page_checksum=True) as writer:
        for batch in batches:
            writer.write_table(batch)


def read_trajectories(path: Path) -> Iterator[Any]:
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
