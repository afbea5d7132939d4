"""A covariance matrix in a file, whose rows name cells of parameters."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..errors import Faults, InputError, Place, suggest
from ..modelling.categories import Axis
from ..modelling.lookups import Floats, Steps
from ..reading import words
from ..reading.bands import band_of
from ..reading.headers import Vocabulary
from ..reading.labels import level_of
from ..reading.options import CellOptions
from ..reading.sheets import read_sheet, refuse
from ..reading.tidy import read_values
from ..reading.wanted import Wanted
from .changes import Shape

_ROUNDING = 1e-3
"""How far printed correlations may be from a matrix that can be a covariance."""


@dataclass(frozen=True)
class Covariance:
    file: str
    labels: list[str]
    lines: list[int]
    root: Floats
    """The matrix is `root @ root.T`."""

    def cells(self, shape: Shape, steps: Steps) -> dict[int, NDArray[np.bool_]]:
        """The cells of one parameter that each row is about, if it is about any."""
        found = {}
        for row, label in enumerate(self.labels):
            named = re.fullmatch(r"(\w+\.[^\W\d]\w*)(?::(.*))?", label)
            owner, cell = (named[1], named[2] or "") if named else (shape.name, label)
            if owner == shape.name:
                found[row] = _mask(cell, shape, steps, Place(self.file, self.lines[row] or None))
        if not found:
            raise InputError(f"no row of this matrix is about `{shape.name}`.", Place(self.file))
        if sum(found.values()).max() > 1:  # type: ignore[union-attr]
            problem = f"two rows of this matrix are about the same cell of `{shape.name}`."
            raise InputError(problem, Place(self.file))
        return found


def _mask(cell: str, shape: Shape, steps: Steps, place: Place) -> NDArray[np.bool_]:
    """`cell` has labels of some dimensions, with `/` between them."""
    mask, free = np.ones(steps.values.shape, bool), dict(enumerate(shape.declared))
    edges = dict(zip((position for position, _ in shape.axes()), steps.edges, strict=True))
    for label in filter(None, map(str.strip, cell.split("/"))):
        for position, name in free.items():
            dimension = shape.dimensions[name]
            if isinstance(dimension, Axis):
                band, lows = band_of(label, dimension), edges[position][:-1]
                along = (band.low <= lows) & (lows < band.high) if band else np.array(False)
            else:
                # lifelines writes a level as `sex[T.male]`.
                level = level_of(label.replace("[T.", "["), dimension, {})
                along = np.arange(len(dimension)) == level
            if along.any():
                np.moveaxis(mask, position, -1)[...] &= along
                del free[position]
                break
        else:
            kinds = (shape.dimensions[name] for name in free.values())
            levels = [level.label for each in kinds if not isinstance(each, Axis) for level in each]
            hint = suggest(label, levels) if levels else ""
            raise InputError(f"`{shape.name}` has no cell `{label}`. {hint}".strip(), place)
    return mask


def read_covariance(path: Path, asked_at: Place) -> Covariance:
    """A square table, with the same labels down its first column as across its header."""
    options, faults = CellOptions(), Faults()
    sheet = read_sheet(path, Vocabulary(["term", "covariate", "cell"], [], {}), options, asked_at)
    filled = [n for n, column in enumerate(sheet.columns) if any(column.to_pylist())]
    labels = [text.strip() for text in sheet.columns[filled[0]].to_pylist()]
    across = [sheet.headings[n].name for n in filled[1:]]
    if list(map(words.key, across)) != list(map(words.key, labels)):
        raise InputError(
            "a covariance matrix needs the same labels down its first column as across its "
            "header, in the same order.",
            sheet.place,
        )
    wanted = Wanted("covariance", {})
    matrix = np.column_stack(
        [
            read_values(sheet, sheet.columns[n], sheet.lines, wanted, options, faults)
            for n in filled[1:]
        ]
    )
    faults.stop()
    # Papers print just one triangle.
    matrix = np.where(np.isnan(matrix), matrix.T, matrix)
    unusable = ~np.isfinite(matrix).all(axis=1) | (matrix.diagonal() < 0)
    problem = "this row has an empty cell or a negative variance."
    refuse(sheet.file, sheet.lines, np.flatnonzero(unusable), lambda _: problem)
    return Covariance(sheet.file, labels, sheet.lines.tolist(), _root(matrix, labels, sheet.place))


def _root(matrix: Floats, labels: list[str], place: Place) -> Floats:
    sd = np.sqrt(matrix.diagonal())
    correlations = matrix / np.outer(*[np.where(sd > 0, sd, 1.0)] * 2)
    for row, column in np.argwhere(np.abs(correlations - correlations.T) > _ROUNDING):
        pair = f"`{labels[row]}` and `{labels[column]}`"
        raise InputError(f"this matrix is not symmetric: see {pair}.", place)
    sizes, vectors = np.linalg.eigh(correlations)
    if sizes[0] < -_ROUNDING * len(sizes):
        worst = labels[int(np.abs(vectors[:, 0]).argmax())]
        problem = f"no numbers can have these covariances. Look first at those of `{worst}`."
        raise InputError(problem, place)
    # The symmetric root is unique, so the draws do not depend on the library's choice of signs.
    root: Floats = sd[:, None] * (vectors * np.sqrt(sizes.clip(0))) @ vectors.T
    return root
