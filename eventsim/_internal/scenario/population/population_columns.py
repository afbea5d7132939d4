"""Finding the columns of a starting population's file that give age, weight and each state."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np

from ...datafiles import words
from ...datafiles.columns import find_column, indicated
from ...datafiles.file_options import FileOptions
from ...datafiles.labels import Flag, OtherNames
from ...datafiles.sheets import Sheet
from ...datafiles.unused import Unused, are_distinct, unused_in, warn_of
from ...errors import InputError, warn
from ...model.categories import Categories

_USUAL_NAMES = {
    "weight": ("wgt", "wt", "wght", "weights", "poids"),
    "born": ("birth_year", "year_of_birth", "birth_date", "date_of_birth", "dob"),
}
_OF_BODIES = re.compile("height.*|ht(cm)?|bmi|taille|waist.*|stature")
_LARGEST_HOUSEHOLD = 15
_HEAVIEST = 500
"""The limit, in pounds, below which a column's values could all be body weights."""


class PopulationColumns:
    """The search for a starting population's columns, which is done on making one.

    `found` has the position of the column for each of `age`, `born`, `weight` and the states that
    the file gives.
    """

    def __init__(
        self,
        sheet: Sheet,
        keys: FileOptions,
        states: Mapping[str, type[Categories] | None],
        others: OtherNames,
    ) -> None:
        self._sheet, self._keys, self._states, self._others = sheet, keys, states, others
        self.found: dict[str, int] = {}
        self._names = ["age", "born", "weight", *states]
        self._find_by_name()
        self._find_flags()
        if "weight" not in keys.columns:
            self._settle_weights()

    def _take(self, name: str, position: int) -> None:
        self.found[name] = position
        self._sheet.use(position, name)

    def _unused(self) -> list[Unused]:
        return unused_in(self._sheet, self._keys.decimal)

    def _find_by_name(self) -> None:
        sheet, keys = self._sheet, self._keys
        headed = {key for name in sheet.names for key in words.keys(name)}
        # Names that the scenario gives, then the states' own, come before mere synonyms.
        for name in sorted(
            self._names, key=lambda n: (n not in keys.columns, words.key(n) not in headed)
        ):
            for alias in (name, *_USUAL_NAMES.get(name, ())):
                column = find_column(sheet, alias, keys, self.found.values())
                if column is not None and name not in self.found:
                    self._take(name, column)

    def _find_flags(self) -> None:
        for name, levels in self._states.items():
            for each in self._unused() if levels and levels is not Flag else ():
                if levels and name not in self.found:
                    texts = indicated(self._sheet, each.position, name, levels, self._others)
                    if texts is not None:
                        self._sheet.columns[each.position] = texts
                        self._take(name, each.position)

    def _settle_weights(self) -> None:
        sheet, unused = self._sheet, self._unused()
        if "weight" not in self.found:
            self._take_counts(unused)
            return
        own = Unused(sheet, self.found["weight"], self._keys.decimal)
        rivals = [each for each in unused if each.is_named_like_a_weight and each.is_positive]
        is_of_bodies = (
            any(_OF_BODIES.fullmatch(key) for name in sheet.names for key in words.keys(name))
            and words.key(own.name) in ("weight", "poids")
            and own.numbers is not None
            and 20 < np.nanmedian(own.numbers) <= np.nanmax(own.numbers) < _HEAVIEST
        )
        if is_of_bodies and len(rivals) == 1:
            sheet.use(own.position, "not used (body weight)")
            sheet.record.notes.append(
                f"the weights are `{rivals[0].name}`, as `{own.name}` is body weight"
            )
            self._take("weight", rivals[0].position)
            return
        if others := [e.name for e in unused if words.key(e.name) in _USUAL_NAMES["weight"]]:
            both = f"both `{own.name}` and `{others[0]}` could be the weights"
            raise InputError(f"{both}. Choose one, as in `weight: {others[0]}`.", sheet.place)
        counts = [each for each in unused if each.is_named_like_a_count and each.is_positive]
        fix = f"If it has the weights, add `weight: {{}}`, or `weight: {own.name}` to keep those."
        warn_of([*rivals, *counts], f", and the weights are from `{own.name}`", fix)
        if is_of_bodies and not rivals:
            warn(
                f"{sheet.place}: `{own.name}` is used for the number of people that a row stands "
                f"for, but may be body weight. Add `weight: {own.name}` or `ignore: {own.name}`."
            )

    def _take_counts(self, unused: list[Unused]) -> None:
        """Take a column of counts as the weights, if the file is a table of counts.

        Such a table has one row for each combination of its labels, and no ids.
        """
        numeric = [each for each in unused if each.numbers is not None]
        labels = [*self.found.values(), *(each.position for each in unused if each not in numeric)]
        if len(numeric) != 1 or not self.found or any(each.is_identifier for each in unused):
            return
        if (
            numeric[0].is_named_like_a_count
            and numeric[0].is_positive
            and np.nanmedian(np.asarray(numeric[0].numbers)) > _LARGEST_HOUSEHOLD
            and are_distinct(self._sheet, labels)
        ):
            self._sheet.record.notes.append(
                f"each row stands for the number of people in `{numeric[0].name}`"
            )
            self._take("weight", numeric[0].position)
