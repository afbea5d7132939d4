"""Matching a target's figures to the cells of a result table."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

import numpy as np
import pandas as pd

from ..datafiles.bands import Band, band_of, side_by_side
from ..datafiles.labels import level_in_file
from ..datafiles.sheets import CodedLabels, refuse
from ..datafiles.tidy import read_cells
from ..datafiles.wanted import Wanted
from ..errors import InputError, suggest
from ..model.categories import Axis
from ..results.dimensions import MEASURE
from ..results.result_table import EVERY_LEVEL, ResultTable, table_named
from ..scenario.targets import StatedTarget


class TargetMatch:
    """A target's figures, each matched to a cell of its table. A mismatch is an `InputError`.

    `figures` has a row for each cell: the column `target`, then the table's own labels.
    """

    def __init__(self, target: StatedTarget, tables: Mapping[str, pd.DataFrame]) -> None:
        self.target, keys = target, target.keys
        frame = table_named(tables, keys.table, target.place)
        self.table = table = ResultTable.from_tidy(keys.table, frame)
        self.dimensions = {n: e.declaration for n, e in table.dimensions.items() if n != MEASURE}
        """What each of the table's dimensions is: an axis of numbers, or categories."""
        table.level(MEASURE, keys.measure, target.place)
        for name in keys.at:
            table.dimension(name, target.place)
        self.figures = self._read() if target.path else pd.DataFrame({"target": [keys.value]})
        in_file = dict.fromkeys(self.figures.columns[1:], EVERY_LEVEL)
        levels = table.select(keys.measure, keys.at | in_file, target.place)
        for name in (name for name in self.dimensions if name not in in_file):
            labels = [table.dimensions[name].labels[each] for each in levels[name]]
            self.figures = self.figures.merge(pd.DataFrame({name: labels}), "cross")

    def compare(self, tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
        """The target's cells in a run's `tables`: their labels, then `target`, `value` and `se`."""
        frame, names = tables[self.table.name], list(self.dimensions)
        frame = frame[frame[MEASURE] == self.target.keys.measure]
        table = ResultTable.from_tidy(self.table.name, frame)
        labels = {name: np.array(e.labels, object)[e.codes] for name, e in table.dimensions.items()}
        cells = frame.assign(**labels)
        joined = self.figures.merge(cells, "left" if names else "cross", names or None)
        return joined[[*names, "target", "value", "se"]]

    def _own_labels(self, name: str, texts: list[str]) -> list[str | None]:
        """The table's label for each of a file's: "" if it is beyond the table, None if unknown."""
        dimension, column = self.dimensions[name], self.table.dimensions[name]
        own = [column.labels[each] for each in column.levels]
        if not isinstance(dimension, Axis):
            levels = (level_in_file(text, dimension, {}) for text in texts)
            return [None if level is None else own[level] for level in levels]
        known = {band[:2]: label for label in own if (band := band_of(label, dimension))}
        low, high = min(known)[0], max(known)[1]
        alone = [band_of(text, dimension) for text in texts]
        if None in alone:
            return [known.get(band[:2]) if band else None for band in alone]
        bands: list[Band] = list(filter(None, alone))
        # Years that are far apart, such as those of censuses, are not an abridged table's.
        settled = side_by_side(bands, dimension, starts=self.target.keys.starts)
        return [
            ""
            if band.high <= low or band.low >= high
            else known.get(band[:2]) or known.get(first[:2])
            for first, band in zip(bands, settled, strict=True)
        ]

    def _read(self) -> pd.DataFrame:
        """The figures in the target's file, with the table's labels for the file's dimensions."""
        keys, path = self.target.keys, self.target.path
        assert path is not None
        free = {name: each for name, each in self.dimensions.items() if name not in keys.at}
        aliases = (keys.measure, "target")
        wanted = Wanted(self.target.name, free, aliases=aliases, only=dict.fromkeys(free))
        cells = read_cells(path, wanted, keys, self.target.place)
        cells.faults.stop()
        figures = pd.DataFrame({"target": cells.values})
        complain = partial(refuse, cells.file, cells.lines)
        for name, column in zip(free, cells.labels, strict=True):
            if column is not None:
                own = np.array(self._own_labels(name, column.texts), object)
                figures[name] = own[column.codes]
                complain(np.flatnonzero(figures[name].isna()), partial(self._no_cell, name, column))
        names = list(figures.columns[1:])
        figures = figures[(figures[names] != "").all(axis=1) & figures["target"].notna()]
        repeats = figures.index[figures.duplicated(names)] if names else figures.index[1:]
        complain(
            repeats[:1], lambda cell: f"this cell is given twice. {cells.contrast(0, cell)}".strip()
        )
        if figures.empty:
            raise InputError(
                f"{path.name} has no figure for any cell of `{keys.table}`.", self.target.place
            )
        return figures.reset_index(drop=True)

    def _no_cell(self, name: str, column: CodedLabels, cell: int) -> str:
        text = column.texts[column.codes[cell]].strip()
        hint = suggest(text, self.table.dimensions[name].labels)
        return f"`{self.table.name}` has no {name} `{text}`. {hint}"
