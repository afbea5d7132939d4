"""Undoing layouts that are made for print: blank repeated labels, sections, side-by-side blocks."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..model.categories import YEAR
from ..model.lookups import Mask
from . import words
from .bands import band_of
from .headers import Heading, Vocabulary
from .sheets import CodedLabels, Sheet


def filled_down(sheet: Sheet) -> Sheet:
    """The sheet with blank labels filled in from above, as pivot tables and merged cells need."""
    columns = list(sheet.columns)
    for position in (n for n, heading in enumerate(sheet.headings[:-2]) if heading.name):
        given = _given(columns[position])
        if not given[0] or given.mean() > 0.5 or not (np.diff(np.flatnonzero(given)) > 1).all():
            break
        columns[position] = columns[position].filter(given).take(np.cumsum(given) - 1)
        name = sheet.headings[position].name
        sheet.record.notes.append(f"an empty `{name}` repeats the one above")
    return replace(sheet, columns=columns)


def _given(column: pa.Array) -> Mask:
    return np.asarray(pc.not_equal(column, ""))


def with_sections(sheet: Sheet, known: Vocabulary) -> Sheet:
    """The sheet with its section headings turned into a column.

    A section heading is a year or a level that stands alone on a row, and holds for the rows below.
    """
    first, *rest = sheet.columns
    alone = ~np.any([np.zeros(len(first), bool), *map(_given, rest)], axis=0)
    if not alone[0] or alone.all():
        return sheet
    labels = CodedLabels.of(first)
    is_year, is_level = labels.where(_is_year), labels.where(known.is_level)
    is_group = is_level | labels.where(words.is_summary)
    heads = alone & (is_year if is_year[0] else is_group)
    if not heads[0] or (is_year if is_year[0] else is_level)[~alone].any():
        return sheet
    name = "year" if is_year[0] else "section"
    sheet.record.notes.append(f"a {name} alone on a row holds for the rows below it")
    column = first.filter(heads).take(np.cumsum(heads) - 1)
    wider = replace(
        sheet, headings=[*sheet.headings, Heading(name)], columns=[*sheet.columns, column]
    )
    return wider.keeping(~heads)


def _is_year(text: str) -> bool:
    band = band_of(text, YEAR)
    return band is not None and 1500 < band.low < 2500


def without_blocks(sheet: Sheet) -> Sheet:
    """The sheet with any side-by-side blocks of columns joined into one table.

    Blocks that continue the ages or years are stacked. Where blocks repeat the same column of ages
    or years, the copies are dropped.
    """
    axis = next((h.name for h in sheet.headings if words.roles(h.name) & {"age", "year"}), None)
    starts = [n for n, heading in enumerate(sheet.headings) if heading.name == axis]
    blocks = [
        [n for n in range(*ends) if sheet.headings[n].name]
        for ends in pairwise([*starts, len(sheet.headings)])
    ]
    headed = {tuple(frozenset(sheet.headings[n].texts) for n in block) for block in blocks}
    continues = not all(sheet.columns[n].equals(sheet.columns[starts[0]]) for n in starts)
    if continues and len(headed) == 1 and not any(h.name for h in sheet.headings[: starts[0]]):
        sheet.record.notes.append(f"{len(blocks)} blocks side by side continue each other")
        columns = [
            pa.concat_arrays([sheet.columns[n] for n in same]) for same in zip(*blocks, strict=True)
        ]
        headings = [sheet.headings[n] for n in blocks[0]]
        stacked = replace(
            sheet, headings=headings, columns=columns, lines=np.tile(sheet.lines, len(blocks))
        )
        return stacked.keeping(np.any(list(map(_given, columns)), axis=0))
    first: dict[str, pa.Array] = {}
    repeats = []
    for position, (heading, column) in enumerate(zip(sheet.headings, sheet.columns, strict=True)):
        earlier = first.setdefault(heading.name, column)
        if earlier is not column and words.roles(heading.name) & {"age", "year"}:
            repeats += [position] * earlier.equals(column)
    return sheet.without(repeats)
