"""Choosing a sheet's rows and columns, by the keys `rows`, `skip` and `ignore`."""

from __future__ import annotations

import fnmatch
from collections.abc import Collection

import numpy as np
import pyarrow.compute as pc

from ..errors import InputError, suggest
from ..model.lookups import Mask
from . import words
from .bands import band_of
from .columns import find_column, labels_in, no_column, plain_number
from .file_options import FileOptions
from .headers import Heading
from .sheets import Sheet
from .spelling import alike, is_called, is_synonym

_MOST_RECORDED = 50


def fitting(labels: Collection[str], pattern: str) -> set[str]:
    """The labels that one pattern under `rows` or `skip` selects.

    A pattern with `*` is a wildcard. Otherwise the first of these that finds any is used: the same
    label, the bands within the pattern's band, or a label that has the pattern as a part.
    """
    if "*" in pattern and pattern not in labels:
        glob = words.fold(pattern).replace("[", "[[]")
        return {text for text in labels if fnmatch.fnmatchcase(words.fold(text), glob)}
    names = next((group for group in words.SYNONYMS if is_synonym(pattern, group)), frozenset())
    outer = band_of(pattern)

    def is_same(text: str) -> bool:
        if outer and band_of(text):
            return plain_number(text) == plain_number(pattern)
        return alike(text, pattern) or is_synonym(words.without_footnote(text), names)

    def is_within(text: str) -> bool:
        inner = band_of(text)
        return bool(inner and outer and outer.low <= inner.low and inner.high <= outer.high)

    def is_part(text: str) -> bool:
        places = names or frozenset({"canada"} & {words.key(pattern)})
        is_place = any(is_synonym(part, places) for part in words.parts(text))
        return not (outer and band_of(text)) and (is_called(text, pattern) or is_place)

    for test in (is_same, is_within):
        if found := set(filter(test, labels)):
            return found
    found = set(filter(is_part, labels))
    if len(rivals := sorted({words.key(text): text.strip() for text in found}.values())) > 1:
        raise InputError(
            f"`{pattern}` could be `{rivals[0]}` or `{rivals[1]}`. Write each that you mean in "
            f"full, or `{pattern}*` for all of them."
        )
    return found


def select(sheet: Sheet, options: FileOptions) -> tuple[Sheet, list[int]]:
    """The sheet after `rows`, `skip` and `ignore`, and the positions of the columns still chosen.

    `rows` and `skip` can also name labels that run across the header. Columns that they leave out
    stay in the sheet, but are not among the positions.
    """
    shown, kept = list(range(len(sheet.headings))), np.ones(len(sheet.lines), bool)
    filters = [(*each, "rows") for each in options.rows.items()]
    for name, patterns, key in [*filters, *((*each, "skip") for each in options.skip.items())]:
        column = find_column(sheet, name, options)
        if column is None and not sheet.headings[0].name and words.roles(name):
            # Labels down the side often have no heading.
            side = pc.unique(sheet.columns[0]).to_pylist()
            if not _across(sheet, name, patterns) and fitting(side, patterns[0]):
                column = 0
        try:
            if column is None:
                shown = _select_across(sheet, shown, name, patterns, key)
            else:
                kept &= _rows_with(sheet, column, name, patterns, options, key) == (key == "rows")
        except InputError as error:
            raise InputError(error.message, sheet.place) from None
    if not kept.any():
        raise InputError("`rows` and `skip` together leave no row.", sheet.place)
    if not kept.all():
        sheet.record.left_out.append(
            f"`rows` and `skip` leave {kept.sum():,} of {len(kept):,} rows"
        )
    ignored = _ignored(sheet, options.ignore)
    shown = [n - sum(each < n for each in ignored) for n in shown if n not in ignored]
    return sheet.keeping(kept).without(ignored), shown


def _rows_with(
    sheet: Sheet, column: int, name: str, patterns: list[str], options: FileOptions, key: str
) -> Mask:
    labels = labels_in(sheet, column, options.labels.get(name, {}))
    codes = sheet.headings[column].codes
    spellings = [
        {text, meant, codes.get(text, text)}
        for text, meant in zip(labels.in_file, labels.texts, strict=True)
    ]
    chosen = np.zeros(len(spellings), bool)
    for pattern in patterns:
        if not (found := fitting(set().union(*spellings), pattern)):
            hint = suggest(pattern, {text.strip() for text in labels.in_file})
            raise InputError(f"no row has `{pattern}` as its `{name}`. {hint}")
        chosen |= [not found.isdisjoint(each) for each in spellings]
        for text in sorted(found)[:_MOST_RECORDED]:
            sheet.record.match(name, text, pattern, f"by `{key}`")
    sheet.use(column, f"chooses rows, by `{key}`")
    return chosen[labels.codes]


def _ignored(sheet: Sheet, patterns: list[str]) -> list[int]:
    globs = [words.fold(pattern).replace("[", "[[]") for pattern in patterns]
    found = []
    for position, heading in enumerate(sheet.headings):
        if any(fnmatch.fnmatchcase(words.fold(t), g) for t in heading.texts for g in globs):
            sheet.use(position, "passed over, by `ignore`")
            found.append(position)
    if len(found) == len(sheet.headings):
        raise InputError("`ignore` leaves no column.", sheet.place)
    return found


def _labels_over(heading: Heading, name: str) -> list[str]:
    titled = [text for title, text in heading.facets if _is_title(title, name)]
    return titled or [text for _, text in heading.facets if words.roles(name)]


def _across(sheet: Sheet, name: str, patterns: list[str]) -> list[int]:
    """The columns whose heading has one of the `patterns` as its label for the dimension `name`."""
    over = [_labels_over(heading, name) for heading in sheet.headings]
    labels = {text for texts in over for text in texts}
    meant = {text for pattern in patterns for text in fitting(labels, pattern)}
    return [n for n, texts in enumerate(over) if not meant.isdisjoint(texts)]


def _select_across(
    sheet: Sheet, shown: list[int], name: str, patterns: list[str], key: str
) -> list[int]:
    if found := set(_across(sheet, name, patterns)).intersection(shown):
        for position in (n for n in shown if (n in found) != (key == "rows")):
            sheet.use(position, f"left out, by `{key}`")
        return [n for n in shown if (n in found) == (key == "rows")]
    titles = {title for heading in sheet.headings for title, _ in heading.facets}
    if not any(_is_title(title, name) for title in titles) and "year" not in words.roles(name):
        raise no_column(sheet, name)
    hint = suggest(patterns[0], {text for h in sheet.headings for text in _labels_over(h, name)})
    raise InputError(f"no row or column has `{patterns[0]}` as its `{name}`. {hint}")


def _is_title(title: str, name: str) -> bool:
    return is_called(title, name) or bool(words.roles(name) & words.roles(title))
