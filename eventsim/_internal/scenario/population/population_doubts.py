"""Warning of anything unused in a starting population's file that could change the results."""

from __future__ import annotations

import difflib
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...datafiles import words
from ...datafiles.file_options import FileOptions
from ...datafiles.labels import Flag, OtherNames, level_in_file
from ...datafiles.remarks import speaks_of_a_scale, warn_of_definitions, warn_of_remark
from ...datafiles.sheets import Sheet
from ...datafiles.unused import (
    SAMPLE,
    Unused,
    are_distinct,
    unused_in,
    warn_of,
    warn_of_other_bands,
)
from ...model.categories import Categories
from ...model.lookups import Floats

_OF_WAVES = re.compile("wave|round|cycle|scenario|variant|imput|implicate|(survey|census|ref)year")
_OF_LEAVING = re.compile(r"death|dead|died|dece[as]|alive|vital|emigra|exit|^dod$")


@dataclass
class Doubts:
    """The checks on a starting population's unused columns and notes, which `warn` runs.

    `found` has the position of each column in use, and `states` has the levels of each state.
    """

    sheet: Sheet
    keys: FileOptions
    found: Mapping[str, int]
    states: Mapping[str, type[Categories] | None]
    others: OtherNames
    weights: Floats

    def warn(self) -> None:
        sheet, keys = self.sheet, self.keys
        unused = [each for each in unused_in(sheet, keys.decimal) if not self._may_be_a_state(each)]
        if "weight" not in self.found:
            self._warn_of_weights(unused)
        elif speaks_of_a_scale(heading := sheet.headings[self.found["weight"]].name, keys):
            problem = "but the weights are read as printed. To scale the tables, give `population`."
            warn_of_remark(sheet, heading, problem)
        for each in unused:
            self._warn_of_rows_that_differ(each)
        self._warn_of_repeated_people(unused)
        if "age" in self.found and "age" not in keys.columns:
            warn_of_other_bands(sheet, self.found["age"], "age", keys.decimal)
        names = [sheet.headings[position].name for position in self.found.values()]
        warn_of_definitions(sheet, keys, [*names, *self.found, *self.states])

    def _may_be_a_state(self, column: Unused) -> bool:
        unset = [name for name in self.states if name not in self.found]
        close = difflib.get_close_matches(words.fold(column.name), unset, 1, 0.8)
        close += [name for name in unset if name in words.words(column.name)]
        worded = [text for text in column.levels if not text.isdigit()]
        for name in unset if worded else ():
            if (levels := self.states[name]) and levels is not Flag:
                found = (level_in_file(text, levels, self.others) for text in worded)
                close += [name] * (None not in found)
        reason = ""
        is_yes_or_no = bool(worded) and all(
            len(t) > 1 and words.fold(t) in words.FLAGS for t in worded
        )
        if not close and "sex" in unset and column.has_two_levels and not is_yes_or_no:
            close, reason = ["sex"], ", though it has two levels and no column gives `sex`"
        if close:
            codes = "" if worded or not self.states[close[0]] else ", and `labels` for any codes"
            fix = f"If it is `{close[0]}`, add `columns: {{{close[0]}: {{}}}}`{codes}."
            warn_of([column], reason, fix)
        return bool(close)

    def _warn_of_weights(self, unused: list[Unused]) -> None:
        positive = [each for each in unused if each.is_positive and not each.is_identifier]
        named = [each for each in unused if each.is_named_like_a_weight]
        named += [each for each in positive if each.is_named_like_a_count]
        is_table = are_distinct(self.sheet, list(self.found.values()))
        # Small whole numbers are mostly codes, unless each row is a cell of a table.
        amounts = [
            each
            for each in positive
            if not words.roles(each.name)
            and {"kg", "lb", "cm"}.isdisjoint(words.words(each.name))
            and (is_table or not each.is_whole or any(len(text) > 1 for text in each.levels))
        ]
        fix = "If `{}` is a weight or a count of people, add `columns: {weight: {}}`."
        warn_of(named or amounts, ", and so every row stands for one person", fix)

    def _warn_of_rows_that_differ(self, column: Unused) -> None:
        """Warn if an unused column shows that the rows should not all be read alike.

        Rows may have ages in other units, or be of several years, totals, or people who have died.
        """
        key, count = words.key(column.name), len(column.levels)
        if column.units_of_time - {"years"}:
            warn_of([column], ", and every age is read in one unit", "Give all the ages in years.")
        elif _OF_LEAVING.search(key) and count and len(column.texts) > 1:
            fix = "To leave out those who are gone by the start, choose `rows` by it."
            warn_of([column], ", and everyone is taken to be alive at the start", fix)
        elif count < 2 or not column.repeats:
            return
        elif total := self._total_in(column):
            fix = f"To leave those rows out, add `skip: {{{{}}: {total}}}`."
            warn_of([column], f", though `{total}` seems to be a total of the other rows", fix)
        elif "year" in words.roles(column.name) or _OF_WAVES.search(key):
            fix = f"To choose one, add `rows: {{{{}}: {column.levels[-1]}}}`."
            warn_of([column], f", and the rows of its {count} values are added together", fix)

    def _total_in(self, column: Unused) -> str | None:
        """The column's label, if any, whose rows seem to be the totals of the other rows.

        Such a label says that it is a total, or its rows have half of all the weight.
        """
        for text in column.levels:
            is_named_total = re.match(r"(?i)(grand )?tota(l|ux)$|all\b|canada$", text)
            if is_named_total and self._repeat_others(column, text):
                return text
        sums = np.bincount(column.codes, self.weights[:SAMPLE])
        is_half = len(sums) > 2 and np.isclose(2 * sums.max(), sums.sum(), rtol=0.002)
        text = column.texts[sums.argmax()].strip()
        return text if is_half and self._repeat_others(column, text) else None

    def _repeat_others(self, column: Unused, text: str) -> bool:
        """Whether each row with this label has the same age and states as a row without it."""
        labels = [position for name, position in self.found.items() if name != "weight"]
        own = np.array([each.strip() == text for each in column.texts])[column.codes]
        codes = np.column_stack([Unused(self.sheet, n, None).codes for n in labels])
        cells = np.unique(codes, axis=0, return_inverse=True)[1].ravel()
        return bool(len(set(cells[own])) == own.sum() and np.isin(cells[own], cells[~own]).all())

    def _warn_of_repeated_people(self, unused: list[Unused]) -> None:
        ids = [each for each in unused if each.is_identifier]
        of_people = [each for each in ids if each.is_named_like_an_id]
        if of_people and not are_distinct(self.sheet, [each.position for each in ids]):
            fix = "If a person has several rows, choose one with `rows`."
            warn_of(of_people[:1], ", but it repeats, and each row counts as a person", fix)
