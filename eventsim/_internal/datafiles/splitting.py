"""Splitting bands that differ between groups, so that all groups share the same bands.

For example, men's ages may be 0-49 and 50+ while women's are 0-59 and 60+.
"""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np

from ..errors import Place
from ..model.categories import AGE, DURATION, Axis
from ..model.lookups import Floats
from .bands import band_of, label_of, side_by_side
from .cells import Cells, check_count
from .sheets import CodedLabels
from .wanted import Wanted


def with_common_bands(cells: Cells, wanted: Wanted, *, starts: bool) -> Cells:
    """The cells, with each repeated for every one of the finer bands that all groups can share.

    A probability over a whole band, or an amount in a band, is divided among the finer bands.
    """
    for position, (name, axis) in enumerate(wanted.dimensions.items()):
        if not isinstance(axis, Axis) or wanted.adds_up or cells.function == "lx":
            continue
        if (ends := _own_ends(cells, position, axis, starts=starts)) is None:
            continue
        edges = np.unique(ends)
        first, last = np.searchsorted(edges, ends)
        check_count(int((last - first).sum()), wanted.name, Place(cells.file))
        source = np.repeat(np.arange(len(first)), last - first)
        piece = first[source] + np.arange(len(source)) - np.searchsorted(source, source)
        widths, whole = np.diff(edges)[piece], (ends[1] - ends[0])[source]
        cells = cells.taking(source)
        cells.labels[position] = CodedLabels(piece, [label_of(*band) for band in pairwise(edges)])
        shares = np.where(np.isinf(widths), 1, widths) / np.where(np.isinf(whole), 1, whole)
        spans = next((each for each in (AGE, DURATION) if each in wanted.dimensions.values()), None)
        if cells.kind == "band_probability" and axis == spans:
            sound = (cells.values >= 0) & (cells.values <= 1)
            cells.values[sound] = 1 - (1 - cells.values[sound]) ** shares[sound]
        elif name == wanted.shared_out:
            cells.values *= shares
        cells.is_split = True
        cells.record.notes.append(
            f"the groups have different bands of {name}, which are split to match"
        )
    return cells


def _own_ends(cells: Cells, position: int, axis: Axis, *, starts: bool) -> Floats | None:
    """The low and high ends of each cell's band on one axis, as two rows.

    None unless bands overlap between groups, while each group's own bands fit together.
    """
    column = cells.labels[position]
    others = [each.codes for each in cells.labels if each and each is not column]
    alone = [band_of(text, axis) for text in column.texts] if column and others else [None]
    bands = [band for band in alone if band]
    if column is None or len(bands) < len(alone):
        return None
    if all(
        a.high <= b.low for a, b in pairwise(sorted(set(side_by_side(bands, axis, starts=starts))))
    ):
        return None
    groups = np.unique(np.column_stack(others), axis=0, return_inverse=True)[1].ravel()
    order = np.argsort(groups, kind="stable")
    ends = np.full((2, len(groups)), math.nan)
    for members in np.split(order, np.flatnonzero(np.diff(groups[order])) + 1):
        own = side_by_side([bands[code] for code in column.codes[members]], axis, starts=starts)
        if any(a.high != b.low for a, b in pairwise(sorted(own))):
            return None
        ends[:, members] = np.transpose([band[:2] for band in own])
    return ends
