"""Judging what an unused column looks like, such as an id or a weight, in order to warn of it."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..errors import warn
from ..model.categories import AGE
from ..model.lookups import Floats, Ints
from . import words
from .bands import band_of
from .dates import IN_A_YEAR
from .reading import BOOKKEEPING, NOT_USED, listed
from .sheets import CodedLabels, Sheet

SAMPLE = 20_000
"""The number of rows, from the first, by which a column is judged."""
_ID = re.compile(
    r"id|idno|id(ent|num).*|(pat(ient)?|u?subj(ect)?|pers(on)?|indiv(idual)?|resp(ondent)?|case|pt|seq"
    r"|rec(ord)?|part(icipant)?|study|member|policy)(id|no|nr|num|number|key|code)|[a-z]id|seqn|pnr|mrn"
)
_OF_GROUPS = re.compile(
    r"h(h|ouse)?(old)?id|fid|.*(house|hh|fam|hosp|cent[er]|site|clus|psu|strat|school|region|area).*"
)
_WEIGHT = re.compile(
    r"^wt|wt\d?$|wgh?t|weight|poids|ponder|gewicht|peso|^([fpas]|ip[tc]?)?w$|expan|fexp|factor"
)
_COUNT = re.compile(
    r"n|counts?|freq(uency)?|pop(ulation)?(size|total|count)?|people|persons|personnes|effectifs?"
    r"|(number|num|n|nb|no)(of)?(people|persons|patients|subjects|cases)?|nombre|anzahl"
)


@dataclass
class Unused:
    """One column of a sheet, usually an unused one, as its name and its first rows show it."""

    sheet: Sheet
    position: int
    decimal: str | None

    @property
    def name(self) -> str:
        return self.sheet.headings[self.position].name

    @cached_property
    def _labels(self) -> CodedLabels:
        return CodedLabels.of(self.sheet.columns[self.position][:SAMPLE])

    @property
    def texts(self) -> list[str]:
        return self._labels.texts

    @property
    def units_of_time(self) -> set[str]:
        """The units of time, such as `months`, in a column that holds nothing else."""
        found = {f"{words.key(text).rstrip('s')}s" for text in self.levels}
        return found if found <= IN_A_YEAR.keys() else set()

    @property
    def codes(self) -> Ints:
        return self._labels.codes

    @cached_property
    def levels(self) -> list[str]:
        """The column's distinct texts, apart from marks for a missing value."""
        found = {words.fold(text): text.strip() for text in self._labels.texts}
        return [text for key, text in found.items() if key not in words.MISSING - {"f", "x"}]

    @cached_property
    def numbers(self) -> Floats | None:
        """The column's values, with NaN for missing ones; or None if they are not all numbers."""
        parsed = self.sheet.parse(self.sheet.columns[self.position][:SAMPLE], self.decimal or ".")
        is_read = np.isfinite(parsed.values) | parsed.missing
        return parsed.values if is_read.all() and not parsed.missing.all() else None

    @property
    def repeats(self) -> bool:
        return len(self._labels.texts) < len(self.codes)

    @property
    def is_named_like_an_id(self) -> bool:
        """Whether the heading suggests a person's id, and not a household's or a hospital's."""
        key, said = words.key(self.name), words.words(self.name)
        return bool(_ID.fullmatch(key) or "id" in said) and not _OF_GROUPS.fullmatch(key)

    @property
    def is_identifier(self) -> bool:
        """Whether the column is an id of any kind: by its name, or because it numbers the rows."""
        counts = (
            self.numbers is not None
            and len(self.numbers) > 2
            and (np.diff(self.numbers) == 1).all()
        )
        return bool(counts or self.is_named_like_an_id or words.key(self.name).endswith("id"))

    @property
    def is_named_like_a_weight(self) -> bool:
        is_of_bodies = {"kg", "lb", "body", "birth"} & set(words.words(self.name))
        return bool(_WEIGHT.search(words.key(self.name))) and not is_of_bodies

    @property
    def is_named_like_a_count(self) -> bool:
        return any(map(_COUNT.fullmatch, words.keys(self.name)))

    @property
    def is_positive(self) -> bool:
        """Whether the values could be weights or counts: not negative, flags or calendar years."""
        values = self.numbers
        if values is None or np.nanmin(values) < 0 or set(values[~np.isnan(values)]) <= {0, 1}:
            return False
        is_year = self.is_whole and np.nanmin(values) > 1850 and np.nanmax(values) < 2150
        return not (is_year and not self.is_named_like_a_count)

    @property
    def is_normalised(self) -> bool:
        """Whether the values have fractions and average about 1, as weights often do."""
        return (
            self.numbers is not None
            and not self.is_whole
            and bool(abs(np.nanmean(self.numbers) - 1) < 0.15)
        )

    @property
    def has_two_levels(self) -> bool:
        """Whether the column has two levels, apart from a few rows such as `not stated`."""
        counts = np.sort(np.bincount(self.codes))[::-1]
        is_mostly_two = 1 < len(self.levels) < 5 and counts[2:].sum() <= min(
            0.15 * counts.sum(), counts[1] / 2
        )
        return self.repeats and (len(self.levels) == 2 or is_mostly_two)

    @property
    def is_whole(self) -> bool:
        return self.numbers is not None and not (self.numbers % 1 > 0).any()


def unused_in(sheet: Sheet, decimal: str | None) -> list[Unused]:
    """The sheet's named columns that have not been used for anything so far."""
    return [
        Unused(sheet, position, decimal)
        for position, heading in enumerate(sheet.headings)
        if heading.name and heading.account.role in (NOT_USED, BOOKKEEPING)
    ]


def are_distinct(sheet: Sheet, positions: list[int]) -> bool:
    """Whether no two rows agree in all these columns, as in a table of counts."""
    codes = np.column_stack([CodedLabels.of(sheet.columns[n][:SAMPLE]).codes for n in positions])
    return len(np.unique(codes, axis=0)) == len(codes)


def warn_of_other_bands(sheet: Sheet, position: int, name: str, decimal: str | None) -> None:
    """Warn if a column of ages seems only to number the age groups in an unused column."""
    if (numbers := Unused(sheet, position, decimal).numbers) is None:
        return
    for each in unused_in(sheet, decimal):
        bands = [band_of(text, AGE) for text in each.texts[:200]]
        ranges = [band for band in bands if band and band.form == "range" and band.high < 200]
        if all(bands) and len(ranges) > max(len(bands) / 2, 1):
            pairs = zip(each.codes[:200], numbers, strict=False)
            within = [(b := bands[code]) and b.low <= n <= b.high for code, n in pairs]
            if sum(map(bool, within)) < len(within) / 2 and np.nanmax(numbers) <= len(bands) + 2:
                used = sheet.headings[position].name
                fix = f"If `{used}` only numbers them, add `columns: {{{name}: {{}}}}`."
                warn_of([each], f", though its bands do not fit `{used}`", fix)


def warn_of(columns: list[Unused], reason: str, fix: str) -> None:
    """Give one warning that these columns are not used. `{}` in `fix` becomes the first's name."""
    if not columns:
        return
    names = [each.name for each in columns]
    subject = (
        f"the column `{names[0]}` is"
        if len(names) == 1
        else f"the columns {listed([f'`{n}`' for n in names])} are"
    )
    passed_over = names[0] if len(names) == 1 else f"[{listed(names)}]"
    warn(
        f"{columns[0].sheet.place}: {subject} not used{reason}. {fix.replace('{}', names[0])} "
        f"Otherwise add `ignore: {passed_over}`."
    )
