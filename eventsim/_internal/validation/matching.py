"""Finding the cells of a table that a target speaks of."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

import numpy as np
import pandas as pd

from ..datafiles import words
from ..datafiles.bands import Band, band_of, side_by_side
from ..datafiles.labels import Flag, level_in_file
from ..datafiles.sheets import CodedLabels, refuse
from ..datafiles.tidy import read_cells
from ..datafiles.wanted import Wanted
from ..errors import InputError, suggest
from ..model.categories import AGE, YEAR, Axis, Categories, Dimension
from ..model.plan.table_plan import MARGIN
from ..scenario.targets import StatedTarget


def dimension_of(name: str, labels: list[str]) -> Dimension:
    """What a table's labels show one of its dimensions to be."""
    axis = (
        AGE if "age" in words.roles(name) else YEAR if "year" in words.roles(name) else Axis(name)
    )
    if all(band_of(label, axis) for label in labels):
        return axis
    return Flag if labels == ["false", "true"] else Categories.from_labels(name, labels)


class TargetMatch:
    """A target's figures, by the labels of the table's dimensions."""

    def __init__(self, target: StatedTarget, tables: Mapping[str, pd.DataFrame]) -> None:
        self.target, keys = target, target.keys
        if keys.table not in tables:
            raise InputError(
                f"there is no table `{keys.table}`. {suggest(keys.table, tables)}", target.place
            )
        table = tables[keys.table]
        if keys.measure not in (measures := set(table["measure"].unique())):
            hint = suggest(keys.measure, measures)
            raise InputError(
                f"`{keys.table}` has no measure `{keys.measure}`. {hint}", target.place
            )
        self.labels = {name: list(map(str, table[name].unique())) for name in table.columns[:-3]}
        self.dimensions = {name: dimension_of(name, self._levels(name)) for name in self.labels}
        for name in (name for name in keys.at if name not in self.labels):
            hint = suggest(name, self.labels)
            raise InputError(f"`{keys.table}` has no dimension `{name}`. {hint}", target.place)
        self.figures = self._read() if target.path else pd.DataFrame({"target": [keys.value]})
        for name in (name for name in self.labels if name not in self.figures):
            labels = self._levels(name) if keys.at.get(name) == "*" else [self._fixed(name)]
            self.figures = self.figures.merge(pd.DataFrame({name: labels}), "cross")

    def compare(self, tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
        """The table's dimensions, then `target`, `value` and `se`."""
        table, names = tables[self.target.keys.table], list(self.labels)
        cells = table[table["measure"] == self.target.keys.measure].astype(
            dict.fromkeys(names, str)
        )
        joined = self.figures.merge(cells, "left" if names else "cross", names or None)
        return joined[[*names, "target", "value", "se"]]

    def _levels(self, name: str) -> list[str]:
        return [label for label in self.labels[name] if label != MARGIN]

    def _fixed(self, name: str) -> str:
        """The one label of a dimension that the target does not vary by."""
        labels, given = self.labels[name], self.target.keys.at.get(name)
        if given is None and (MARGIN in labels or len(labels) == 1):
            return labels[-1]
        if given is None:
            problem = f"the target needs a column `{name}`, or else `at: {{{name}: {labels[0]}}}`."
            raise InputError(problem, self.target.place)
        found = given if given in labels else self._own_labels(name, [given])[0]
        if not found:
            raise InputError(
                f"the table has no {name} `{given}`. {suggest(given, labels)}", self.target.place
            )
        return found

    def _own_labels(self, name: str, texts: list[str]) -> list[str | None]:
        """The table's label for each text: empty if it is beyond the table, and None if unknown."""
        dimension, own = self.dimensions[name], self._levels(name)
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
        return (
            f"`{self.target.keys.table}` has no {name} `{text}`. {suggest(text, self.labels[name])}"
        )
