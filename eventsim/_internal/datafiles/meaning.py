"""Working out what a file's values are: their unit, their kind, and whether years are of birth."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow.compute as pc

from ..errors import InputError, warn
from ..model.categories import AGE, DURATION, YEAR
from ..model.parameters import Kind
from . import dates, words
from .cells import Cells
from .file_options import CellOptions
from .reading import BOOKKEEPING, NOT_USED
from .remarks import NOTES, remarks_in, warn_of_remark
from .sheets import Sheet
from .unused import warn_of_other_bands
from .value_columns import ValueColumn
from .wanted import Wanted

_MOST_SPELLINGS = 20
_RADIXES = [10**power for power in range(8)]
"""The numbers of people that a life table may start with."""
_CUMULATIVE = re.compile(r"cumul|cum.?haz|kumul|acumul")
_SHORT_PERIOD = re.compile(
    r"per (?:[\d, ]+)?(?:(?:person|patient).)?(month|week|day)"
    r"|\b(month|week|dai)ly (?:\w+ )?(?:rate|prob|risk|hazard)"
)
_YEARLY = re.compile(
    r"(within|in|over) (one|a|1) year|\b(one|1).year\b|\b(annual|yearly) (\w+ )?(prob|q|risk|rate)"
)
_OF_COHORTS = re.compile(r"\(cohort\b|by (year of birth|birth cohort)|par generation")
_COHORT_FILE = re.compile(r"(?:^|\.)(c[A-Z]x|[fmb]ltcoh)_\d")
"""The names that the Human Mortality Database gives its files by year of birth."""
_OF_BIRTH = re.compile(
    r"cohort(?!.component)|generation|(year of|annee de) (birth|naissance)|birth.?year"
)


class ValueDescription:
    """What a file's own words say about its values, such as that they are rates per 1,000.

    The headings count first, then the columns that have the same text in every row, then the
    titles.
    """

    def __init__(
        self,
        sheet: Sheet,
        chosen: list[ValueColumn],
        others: list[int],
        wanted: Wanted,
        options: CellOptions,
    ) -> None:
        self._sheet, self._wanted, self._options = sheet, wanted, options
        few = (n for n in others if len(pc.unique(sheet.columns[n])) < _MOST_SPELLINGS)
        self._unused = {n: pc.unique(sheet.columns[n]).to_pylist() for n in few}
        constant = [t[0] for t in self._unused.values() if len(set(map(words.fold, t))) == 1]
        self._tiers = [chosen[0].about[:1], chosen[0].about, constant, sheet.titles]
        self._chosen = chosen

    def apply(self, cells: Cells, down: Mapping[str, int]) -> None:
        """Set the cells' kind, life table function and units of time from the file's words.

        Where the words leave a doubt, an error or a warning names the key that settles it. `down`
        has the position of each dimension's column of labels.
        """
        cells.function = self._borne_out(cells)
        if cells.function != "lx":
            self._check_unit()
        self._check_mixtures()
        if cells.function == "px":
            cells.values = 1 - cells.values
        cells.kind = self._kind(cells.function)
        axes = {self._wanted.dimensions[name]: position for name, position in down.items()}
        cells.by_cohort = self._is_by_cohort([axes[YEAR]] if YEAR in axes else [])
        for name, position in down.items():
            if (
                self._wanted.dimensions[name] in (AGE, DURATION)
                and name not in self._options.labels
            ):
                self._settle_axis(cells, name, position)
        if self._wanted.hazard:
            self._check_period(cells)

    def _settle_axis(self, cells: Cells, name: str, position: int) -> None:
        """Note on the cells if ages or durations are in months, say, or at the next birthday.

        Also warn if they seem only to number the groups that another column spells out.
        """
        sheet, heading = self._sheet, self._sheet.headings[position].name
        units, zero = dates.units_of_age(heading), int("nextbirthday" in words.key(heading))
        if units != 1 or zero:
            unit = "at the next birthday" if zero else f"in {dates.unit_in(heading)}"
            cells.in_years[name] = (units, zero)
            sheet.use(position, name, unit)
            sheet.record.notes.append(f"`{heading}` is {unit}, and is turned into completed years")
        if name not in self._options.columns:
            warn_of_other_bands(sheet, position, name, self._options.decimal)

    def _check_period(self, cells: Cells) -> None:
        sheet, options = self._sheet, self._options
        headings = [*self._tiers[1], *self._tiers[2]]
        remarks = remarks_in(sheet, options)
        titles = [
            each for each in remarks if each in {title.strip(" #-") for title in sheet.titles}
        ]
        for text in (*headings, *titles) if NOTES not in options.ignore else ():
            if _CUMULATIVE.search(words.fold(text)) and cells.function != "lx":
                warn_of_remark(
                    sheet,
                    text,
                    "but each value is read as that of its own band. Give the differences.",
                )
        for text in (*headings, *remarks) if options.period is None else ():
            if found := _SHORT_PERIOD.search(words.fold(text).replace("_", " ")):
                unit = next(filter(None, found.groups())).replace("dai", "day")
                warn(
                    f"{sheet.file} says `{text[:160]}`, but the values are read as for a year. Add "
                    f"`period: {unit}` or `period: year`."
                )
                return
        if options.period and cells.kind == "band_probability":
            cells.kind = "probability"
        elif cells.kind == "band_probability" and self._wanted.kind != "band_probability":
            yearly = (each for each in (*headings, *remarks) if _YEARLY.search(words.fold(each)))
            # Unless this is plainly a life table, the scenario may mean what it says.
            others = set(map(words.life_table_function, sheet.names)) - {None, cells.function}
            is_life_table = bool(others or (cells.values == 1).any())
            stated = "`kind: probability`" * (
                self._wanted.kind == "probability" and not is_life_table
            )
            cells.said_to_be_yearly = next((f"`{text[:160]}`" for text in yearly), stated)

    def _borne_out(self, cells: Cells) -> str | None:
        """The life table function that the values really are, whatever their heading suggests.

        `px` is also used for other probabilities, and a column of survival may be cumulative.
        """
        known = cells.values[np.isfinite(cells.values)]
        if AGE not in self._wanted.dimensions.values() and len(self._wanted.dimensions) != 1:
            return cells.function if cells.function in ("mx", "qx") else None
        if cells.function in ("Lx", "Tx", "ex"):
            name = self._sheet.headings[self._chosen[0].position].name
            is_years = len(known) and np.median(known) > 1
            if is_years and self._options.per is None:
                raise InputError(
                    f"`{name}` is in years of life, and `{self._wanted.name}` needs a life table's "
                    f"mx, qx, px or lx. If it holds survivors, add `columns: {{lx: {name}}}`.",
                    self._sheet.place,
                )
            return None
        is_unnamed = cells.function is None and not any(map(words.kind_of, self._tiers[1]))
        if is_unnamed and self._wanted.hazard and self._options.per is None and len(known) > 2:
            # No risk is exactly 100,000, and then falls.
            return "lx" if known[0] in _RADIXES[3:] and known[0] > known[1] > known[2] else None
        if cells.function != "px" or not len(known):
            return cells.function
        is_symbol = any("px" in words.key(text) for text in self._tiers[1] + self._tiers[2])
        if not is_symbol and known[0] in _RADIXES:
            return "lx"
        return "px" if np.median(known) > 0.5 else None

    def _check_unit(self) -> None:
        sheet = self._sheet
        texts = (text for each in (*self._tiers, sheet.footnotes) for text in each)
        for text in texts if self._options.per is None else ():
            if self._wanted.hazard and (unit := words.unit_of(text)):
                raise InputError(
                    f"this says `{text[:80]}`. Add `per: {unit}` or, if the values are not in that "
                    "unit, `per: 1`.",
                    sheet.place,
                )
            if factor := words.multiplier_of(text):
                warn(
                    f"{sheet.file} says `{text[:80]}`, and its values are read as printed. Add "
                    f"`per: {1 / factor:g}` for units, or `per: 1` if they are right or scaled."
                )
                return

    def _check_mixtures(self) -> None:
        """Warn of an unused column that gives different rows different units."""
        for position, texts in self._unused.items():
            heading = self._sheet.headings[position]
            units = {
                (words.unit_of(text), words.multiplier_of(text), words.kind_of(text)): text
                for text in filter(str.strip, texts)
            }
            if len(units) > 1 and heading.account.role in (NOT_USED, BOOKKEEPING):
                first, second, *_ = units.values()
                warn(
                    f"{self._sheet.place}: the column `{heading.name}` is not used, but it says "
                    f"both `{first[:40]}` and `{second[:40]}`. Give all rows one unit, or add "
                    f"`ignore: {heading.name}`."
                )

    def _kind(self, function: str | None) -> Kind | None:
        stated = self._wanted.kind
        if function in ("px", "lx"):
            if stated == "rate":
                problem = f"`{function}` contradicts the scenario's `kind: rate`. Remove `kind`."
                raise InputError(problem, self._sheet.place)
            return "band_probability" if function == "px" else None
        for texts in self._tiers if self._wanted.hazard else ():
            if len(kinds := {kind for kind in map(words.kind_of, texts) if kind}) != 1:
                continue
            kind = kinds.pop()
            column = next(filter(None, map(words.life_table_column, texts)), None)
            if stated is None or column is None or texts is self._sheet.titles:
                return stated or kind
            if (kind == "rate") != (stated == "rate"):
                problem = f"`{column}` contradicts the scenario's `kind: {stated}`. Remove `kind`."
                raise InputError(problem, self._sheet.place)
            return kind
        return stated

    def _is_by_cohort(self, year_columns: Sequence[int]) -> bool:
        sheet, dimensions = self._sheet, list(self._wanted.dimensions.values())
        if self._options.by_cohort is not None:
            return self._options.by_cohort
        if not (self._wanted.over_calendar and AGE in dimensions and YEAR in dimensions):
            return False
        titles = list(map(words.fold, sheet.titles))
        if any(map(_OF_COHORTS.search, titles)) or _COHORT_FILE.search(sheet.record.file):
            return True
        headings = [words.fold(sheet.headings[n].name) for n in year_columns]
        headings += [words.fold(t) for t, _ in sheet.headings[self._chosen[0].position].facets]
        if said := next(filter(_OF_BIRTH.search, (*headings, *titles)), None):
            warn(
                f"{sheet.file} says `{said[:80]}`, but its years are read as calendar years. Add "
                "`by_cohort: true` if they are years of birth, or else `by_cohort: false`."
            )
        return False
