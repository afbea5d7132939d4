"""Choosing a sheet's columns of values. Their headings may hold labels, as `mx_female` does."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
import pyarrow.compute as pc

from ..errors import InputError, suggest, warn
from ..model.categories import YEAR, Axis
from . import words
from .bands import band_of, not_a_band
from .file_options import CellOptions
from .labels import level_in_file
from .numbers import looks_like_number
from .sheets import Sheet
from .spelling import is_called
from .wanted import Wanted

LIFE_TABLE = ("px", "lx", "Lx", "Tx", "ex")
"""The life table functions, besides `mx` and `qx`, whose column the key `columns` can name."""
_BY_SURVIVAL, _UNRECOGNISED = 6, 9


@dataclass
class ValueColumn:
    """A column that may hold the values, with what its heading says."""

    position: int
    labels: dict[str, str]
    """The label that the heading gives to each dimension that runs across the sheet."""
    about: list[str]
    """The rest of the heading's texts, such as `mx` in `mx_female`."""
    function: str | None = None
    """The life table function, such as `qx` or `ex`, that the column holds, if any."""


def value_columns(
    sheet: Sheet, free: Sequence[int], across: Sequence[str], wanted: Wanted, options: CellOptions
) -> list[ValueColumn]:
    """The columns that hold the values, chosen from those at the positions in `free`.

    `across` names the dimensions that have no column of labels, and so are looked for in the
    headings and titles.
    """
    columns = [_read_heading(sheet, n, across, wanted, options) for n in free]
    if options.column:
        columns = _named(sheet, columns, options.column)
    else:
        columns = [each for each in columns if _may_hold_values(sheet, each, wanted)]
    found = [name for name in across if any(name in each.labels for each in columns)]
    for name in (name for name in across if name not in found):
        if label := _from_titles(sheet, name, wanted):
            sheet.record.notes.append(f"{name} is {label}, by the title")
            for each in columns:
                each.labels[name] = label
        elif name not in wanted.only:
            raise _absent(sheet, name)
    labelled = [each for each in columns if each.labels.keys() >= set(found)]
    if not labelled:
        raise InputError(f"there is no column of values among {_listed(sheet.names)}.", sheet.place)
    chosen = labelled if len(options.column) > 1 else _choose(sheet, labelled, wanted)
    for each in columns if _rank(chosen[0], wanted) == _UNRECOGNISED and not options.column else ():
        if _rank(each, wanted) < _BY_SURVIVAL:
            name, taken = (sheet.headings[e.position].name for e in (each, chosen[0]))
            warn(
                f"{sheet.place}: the values are taken from `{taken}`, and the column `{name}` is "
                f"not used. Choose it with `column: {name}`, or add `ignore: {name}`."
            )
    for name in (name for name in found if isinstance(wanted.dimensions[name], Axis)):
        for each in columns:
            text = sheet.headings[each.position].name
            beside = each.position > chosen[0].position or len(text) < 3
            named = options.column or (chosen[0].about[:1] and not re.search(r"\d", text))
            if name not in each.labels and beside and not named and not words.is_summary(text):
                raise InputError(
                    f"{not_a_band(text, name)} Or choose the columns with `rows`.", sheet.place
                )
    return chosen


def _absent(sheet: Sheet, name: str) -> InputError:
    hint = suggest(name, sheet.names)
    hint = hint if hint.startswith("Did") else f"The columns are {_listed(sheet.names)}."
    return InputError(
        f"there is no column `{name}`. {hint} Say which it is with `columns: {{{name}: ...}}`, or "
        f"use the same values throughout with `same_for: {name}`.",
        sheet.place,
    )


def _listed(names: Sequence[str]) -> str:
    return ", ".join(f"`{name[:60]}`" for name in names[:25]) + ", ..." * (len(names) > 25)


def _read_heading(
    sheet: Sheet, position: int, across: Sequence[str], wanted: Wanted, options: CellOptions
) -> ValueColumn:
    heading = sheet.headings[position]
    facets, labels = list(heading.facets or [("", heading.name)]), {}
    for name in across:
        meanings = {words.fold(code): text for code, text in options.labels.get(name, {}).items()}
        for number, (title, text) in enumerate(facets):
            # Only a column's own name is searched for a label: other headings are often prose.
            splits = _splits(text) if text == heading.name else [(text, "")]
            splits = [(meanings.get(words.fold(label), label), rest) for label, rest in splits]
            if found := next((s for s in splits if _is_label(*s, title, name, wanted)), None):
                labels[name], facets[number] = found[0], (title, found[1])
                break
    about = [text for _, text in facets if text]
    stated = (
        f
        for f in LIFE_TABLE
        if f in options.columns.keys() - wanted.dimensions.keys()
        and options.columns[f] in (*about, heading.name)
    )
    function = next(filter(None, chain(stated, map(words.life_table_function, about))), None)
    return ValueColumn(position, labels, about, function if wanted.hazard else None)


def _splits(text: str) -> list[tuple[str, str]]:
    """Each way to split a heading into a label and the rest, with the longest label first."""
    if re.fullmatch("n?[a-z]x", words.key(text)) and not re.search("[_.]", text):
        # An actuary's M(x) is not about males.
        return [] if "(" in text else [(text, "")]
    cuts = words.BOUNDARY.finditer(text)
    halves = [(text[: cut.start()], text[cut.end() :]) for cut in cuts]
    splits = [(text, ""), *halves, *(pair[::-1] for pair in halves)]
    # `Female (mx)` is a label as it stands, but its aside must not be lost.
    return sorted(splits, key=lambda pair: ("(" in pair[0], -len(pair[0])))


def _is_label(label: str, rest: str, title: str, name: str, wanted: Wanted) -> bool:
    dimension = wanted.dimensions[name]
    if not isinstance(dimension, Axis):
        is_level = level_in_file(label, dimension, wanted.others) is not None
        return is_level and not (rest and label.isdigit())
    band = band_of(label, dimension)
    if band is None or re.search(r"\d", rest) or words.unit_of(f"{rest} {label}"):
        return False
    if words.key(name) in words.keys(title) or words.roles(name) & words.roles(title):
        return True
    is_year = 1500 < band.low < 2500 or 1500 < band.high < 2500
    return not words.roles(title) and is_year == (dimension == YEAR)


def _named(sheet: Sheet, columns: list[ValueColumn], names: Sequence[str]) -> list[ValueColumn]:
    chosen: dict[int, ValueColumn] = {}
    for name in names:
        texts = {c.position: [*sheet.headings[c.position].texts, *c.about] for c in columns}
        # Life tables have both `lx` and `Lx`, so the very spelling comes first.
        found = [c for c in columns if name in texts[c.position]] or [
            c for c in columns if any(is_called(text, name) for text in texts[c.position])
        ]
        if not found:
            hint = suggest(name, {text for each in texts.values() for text in each})
            raise InputError(f"there is no column of values `{name}`. {hint}", sheet.place)
        chosen |= {each.position: each for each in found}
    return list(chosen.values())


def _may_hold_values(sheet: Sheet, column: ValueColumn, wanted: Wanted) -> bool:
    name = sheet.headings[column.position].name
    if not name and _has_no_digit(sheet, column) and not wanted.levels:
        # Flags of quality stand under the heading that spans their values.
        return False
    if column.labels or _rank(column, wanted) < _UNRECOGNISED:
        return True
    if words.is_bookkeeping(name) or words.roles(name):
        return False
    sample = sheet.columns[column.position][:200].to_pylist()
    if levels := wanted.levels:
        return any(level_in_file(cell, levels, wanted.others) is not None for cell in sample)
    return any(map(looks_like_number, sample))


def _has_no_digit(sheet: Sheet, column: ValueColumn) -> bool:
    return not pc.any(pc.match_substring_regex(sheet.columns[column.position], r"\d")).as_py()


def names_values(sheet: Sheet, position: int, wanted: Wanted, options: CellOptions) -> bool:
    """Whether a column's heading says that it holds the values."""
    return _rank(_read_heading(sheet, position, [], wanted, options), wanted) < _UNRECOGNISED


def _rank(column: ValueColumn, wanted: Wanted) -> int:
    """How plainly a column's heading says that it holds the wanted values. Lower is plainer."""
    if wanted.function:
        return 0 if column.function == wanted.function else _UNRECOGNISED
    ranks = [{"px": _BY_SURVIVAL, "lx": _BY_SURVIVAL + 1}.get(column.function or "", _UNRECOGNISED)]
    for text in column.about:
        is_plain = words.life_table_column(text) or words.is_plain_name(text)
        if wanted.hazard and is_plain and (kind := words.kind_of(text)):
            unasked = (kind == "rate") != (wanted.kind in (None, "rate"))
            ranks.append(1 + 2 * (words.life_table_column(text) is None) + unasked)
        if words.key(text) in words.VALUE_NAMES:
            ranks.append(5)
        if words.key(text) in map(words.key, wanted.aliases):
            ranks.append(3)
    return min(ranks)


def _choose(sheet: Sheet, columns: list[ValueColumn], wanted: Wanted) -> list[ValueColumn]:
    groups: dict[tuple[str, ...], list[ValueColumn]] = {}
    for each in columns:
        if each.function != "mx" or not _is_commutation(sheet, each):
            groups.setdefault((each.function or "", *map(words.key, each.about)), []).append(each)
    best = min(_rank(group[0], wanted) for group in groups.values())
    first, *rivals = (group for group in groups.values() if _rank(group[0], wanted) == best)
    if first[0].function == "mx" and _may_have_commutations(sheet):
        rivals += [each for each in groups.values() if each[0].function == "qx"]
    if not rivals:
        return first
    abouts = [group[0].about for group in (first, *rivals)]
    shared = set.intersection(*map(set, abouts))
    choices = list(dict.fromkeys(text for about in abouts for text in about if text not in shared))
    raise InputError(
        f"several columns could be `{wanted.name}`: {_listed(choices)}. Choose one with `column`, "
        f"as in `column: {choices[0] if choices else '...'}`.",
        sheet.place,
    )


def _may_have_commutations(sheet: Sheet) -> bool:
    """Whether the sheet has Dx, Nx and qx, so that Mx may be an actuary's commutation column.

    A demographer's Mx is a death rate.
    """
    symbols = {re.sub(r"[\W_]", "", name) for name in sheet.names}
    return {"Dx", "Nx", "Mx"} <= symbols and not symbols.isdisjoint(("qx", "Qx"))


def _is_commutation(sheet: Sheet, column: ValueColumn) -> bool:
    """Whether a column is a commutation column: a sum over later ages, so large and falling."""
    if not _may_have_commutations(sheet):
        return False
    first = sheet.parse(sheet.columns[column.position][:3], ".").values
    return bool(first[0] > 100 and (np.diff(first) < 0).all() and first[-1] > first[0] / 2)


def _from_titles(sheet: Sheet, name: str, wanted: Wanted) -> str | None:
    """The one level of a dimension that the titles name, as in `Canada, Life tables, Females`."""
    dimension = wanted.dimensions[name]
    if isinstance(dimension, Axis):
        return None
    found = [word for title in sheet.titles for word in words.words(title) if len(word) > 2]
    known = [word for word in found if any(word in group for group in words.SYNONYMS)]
    levels = {level_in_file(word, dimension, wanted.others) for word in known if word.isalpha()}
    levels.discard(None)
    return dimension(levels.pop() or 0).label if len(levels) == 1 else None
