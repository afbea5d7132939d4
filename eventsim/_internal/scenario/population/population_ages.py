"""Reading the ages of a starting population, from a column of ages, age groups or births."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pyarrow as pa

from ...datafiles import dates, words
from ...datafiles.bands import band_of, not_a_band, side_by_side
from ...datafiles.columns import labels_in
from ...datafiles.loading import NO_HEADER
from ...datafiles.numbers import looks_like_number, matches
from ...datafiles.sheets import CodedLabels, Sheet
from ...datafiles.wanted import Wanted
from ...errors import InputError, warn
from ...limits import OLDEST_AGE
from ...model.categories import AGE, YEAR
from ...model.lookups import Floats, Mask
from ..schema import PopulationKeys


@dataclass
class Ages:
    """The reader of a starting population's ages. `numbers` and `refuse` are `Microdata`'s."""

    sheet: Sheet
    keys: PopulationKeys
    numbers: Callable[[str, int, Wanted], Floats]
    refuse: Callable[[Mask, str, Floats], None]

    def _texts(self, name: str, column: int) -> pa.Array:
        if name not in self.keys.labels:
            return self.sheet.columns[column]
        labels = labels_in(self.sheet, column, self.keys.labels[name])
        return pa.array(labels.texts, pa.string()).take(labels.codes)

    def read(self, columns: dict[str, int], start: float) -> tuple[Floats, Floats]:
        """The youngest and the oldest that each person may be at the calendar time `start`."""
        name = "age" if "age" in columns else "born"
        if name not in columns:
            problem = (
                "there is no column `age` or `born`. Say which it is with `columns: {age: ...}`."
            )
            has_figures = any(map(looks_like_number, self.sheet.names))
            raise InputError(problem + f" {NO_HEADER}" * has_figures, self.sheet.place)
        texts, heading = self._texts(name, columns[name]), self.sheet.headings[columns[name]].name
        if name == "born" and name not in self.keys.labels:
            texts = self._numbers_as_dates(texts, heading, start)
        if name == "born" and matches(texts, dates.ANY_DATE).any():
            low, high = self._bands(name, CodedLabels.of(self._year_first(texts)))
        elif matches(texts, r"^[\d.,\seE]*$").all():
            if re.search("grp|group", words.key(heading)) and name not in self.keys.columns:
                raise InputError(
                    f"`{heading}` has numbers, which may be codes. Say what they mean under "
                    f"`labels`; or, if they are ages, add `columns: {{age: {heading}}}`.",
                    self.sheet.place,
                )
            low = self.numbers(name, columns[name], Wanted(name, {}))
            high = low + (not self.keys.exact_age and (low == np.floor(low)).all())
            self._warn_of_groups(heading, low)
        else:
            low, high = self._bands(name, CodedLabels.of(texts))
        if name == "born":
            self.refuse(low > start, f"`born` must be by `start`, which is {start:g}", low)
            low, high = np.maximum(start - high, 0), start - low
        elif name not in self.keys.labels:
            units = dates.units_of_age(heading)
            low, high = low / units, high / units
            self.sheet.use(
                columns[name], name, f"in {dates.unit_in(heading) if units > 1 else 'years'}"
            )
        self.refuse((low < 0) | (low > OLDEST_AGE), f"`age` must be from 0 to {OLDEST_AGE}", low)
        return low, high

    def _warn_of_groups(self, heading: str, values: Floats) -> None:
        steps = np.diff(distinct := np.unique(values))
        is_stated = "exact_age" in self.keys.model_fields_set or "age" in self.keys.labels
        if (
            len(steps) > 3
            and steps[-1] in (5, 10)
            and (steps[2:] == steps[-1]).all()
            and not is_stated
        ):
            first = f"{distinct[-2]:g}"
            warn(
                f"{self.sheet.place}: `{heading}` goes in steps of {steps[-1]:g}, but each is read "
                "as one year. If they start groups, write them as in "
                f"`{first}-{distinct[-1] - 1:g}`. Otherwise give `exact_age`."
            )

    def _numbers_as_dates(self, texts: pa.Array, heading: str, start: float) -> pa.Array:
        """Births as dates if they are numbers that cannot be years, and otherwise unchanged.

        198703 is a year and a month, and 31850 is a spreadsheet's day number.
        """
        sheet = self.sheet
        if matches(texts, dates.YEAR_AND_MONTH).all():
            sheet.record.notes.append(f"`{heading}` is read as a year and a month")
            return pa.array(
                [f"{text.strip()[:4]}-{text.strip()[4:]}" for text in texts.to_pylist()]
            )
        if not matches(texts, r"^\s*-?\d{1,5}(\.0)?\s*$").all():
            return texts
        days = np.array(texts.to_pylist(), float)
        if days.max() <= max(start, dates.LATEST_YEAR):
            return texts
        possible = [
            origin
            for origin, year in dates.DAY_ZERO.items()
            if year + days.max() / dates.YEAR_DAYS <= start and (days.min() > 0 or year > 1900)
        ]
        if possible != [dates.SPREADSHEETS]:
            raise InputError(
                f"`{heading}` has numbers such as {days.max():g}, which look like the day numbers "
                "of a spreadsheet or a statistics program. Save them as dates, as in 1987-03-14.",
                sheet.place,
            )
        sheet.record.notes.append(f"`{heading}` is read as a spreadsheet's day numbers")
        return pa.array(np.datetime_as_string(np.datetime64(dates.SPREADSHEETS) + days.astype(int)))

    def _year_first(self, texts: pa.Array) -> pa.Array:
        """The texts, with each date rewritten in the form `2024-02-01`."""
        sheet, own = self.sheet, dates.Dates(self.sheet.columns)
        doubtful = own.first_in_doubt(texts)
        sheet.refuse(doubtful, lambda _: f"`born` {dates.TWO_WAYS}")
        found = own.parse(texts).dt.strftime("%Y-%m-%d")
        is_date = matches(texts, dates.ANY_DATE) & found.notna().to_numpy()
        return pa.array(np.where(is_date, found, texts.to_pylist()), pa.string())

    def _bands(self, name: str, labels: CodedLabels) -> tuple[Floats, Floats]:
        axis = AGE if name == "age" else YEAR
        alone = [band_of(text, axis) for text in labels.texts]

        def problem(row: int) -> str:
            text = labels.texts[labels.codes[row]].strip()
            if re.fullmatch(dates.SHORT_YEAR, text):
                return f"`{text}` has no century. Write year, month and day: 1938-04-17."
            if alone[labels.codes[row]] is None:
                return f"{not_a_band(text, name)} Or say what it means under `labels`."
            example = f'labels: {{{name}: {{"{text}": 85-99}}}}'
            return f"`{text}` has no end to spread people up to. Give one, as in `{example}`."

        unusable = np.array([band is None or math.isinf(band.high - band.low) for band in alone])
        firsts = np.unique(labels.codes, return_index=True)[1]
        self.sheet.refuse([row for row in firsts if unusable[labels.codes[row]]], problem)
        bands = [band for band in alone if band]
        if all(band.form == "range" for band in bands):
            bands = side_by_side(bands, axis, starts=False)
        groups = sorted(
            {
                band[:2]: text.strip()
                for band, text in zip(bands, labels.texts, strict=True)
                if band.form in ("range", "exact")
            }.items()
        )
        for (first, outer), (second, inner) in pairwise(groups):
            if second[0] < first[1] and name not in self.keys.labels:
                warn(
                    f"{self.sheet.place}: the groups `{outer}` and `{inner}` overlap, and both are "
                    "counted. If one includes the other, leave it out with `skip: "
                    f"{{{name}: ...}}`."
                )
                break
        exact = self.keys.exact_age or any(
            b.form == "number" and not b.low.is_integer() for b in bands
        )
        ends = np.array(
            [
                (b.low, b.low if b.form == "date" or (exact and b.form == "number") else b.high)
                for b in bands
            ]
        )
        return ends[labels.codes, 0], ends[labels.codes, 1]
