"""Reading a file with a covariance matrix, whose labels name cells of parameters."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyarrow as pa

from ... import limits
from ...datafiles import words
from ...datafiles.bands import band_of
from ...datafiles.file_options import CellOptions
from ...datafiles.headers import Heading
from ...datafiles.labels import level_of
from ...datafiles.numbers import looks_like_number
from ...datafiles.raw_rows import RawRows, readings_of
from ...datafiles.reading import VALUES, Column, Reading, keep
from ...datafiles.sheets import Sheet
from ...datafiles.text import read_bytes
from ...datafiles.tidy import read_values
from ...datafiles.wanted import Wanted, level_labels
from ...errors import Faults, InputError, Place, suggest, warn
from ...model.categories import Axis
from ...model.lookups import Floats, Mask, Steps
from .changes import ParameterShape
from .lifelines_fits import term_of

_ROUNDING = 1e-3
"""The rounding error allowed in printed correlations, when checking that a matrix is valid."""


@dataclass(frozen=True)
class Covariance:
    """A covariance matrix from a file, with the label and line of each row."""

    file: str
    labels: list[str]
    lines: list[int]
    root: Floats
    """A square root of the matrix, which is `root @ root.T`."""

    def cells(self, shape: ParameterShape, steps: Steps) -> dict[int, Mask]:
        """For each row that is about this parameter, a mask of the cells that its label names."""
        found = {}
        for row, label in enumerate(self.labels):
            owner, cell = _parts(label)
            if not owner and not shape.declared:
                # A single number may go by its own name, without its module's.
                owner, cell = f"{shape.name.partition('.')[0]}.{cell}", ""
            if owner in ("", shape.name):
                found[row] = _mask(cell, shape, steps, Place(self.file, self.lines[row] or None))
        if not found:
            raise InputError(f"no row of this matrix is about `{shape.name}`.", Place(self.file))
        if sum(found.values()).max() > 1:  # type: ignore[union-attr]
            problem = f"two rows of this matrix are about the same cell of `{shape.name}`."
            raise InputError(problem, Place(self.file))
        return found

    def warn_of_strangers(self, parameters: Collection[str]) -> None:
        """Warn of each parameter that the labels name, but that is not among `parameters`."""
        for owner in dict.fromkeys(_parts(label)[0] for label in self.labels):
            if owner and owner not in parameters:
                hint = suggest(owner, parameters)
                problem = (
                    f"{self.file}: there is no parameter `{owner}`, so it is passed over. {hint}"
                )
                warn(problem)


def _parts(label: str) -> tuple[str, str]:
    """The two parts of a label `module.parameter:cell`. Either may be ""."""
    named = re.fullmatch(r"(\w+\.[^\W\d]\w*)(?::(.*))?", label)
    return (named[1], named[2] or "") if named else ("", label)


def _mask(cell: str, shape: ParameterShape, steps: Steps, place: Place) -> Mask:
    """The parameter's cells that a label such as `diabetes/sex_female` names."""
    mask, free = np.ones(steps.values.shape, bool), dict(enumerate(shape.declared))
    edges = dict(zip((position for position, _ in shape.axes()), steps.edges, strict=True))
    for label in filter(None, map(str.strip, cell.split("/"))):
        for position, name in free.items():
            dimension = shape.dimensions[name]
            if isinstance(dimension, Axis):
                band, lows = band_of(label, dimension), edges[position][:-1]
                along = (band.low <= lows) & (lows < band.high) if band else np.array(False)
            else:
                level = level_of(term_of(label), dimension, {})
                along = np.arange(len(dimension)) == level
            if along.any():
                np.moveaxis(mask, position, -1)[...] &= along
                del free[position]
                break
        else:
            levels = level_labels(shape.dimensions[name] for name in free.values())
            hint = suggest(label, levels) if levels else ""
            raise InputError(f"`{shape.name}` has no cell `{label}`. {hint}".strip(), place)
    return mask


def _square(source: RawRows, file: str) -> tuple[Sheet, list[str]] | None:
    """The matrix among a file's rows, as a sheet, and its labels; or None if there is none.

    The header is the first row that also has the label of the next row of numbers.
    """
    rows = [(line, [cell.strip() for cell in row]) for line, row in source.rows()]
    for number, (line, header) in enumerate(rows[:-1]):
        keys = [words.fold(cell) for cell in header]
        body = [(at, row) for at, row in rows[number + 1 :] if any(map(_is_number, row))]
        cells = enumerate(body[0][1] if body else ())
        named = (n for n, e in cells if e and (not _is_number(e) or (e.isdigit() and not n)))
        if (side := next((n for n in named if words.fold(body[0][1][n]) in keys), None)) is None:
            continue
        labels = ["".join(row[side : side + 1]) for _, row in body]
        # R's `write.table` has no heading over the labels.
        shift = side == keys.index(words.fold(labels[0]))
        for at, label in zip((at for at, _ in body), labels, strict=True):
            if keys.count(words.fold(label)) != 1 or labels.count(label) > 1:
                problem = (
                    f"a covariance matrix needs `{label}` once down the side, and once on top."
                )
                raise InputError(problem, Place(file, at))
        places = [keys.index(words.fold(label)) + shift for label in labels]
        columns = [pa.array(["".join(row[n : n + 1]) for _, row in body]) for n in places]
        lines, headings = np.array([at for at, _ in body]), list(map(Heading, labels))
        return Sheet(file, headings, columns, lines, line, delimiter=source.delimiter), labels
    return None


def _is_number(cell: str) -> bool:
    return bool(cell) and looks_like_number(cell)


def read_covariance(path: Path, asked_at: Place) -> Covariance:
    """Read and check a covariance matrix, which may be given as just one triangle.

    The usual reader of tables is not used, since it would take a triangle's gaps for headings.
    """
    file, faults = str(path), Faults()
    parts = readings_of(read_bytes(path, limits.FILE_BYTES, asked_at), file, None)
    found = None
    for source in (source for sources in parts.values() for source in sources()):
        with faults.caught():
            found = found or _square(source, file)
    if found is None:
        faults.stop()
        problem = (
            "a covariance matrix needs the same labels down its first column as across the top."
        )
        raise InputError(problem, Place(file))
    (sheet, labels), faults, wanted = found, Faults(), Wanted("covariance", {})
    matrix = np.column_stack(
        [read_values(sheet, e, sheet.lines, wanted, CellOptions(), faults) for e in sheet.columns]
    )
    faults.stop()
    # Papers print just one triangle.
    matrix = np.where(np.isnan(matrix), matrix.T, matrix)
    unusable = ~np.isfinite(matrix).all(axis=1) | (matrix.diagonal() < 0)
    problem = "this row has an empty cell or a negative variance."
    sheet.refuse(np.flatnonzero(unusable), lambda _: problem)
    columns = [Column(label, VALUES, "as covariances") for label in labels]
    keep(Reading(path, "uncertainty", "a square matrix", columns))
    return Covariance(sheet.file, labels, sheet.lines.tolist(), _root(matrix, labels, sheet.place))


def _root(matrix: Floats, labels: list[str], place: Place) -> Floats:
    sd = np.sqrt(matrix.diagonal())
    correlations = matrix / np.outer(*[np.where(sd > 0, sd, 1.0)] * 2)
    if len(uneven := np.argwhere(np.abs(correlations - correlations.T) > _ROUNDING)):
        pair = " and ".join(f"`{labels[each]}`" for each in uneven[0])
        raise InputError(f"this matrix is not symmetric: see {pair}.", place)
    sizes, vectors = np.linalg.eigh(correlations)
    if sizes[0] < -_ROUNDING * len(sizes):
        worst = labels[int(np.abs(vectors[:, 0]).argmax())]
        problem = f"no numbers can have these covariances. Look first at those of `{worst}`."
        raise InputError(problem, place)
    # The symmetric root is unique, so the draws do not depend on the library's choice of signs.
    root: Floats = sd[:, None] * (vectors * np.sqrt(sizes.clip(0))) @ vectors.T
    return root
