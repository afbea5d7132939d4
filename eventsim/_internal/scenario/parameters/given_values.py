"""Reading the values that a scenario gives, whether in the scenario itself or in a file."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, TypeVar

import numpy as np
import pyarrow as pa

from ...datafiles import value_lists
from ...datafiles.cells import Cells, assemble
from ...datafiles.dates import IN_A_YEAR
from ...datafiles.file_options import FileOptions
from ...datafiles.reading import VALUES, Column, Reading, keep
from ...datafiles.sheets import CodedLabels, Sheet
from ...datafiles.spelling import alike
from ...datafiles.splitting import with_common_bands
from ...datafiles.tidy import read_cells, read_values
from ...datafiles.value_columns import LIFE_TABLE
from ...datafiles.value_lists import ValueList
from ...datafiles.wanted import Wanted, level_labels
from ...errors import Faults, InputError, Place, check_names, suggest, warn
from ...model.categories import AGE, DURATION, Axis
from ...model.lookups import Steps
from ...model.parameters import Kind
from ..schema import Setting, Values, keys_of, written
from .life_tables import LifeTable, by_calendar_year
from .listed_values import ListLayout
from .scales import ValueScale

V = TypeVar("V", bound=Values)
_ONLY_FOR_FILES = {*keys_of(FileOptions), "column", "same_for", "dimensions", "by_cohort"} - {
    "decimal"
}
_HIGH_RATE = 2
_UNITS = {
    "rate": "as yearly rates",
    "probability": "as yearly probabilities",
    "band_probability": "as probabilities for each whole band",
    "px": "as probabilities of surviving each band (px)",
    "lx": "as survivors (lx)",
}


@dataclass
class Reader(Generic[V]):
    """The reader of one table of values: from the file at `path`, or else from `keys.value`.

    After `read`, `notes` says what was left out or filled in.
    """

    keys: V
    wanted: Wanted
    path: Path | None
    place: Place
    given_as: Kind | None = None
    """The kind of a hazard's values by its module, for when neither scenario nor file says."""
    usual_breaks: Callable[[], dict[str, list[float]]] = dict
    """Gives the starts of the default's bands, for a file without labels and without `breaks`."""
    notes: list[str] = field(default_factory=list)
    scale: ValueScale = field(default_factory=ValueScale)
    """The scale on which the values were given, such as probabilities per 1,000. Set by `read`."""

    def read(self) -> Steps:
        """The values as an array with the edges of its bands. A hazard's become yearly rates."""
        self._check_names()
        cells = self._inline() if self.path is None else self._file(self.path)
        by_heading = cells.kind == "probability" and not (self.wanted.kind or self.keys.period)
        if self.wanted.hazard and cells.function != "lx":
            self._settle_kind(cells)
        cells = with_common_bands(cells, self.wanted, starts=self.keys.starts)
        steps = assemble(cells, self.wanted, self.keys)
        if by_heading and self.given_as is None and self._has_wide_bands(steps, cells):
            raise self._error(
                "is given as probabilities, in bands that are not single years. Add `kind: "
                "band_probability` if each is for a whole band, or `kind: probability` if for a "
                "year"
            )
        if cells.said_to_be_yearly and self._has_wide_bands(steps, cells):
            warn(
                f"{cells.file}: each probability is read as for its whole band, despite "
                f"{cells.said_to_be_yearly}. Add `period: year` or `kind: band_probability`."
            )
        if cells.kind == "rate" and self.path and self.keys.per is None and not cells.from_openmpp:
            self._check_size(steps)
        self.scale = ValueScale(per=self.keys.per or 1.0)
        steps = self._as_rates(steps, cells) if self.wanted.hazard else steps
        self.notes += cells.record.in_brief
        return steps

    def _settle_kind(self, cells: Cells) -> None:
        usual: Kind | None = "rate" if cells.from_openmpp else None
        cells.kind = cells.kind or self.wanted.kind or self.given_as or usual
        if cells.kind is None and self.path is not None:
            cells.faults.add(
                InputError(
                    f"{self.path.name} does not say whether `{self.wanted.name}` is given as rates "
                    "or as probabilities. Add `kind: rate` or `kind: probability`.",
                    self.place,
                )
            )

    def _as_rates(self, steps: Steps, cells: Cells) -> Steps:
        table, record = LifeTable(cells, self.wanted, self.keys), cells.record
        unit = _UNITS.get(cells.function or "") or _UNITS[cells.kind or "rate"]
        unit = unit.replace("yearly", f"{self.keys.period or 'year'}ly".replace("day", "dai"))
        record.give_unit(unit)
        record.notes += [f"the values are read {unit}"] * (cells.function in ("px", "lx"))
        if cells.function == "lx":
            steps, cells.kind = table.from_survivors(steps), "band_probability"
        periods = IN_A_YEAR[f"{self.keys.period or 'year'}s"]
        self.scale = ValueScale(
            cells.kind, 1.0 if cells.function == "lx" else self.scale.per, periods
        )
        rates = self.scale.to_rates(steps, self.wanted.dimensions.values())
        if cells.kind not in (None, "rate"):
            rates = table.closed(rates)
        table.compare_with_printed(rates)
        if not cells.by_cohort:
            return rates
        record.notes.append(
            "the years are years of birth; other cohorts have the rates of the first or the last"
        )
        return by_calendar_year(rates, self.wanted, self.place)

    def _has_wide_bands(self, steps: Steps, cells: Cells) -> bool:
        axes = [each for each in self.wanted.dimensions.values() if isinstance(each, Axis)]
        pairs = zip(axes, steps.edges, strict=True)
        widths = [np.diff(edges) for axis, edges in pairs if axis in (AGE, DURATION)]
        return any(cells.is_split or (each[np.isfinite(each)] != 1).any() for each in widths)

    def _check_size(self, steps: Steps) -> None:
        rates = steps.values[steps.values > 0]
        if AGE in self.wanted.dimensions.values() and len(rates) and np.median(rates) > _HIGH_RATE:
            warn(
                f"most rates of `{self.wanted.name}` are over {_HIGH_RATE} a year. If they are per "
                "1,000, add `per: 1000`; if they are right, `per: 1`."
            )

    def _error(self, problem: str) -> InputError:
        return InputError(f"`{self.wanted.name}` {problem}.", self.place)

    def _check_names(self) -> None:
        keys, known = self.keys, self.wanted.dimensions
        named = [*keys.same_for, *(keys.breaks if isinstance(keys.breaks, dict) else ())]
        others = {*keys.rows, *keys.skip, *(LIFE_TABLE if self.wanted.hazard else ())}
        named += [name for name in (*keys.columns, *keys.labels) if name not in others]
        named += keys.dimensions
        check_names(named, known, f"`{self.wanted.name}` has no dimension `{{}}`.", self.place)
        if keys.dimensions and sorted([*keys.dimensions, *keys.same_for]) != sorted(known):
            raise self._error(f"needs each of {', '.join(known)} once in `dimensions`")
        if keys.period and not self.wanted.hazard:
            raise self._error("is not a hazard, so it takes no `period`")
        for key in written(keys).keys() & _ONLY_FOR_FILES:
            if self.path is None:
                raise InputError(f"`{key}` goes with a `file`.", self.place)

    def _file(self, path: Path) -> Cells:
        if value_lists.is_modgen(path, self.place):
            lists = value_lists.read_modgen(path, self.place)
            names = self.keys.column or self.wanted.aliases
            found = [each for name in names for each in lists if alike(each, name)]
            if not found:
                hint = f"{suggest(names[0], lists)} Name it with `column`."
                raise InputError(f"{path.name} has no parameter `{names[0]}`. {hint}", self.place)
            return self._listed(lists[found[0]], path, "a Modgen parameter file", found[0])
        if path.stem.lower().endswith(".value"):
            listed = value_lists.read_bare_values(path, self.place)
            return self._listed(listed, path, "an OpenM++ list of values", path.stem)
        cells = read_cells(path, self.wanted, self.keys, self.place, self.keys.dimensions)
        if path.stem.lower().endswith(".id"):
            layout, names = self._layout_by_default(), list(self.wanted.dimensions)
            for position, (name, ids) in enumerate(zip(names, cells.labels, strict=True)):
                if ids and name not in self.keys.labels:
                    cells.labels[position] = layout.from_ids(name, ids, cells.file)
        return cells

    def _layout_by_default(self) -> ListLayout:
        """The layout of a file without labels: by `breaks`, or else with the default's bands."""
        if self.keys.breaks is None and (usual := self.usual_breaks()):
            self.keys = self.keys.model_copy(update={"breaks": usual})
        return ListLayout(self.keys, self.wanted, self.place)

    def _listed(self, listed: ValueList, path: Path, form: str, name: str) -> Cells:
        record = Reading(path, self.wanted.name, form, [Column(name, VALUES)])
        labels = self._layout_by_default().labels(listed, record)
        cells = self._cells(labels, listed.texts, listed.lines, str(path))
        cells.from_openmpp, cells.record = True, record
        keep(record)
        return cells

    def _cells(
        self, labels: list[CodedLabels | None], texts: list[str], lines: list[int], file: str
    ) -> Cells:
        record = Reading(Path(file))
        sheet, faults = Sheet(file, [], [], np.array(lines), record=record), Faults()
        column = pa.array(texts, pa.string())
        values = read_values(sheet, column, sheet.lines, self.wanted, self.keys, faults)
        faults.stop()
        return Cells(labels, values, sheet.lines, file, record=record)

    def _inline(self) -> Cells:
        rows = list(self._rows(self.keys.value, ()))
        if len({len(keys) for keys, _ in rows}) != 1:
            raise InputError(
                f"nest all the values of `{self.wanted.name}` equally deep.", self.place
            )
        labels: list[CodedLabels | None] = [None] * len(self.wanted.dimensions)
        for position, column in enumerate(zip(*(keys for keys, _ in rows), strict=True)):
            labels[position] = (
                CodedLabels.of(pa.array(column, pa.string())) if any(column) else None
            )
        texts = [str(value) for _, value in rows]
        try:
            return self._cells(labels, texts, [self.place.line or 0] * len(rows), self.place.file)
        except InputError as error:
            text = str(self.keys.value)
            hint = f" For a file, write `{{file: {text}}}`." * Path(text).suffix[1:].isalpha()
            raise InputError(f"`{self.wanted.name}`: {error.message}{hint}", self.place) from None

    def _rows(self, value: Any, keys: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Any]]:
        """Each value in nested lists and mappings, with its labels. Each depth is a dimension."""
        if not isinstance(value, dict | list):
            yield keys, value
            return
        names = list(self.wanted.dimensions)
        if not keys and isinstance(value, dict):
            self._check_for_options(value, names[:1])
        for name in names[len(keys) : -1]:
            # A dimension that `where` narrows may be passed over.
            if (
                not self.wanted.only.get(name)
                or isinstance(value, list)
                or any(self.wanted.understands(name, key) for key in value)
            ):
                break
            keys = (*keys, "")
        if len(keys) == len(names) or not value:
            shape = f"varies by {', '.join(names)}" if names else "is a single value"
            raise self._error(f"{shape}, so {str(value)[:60]} does not fit")
        if isinstance(value, list):
            name = names[len(keys)]
            labels = ListLayout(self.keys, self.wanted, self.place).along(name)
            if len(labels) != len(value):
                is_axis = isinstance(self.wanted.dimensions[name], Axis)
                counts = (
                    f"{len(labels)} {'breaks' if is_axis else 'levels'} of {name} but {len(value)}"
                )
                fix = ". Give one value for each break: the last band is open" * is_axis
                raise self._error(f"has {counts} values{fix}")
            value = dict(zip(labels, value, strict=True))
        for key, inner in value.items():
            yield from self._rows(inner, (*keys, key))

    def _check_for_options(self, value: dict[str, Any], first: list[str]) -> None:
        """Refuse a misspelt key, which would otherwise pass for a label."""
        levels = level_labels(self.wanted.dimensions[name] for name in first)
        unknown = (key for key in value if not any(self.wanted.understands(n, key) for n in first))
        for key in unknown:
            hint = suggest(key, [*keys_of(Setting), *levels])
            if hint.removeprefix("Did you mean `")[:-2] in keys_of(Setting):
                raise InputError(f"unknown key `{key}`. {hint}", self.place)
