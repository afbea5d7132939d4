"""Labelling the values of a Modgen or OpenM++ file that has no labels, or only numeric ids."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...datafiles import words
from ...datafiles.bands import label_of
from ...datafiles.labels import level_of, not_a_level
from ...datafiles.reading import Reading
from ...datafiles.sheets import CodedLabels
from ...datafiles.spelling import alike
from ...datafiles.value_lists import ValueList
from ...datafiles.wanted import Wanted
from ...errors import InputError, Place, warn
from ...model.categories import AGE, Axis, Categories
from ..schema import Values


@dataclass
class ListLayout:
    """The layout of a bare list of values: the order of its dimensions, and of their labels."""

    keys: Values
    wanted: Wanted
    place: Place

    def _error(self, problem: str) -> InputError:
        return InputError(f"`{self.wanted.name}` {problem}.", self.place)

    def along(self, name: str) -> list[str]:
        """A dimension's labels: its levels in the model's order, or its bands by `breaks`."""
        dimension, breaks = self.wanted.dimensions[name], self.keys.breaks
        if not isinstance(dimension, Axis):
            return [level.label for level in dimension]
        starts = breaks.get(name) if isinstance(breaks, dict) else breaks
        if not starts:
            raise self._error(f"needs `breaks`, to say where each {name} band of its list starts")
        if not all(low < high for low, high in pairwise([*starts, math.inf])):
            raise self._error(f"needs rising breaks, not {starts}")
        return [label_of(*band) for band in pairwise([*starts, math.inf])]

    def labels(self, listed: ValueList, record: Reading) -> list[CodedLabels | None]:
        """Each value's label on each of the parameter's dimensions."""
        order = self._order(listed, record.file)
        sides = {name: self._in_file(name, listed, record) for name in order}
        shape = [len(side) for side in sides.values()]
        if math.prod(shape) != len(listed.texts):
            sizes = " by ".join(f"{len(side)} of {name}" for name, side in sides.items()) or "one"
            raise InputError(
                f"this lists {len(listed.texts):,} values, but `{self.wanted.name}` has {sizes}. "
                "If it has other bands, give them in `breaks`.",
                Place(str(record.path), listed.line),
            )
        theirs = dict(zip(order, listed.dimensions, strict=False))
        record.dimensions = [n + f" (`{theirs.get(n)}`)" * (n in theirs) for n in order]
        if order != [name for name in self.wanted.dimensions if name in order]:
            record.notes.append(f"`{self.wanted.name}` is listed by {', then '.join(order)}")
        codes = np.unravel_index(np.arange(len(listed.texts)), shape) if shape else ()
        found = {
            name: CodedLabels(each, sides[name]) for name, each in zip(order, codes, strict=True)
        }
        return [found.get(name) for name in self.wanted.dimensions]

    def _order(self, listed: ValueList, file: str) -> list[str]:
        """The order of the list's dimensions.

        It is from the key `dimensions`, or else the file's names for them, or else the model.
        """
        names = [name for name in self.wanted.dimensions if name not in self.keys.same_for]
        if self.keys.dimensions or len(listed.dimensions) != len(names):
            return self.keys.dimensions or names
        found: dict[int, str] = {}
        for name in names:
            fitting = [n for n, each in enumerate(listed.dimensions) if self._is_named(name, each)]
            rivals = [
                each
                for each in names
                if fitting and self._is_named(each, listed.dimensions[fitting[0]])
            ]
            if len(fitting) == 1 and rivals == [name]:
                found[fitting[0]] = name
        rest = [name for name in names if name not in found.values()]
        order = [found.get(n) or rest.pop(0) for n in range(len(names))]
        unknown = {each for n, each in enumerate(listed.dimensions) if n not in found}
        if len(unknown) > 1 and not self.wanted.has_openmpp_name:
            warn(
                f"{file}: `[{']['.join(listed.dimensions)}]` is taken to be by "
                f"{', then '.join(order)}. Confirm or change that with `dimensions: "
                f"[{', '.join(order)}]`."
            )
        return order

    def _is_named(self, name: str, theirs: str) -> bool:
        """Whether a file's name such as `AGE_GROUP` or `SEX_STATE` means the dimension `name`."""
        if name in self.keys.columns:
            return alike(self.keys.columns[name], theirs)
        said = words.words(theirs)
        # Modgen's models call the range of all ages LIFE.
        is_age = self.wanted.dimensions[name] == AGE and any(re.match("age|life", w) for w in said)
        has_role = any(words.roles(name) & words.roles(word) for word in said if len(word) > 2)
        return is_age or has_role or set(words.words(name)) <= set(said)

    def _in_file(self, name: str, listed: ValueList, record: Reading) -> list[str]:
        """A dimension's labels in the file's order: by the key `labels`, or else the model's.

        Where the order of levels is only assumed, the record says so.
        """
        dimension, labels = self.wanted.dimensions[name], self.along(name)
        if name in self.keys.labels:
            meanings = self.keys.labels[name]
            if not all(map(str.isdigit, meanings)) or len(meanings) != len(labels):
                example = f"`labels: {{{name}: [{', '.join(labels[:30])}]}}`"
                raise self._error(f"needs each {name} in the file's order, as in {example}")
            labels = [meanings[code] for code in sorted(meanings, key=int)]
        if isinstance(dimension, Axis) or len(labels) < 2:
            return labels
        if unknown := [e for e in labels if level_of(e, dimension, self.wanted.others) is None]:
            raise InputError(not_a_level(unknown[0], name, dimension), self.place)
        if name not in self.keys.labels and dimension not in self.wanted.others:
            record.notes.append(
                f"{name} is taken to be in the order {', '.join(labels)}; `labels` can give another"
            )
            self._check_comments(name, dimension, listed.comments, record.file)
        return labels

    def _check_comments(
        self, name: str, categories: type[Categories], comments: Sequence[str], file: str
    ) -> None:
        said = (word for each in comments for word in words.words(each) if len(word) > 2)
        found = dict.fromkeys(level_of(word, categories, self.wanted.others) for word in said)
        levels = [level for level in found if level is not None]
        if len(levels) == len(categories) and levels != sorted(levels):
            order = ", ".join(categories(level).label for level in levels)
            warn(
                f"{file}: the comments on `{self.wanted.name}` suggest another order of {name} "
                "than the model's, which is used. Give the file's, as in `labels: "
                f"{{{name}: [{order}]}}`."
            )

    def from_ids(self, name: str, ids: CodedLabels, file: str) -> CodedLabels:
        """The labels that the numeric ids of an OpenM++ .id.csv file stand for.

        Levels are numbered from 0. The ids of a range, such as ages, count from 0 or are its own
        numbers.
        """
        labels = self.along(name)
        firsts = [0]
        if len(labels) > 1 and all(label.isdigit() for label in labels[:-1]):
            firsts.insert(0, int(labels[0]))
        numbered = [text.strip() for text in ids.texts if text.strip().isdigit()]
        for first in firsts:
            meanings = {str(number): label for number, label in enumerate(labels, first)}
            if meanings.keys() >= set(numbered):
                return CodedLabels(
                    ids.codes, [meanings.get(t.strip(), t) for t in ids.texts], ids.texts
                )
        low, high = min(map(int, numbered)), max(map(int, numbered))
        raise InputError(
            f"the ids of {name} run from {low} to {high}, but `{self.wanted.name}` has "
            f"{len(labels)} of them, from `{labels[0]}`. If it has other bands, give them in "
            "`breaks`.",
            Place(file),
        )
