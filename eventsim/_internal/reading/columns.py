"""Finding a sheet's columns by name, and choosing its rows."""

from __future__ import annotations

import fnmatch
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial

import numpy as np

from ..errors import InputError, suggest
from . import words
from .bands import band_of
from .headers import Heading
from .options import FileOptions
from .sheets import Labels, Sheet


def find_column(
    sheet: Sheet, name: str, options: FileOptions, taken: Collection[int] = (), role: str = ""
) -> int | None:
    """The column that the scenario gives for `name`, or has that name, or a usual one for it."""
    stated = options.columns.get(name)
    wanted = name if stated is None else stated
    free = {n: heading for n, heading in enumerate(sheet.headings) if n not in taken}
    roles = {role} if role else words.roles(wanted)
    if name == "weight":
        free = {
            n: each for n, each in free.items() if not {"kg", "lb"} & set(words.words(each.name))
        }
    tests: list[Callable[[str], object]] = [
        lambda text: words.fold(text) == words.fold(wanted),
        lambda text: words.key(wanted) in words.keys(text),
        lambda text: stated in (None, name) and roles & words.roles(text),
    ]
    for test in tests:
        found = [n for n, heading in free.items() if heading.name and test(heading.name)]
        if len(found) > 1:
            first, second = (free[n].name for n in found[:2])
            fix = (
                "Rename one." if first == second else f"Choose with `columns: {{{name}: {first}}}`."
            )
            raise InputError(f"both `{first}` and `{second}` could be `{name}`. {fix}", sheet.place)
        if found:
            return found[0]
    # A dimension's own name also asks for labels that run across.
    if stated not in (None, name):
        raise no_column(sheet, stated)
    return None


def no_column(sheet: Sheet, name: str) -> InputError:
    return InputError(f"there is no column `{name}`. {suggest(name, sheet.names)}", sheet.place)


def translated(labels: Labels, meanings: Mapping[str, str]) -> Labels:
    if not meanings:
        return labels
    known = {words.fold(code): meaning for code, meaning in meanings.items()}
    texts = [known.get(words.fold(text).removesuffix(".0"), text) for text in labels.texts]
    return Labels(labels.codes, texts)


def fits(label: str, patterns: Sequence[str]) -> bool:
    """Whether a label is one of `patterns`, under any of its names, or lies within one."""
    return any(_fits(label, pattern) for pattern in patterns)


def _fits(label: str, pattern: str) -> bool:
    if "*" in pattern:
        return fnmatch.fnmatchcase(words.fold(label), words.fold(pattern).replace("[", "[[]"))
    if (inner := band_of(label)) and (outer := band_of(pattern)):
        return outer.low <= inner.low and inner.high <= outer.high
    names = next((group for group in words.SYNONYMS if words.key(pattern) in group), None)
    known = names or {"canada"} & {words.key(pattern)}
    return words.key(pattern) in words.keys(label) or not known.isdisjoint(words.parts(label))


def select(sheet: Sheet, options: FileOptions) -> tuple[Sheet, list[int]]:
    """The rows that `rows` and `skip` leave and, if they speak of headings, the columns."""
    shown, kept = list(range(len(sheet.headings))), np.ones(len(sheet.lines), bool)
    filters = [(*each, True) for each in options.rows.items()]
    for name, patterns, wanted in [*filters, *((*each, False) for each in options.skip.items())]:
        column = find_column(sheet, name, options)
        if column is None:
            shown = _select_across(sheet, shown, name, patterns, wanted)
            continue
        labels = Labels.of(sheet.columns[column])
        meant = translated(labels, options.labels.get(name, {}))
        for pattern in patterns:
            if not any(_fits(text, pattern) for text in (*labels.texts, *meant.texts)):
                hint = suggest(pattern, {text.strip() for text in labels.texts})
                raise InputError(f"no row has `{pattern}` as its `{name}`. {hint}", sheet.place)
        test = partial(fits, patterns=patterns)
        kept &= (labels.where(test) | meant.where(test)) == wanted
    if not kept.any():
        raise InputError("`rows` and `skip` together leave no row.", sheet.place)
    return sheet.keeping(kept), shown


def _select_across(
    sheet: Sheet, shown: list[int], name: str, patterns: list[str], wanted: bool
) -> list[int]:
    def texts(heading: Heading) -> list[str]:
        titled = [text for title, text in heading.facets if _is_called(title, name)]
        return titled or [text for _, text in heading.facets if words.roles(name)]

    found = [n for n in shown if any(fits(text, patterns) for text in texts(sheet.headings[n]))]
    if found:
        return [n for n in shown if (n in found) == wanted]
    titles = {title for heading in sheet.headings for title, _ in heading.facets}
    if not any(_is_called(title, name) for title in titles) and "year" not in words.roles(name):
        raise no_column(sheet, name)
    hint = suggest(patterns[0], {text for heading in sheet.headings for text in texts(heading)})
    raise InputError(f"no row or column has `{patterns[0]}` as its `{name}`. {hint}", sheet.place)


def _is_called(title: str, name: str) -> bool:
    return words.key(name) in words.keys(title) or bool(words.roles(name) & words.roles(title))
