"""From a sheet, long or wide, to labelled cells."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..errors import Faults, InputError, Place, warn
from ..modelling.categories import Axis
from ..modelling.lookups import Floats
from ..modelling.parameters import Kind
from . import words
from .across import ValueColumn, value_columns
from .cells import Cells
from .columns import find_column, select, translated
from .headers import Vocabulary
from .labels import level_of
from .options import CellOptions
from .sheets import Ints, Labels, Sheet, describe_lines, read_sheet, refuse
from .sums import added_up, parts_of
from .wanted import Wanted

_MOST_SPELLINGS = 20


def read_cells(path: Path, wanted: Wanted, options: CellOptions, asked_at: Place | None) -> Cells:
    names = [*wanted.dimensions, *wanted.aliases, *options.columns.values(), *options.rows]
    categories = [each for each in wanted.dimensions.values() if not isinstance(each, Axis)]
    known = Vocabulary(names, [*categories, *filter(None, [wanted.levels])], wanted.others)
    sheet, shown = select(read_sheet(path, known, options, asked_at), options)
    needed = [name for name in wanted.dimensions if name not in options.same_for]
    down = _label_columns(sheet, needed, wanted, options)
    free = [n for n in shown if n not in down.values()]
    chosen = value_columns(sheet, free, [n for n in needed if n not in down], wanted, options)
    used = {*down.values(), *(each.position for each in chosen)}
    others = [n for n in range(len(sheet.headings)) if n not in used]
    sheet = _one_measure(_without_summaries(sheet, down, wanted, options), others, wanted)
    sheet, parts = parts_of(sheet, others, wanted, options)
    filtered = {*parts, *(find_column(sheet, n, options) for n in options.rows | options.skip)}
    names = [sheet.headings[n].name for n in others if n not in filtered]
    if unused := [name for name in names if not words.is_bookkeeping(name)]:
        sheet.notes.append(
            f"columns not used: {', '.join(unused[:12])}{', ...' * (len(unused) > 12)}"
        )
    texts = pa.concat_arrays([sheet.columns[each.position] for each in chosen])
    labels = [_labels(sheet, name, down, chosen, options) for name in wanted.dimensions]
    cells = Cells(labels, np.empty(0), np.tile(sheet.lines, len(chosen)), sheet.file)
    cells.notes, cells.contrast = sheet.notes, partial(_contrast, sheet, others, chosen, wanted)
    cells.from_openmpp = "paramvalue" in map(words.key, chosen[0].about)
    descriptions = _descriptions(sheet, chosen, others)
    _check_unit(sheet, [*descriptions, sheet.footnotes], wanted, options)
    cells.kind = _kind(sheet, descriptions, wanted)
    cells.values = read_values(sheet, texts, cells.lines, wanted, options, cells.faults)
    return added_up(cells, sheet, parts) if parts else cells


def _label_columns(
    sheet: Sheet, names: Sequence[str], wanted: Wanted, options: CellOptions
) -> dict[str, int]:
    keys = [words.key(heading.name) for heading in sheet.headings]
    found: dict[str, int] = {}
    for name in names:
        role = "origin" if f"{name}_2" in names else "destination" if name.endswith("_2") else ""
        if (column := find_column(sheet, name, options, found.values(), role)) is not None:
            found[name] = column
    if "paramvalue" in keys and len(found) < len(names):
        # OpenM++ gives the dimensions in order, under any names.
        rest = [n for n, key in enumerate(keys) if key not in ("subid", "paramvalue")]
        if len(rest) != len(names):
            expected = f"{len(names)} ({', '.join(names)})"
            problem = f"this has {len(rest)} dimensions, but `{wanted.name}` has {expected}."
            raise InputError(problem, sheet.place)
        return dict(zip(names, rest, strict=True))
    for name in (name for name in names if name not in found):
        free = [n for n in range(len(keys)) if n not in found.values()]
        fitting = [n for n in free if _is_full_of(sheet, n, name, wanted)]
        if len(fitting) == 1 or (fitting and f"{name}_2" in names):
            found[name] = fitting[0]
    return found


def _is_full_of(sheet: Sheet, column: int, name: str, wanted: Wanted) -> bool:
    """Whether a column is known by its labels: levels under any name, or bands under none."""
    texts = pc.unique(sheet.columns[column][:5000]).to_pylist()
    if isinstance(wanted.dimensions[name], Axis):
        across = any(wanted.understands(name, each.name) for each in sheet.headings)
        is_year = all(text.strip()[:4].isdigit() and len(text.strip()) > 3 for text in texts)
        if sheet.headings[column].name or column or (across and is_year != (name == "year")):
            return False
    elif all(text.strip().isdigit() for text in texts):
        return False
    return sum(wanted.understands(name, text) for text in texts) > len(texts) / 2


def _without_summaries(
    sheet: Sheet, down: dict[str, int], wanted: Wanted, options: CellOptions
) -> Sheet:
    summaries = np.zeros(len(sheet.lines), bool)
    unlabelled = np.ones(len(sheet.lines), bool)
    for name, column in down.items():
        labels = translated(Labels.of(sheet.columns[column]), options.labels.get(name, {}))
        both = {"t", "btsx"} if "sex" in words.roles(name) else ()
        totals = (t for t in labels.texts if words.is_summary(t) or words.key(t) in both)
        left_out = [text for text in totals if not wanted.understands(name, text)]
        rows = labels.where(set(left_out).__contains__)
        if rows.all():
            raise InputError(
                f"this has only `{left_out[0]}` as its `{name}`. To use that throughout, add "
                f"`same_for: {name}`.",
                sheet.place,
            )
        if left_out:
            lines = describe_lines(sheet.lines[rows])
            sheet.notes.append(f"left out {', '.join(f'`{t}`' for t in left_out[:6])} on {lines}")
        summaries |= rows
        unlabelled &= labels.where(lambda text: not text.strip())
    if down and unlabelled.any():
        summaries |= unlabelled & Labels.of(sheet.columns[0]).where(words.is_summary)
    if summaries.all():
        raise InputError("this has nothing but totals.", sheet.place)
    return sheet.keeping(~summaries)


def _one_measure(sheet: Sheet, others: Sequence[int], wanted: Wanted) -> Sheet:
    """Of a life table with a row for each of mx, qx, lx and so on, the rows that are wanted."""
    order = ("mx", "qx") if wanted.kind in (None, "rate") else ("qx", "mx")
    for column in others if wanted.hazard else ():
        if not 1 < len(texts := pc.unique(sheet.columns[column][:5000]).to_pylist()) < 30:
            continue
        for name in order:
            if len(found := [text for text in texts if words.life_table_column(text) == name]) == 1:
                sheet.notes.append(f"used the rows of `{found[0]}`")
                return sheet.keeping(np.asarray(pc.equal(sheet.columns[column], found[0])))
    return sheet


def _labels(
    sheet: Sheet, name: str, down: dict[str, int], chosen: list[ValueColumn], options: CellOptions
) -> Labels | None:
    if name in down:
        labels = translated(Labels.of(sheet.columns[down[name]]), options.labels.get(name, {}))
        return Labels(np.tile(labels.codes, len(chosen)), labels.texts)
    if name not in chosen[0].labels:
        return None
    codes = np.repeat(np.arange(len(chosen)), len(sheet.lines))
    return Labels(codes, [each.labels[name] for each in chosen])


def _contrast(
    sheet: Sheet,
    others: list[int],
    chosen: list[ValueColumn],
    wanted: Wanted,
    first: int,
    second: int,
) -> str:
    """How to tell apart two cells that have the same labels."""
    (column, row), (other_column, other_row) = (
        divmod(n, len(sheet.lines)) for n in (first, second)
    )
    if column != other_column:
        names = [sheet.headings[chosen[n].position].name for n in (column, other_column)]
        return f"The columns `{names[0]}` and `{names[1]}` both give it."
    differing = [n for n in others if sheet.columns[n][row] != sheet.columns[n][other_row]]
    for position in differing:
        name, text = sheet.headings[position].name, sheet.columns[position][row].as_py().strip()
        is_label = (
            words.roles(name) or not text.replace(".", "").isdigit() or words.key(name) == "subid"
        )
        if name and text and is_label:
            shown = f'"{text}"' if set(text) & set(",:[]{}") else text
            fix = f"choose with `rows: {{{name}: {shown}}}`"
            if wanted.adds_up:
                fix = f"add it to `by`, or {fix}"
            elif "sex" in words.roles(name) and not wanted.hazard:
                fix = f"for counts, give `add_up: {name}`; or {fix}"
            elif "year" in words.roles(name) and "year" not in wanted.dimensions:
                fix = f"vary over time with `columns: {{year: {name}}}`, or {fix}"
            return f"The rows differ in `{name}`: {fix}."
    return ""


def _descriptions(sheet: Sheet, chosen: list[ValueColumn], others: list[int]) -> list[list[str]]:
    """What the headings, then the columns that never vary, then the titles say of the values."""
    constant = [
        column[0].as_py()
        for column in (sheet.columns[n] for n in others)
        if len(texts := pc.unique(column)) < _MOST_SPELLINGS
        and len(set(map(words.fold, texts.to_pylist()))) == 1
    ]
    return [chosen[0].about[:1], chosen[0].about, constant, sheet.titles]


def _check_unit(
    sheet: Sheet, descriptions: list[list[str]], wanted: Wanted, options: CellOptions
) -> None:
    for text in (text for each in descriptions for text in each if options.per is None):
        if wanted.hazard and (unit := words.unit_of(text)):
            raise InputError(
                f"this says `{text[:80]}`. Add `per: {unit}` or, if the values are not in that "
                "unit, `per: 1`.",
                sheet.place,
            )
        if factor := words.multiplier_of(text):
            warn(
                f"{sheet.file} says `{text[:80]}`, and its values are read as printed. Add "
                f"`per: {1 / factor:g}` for units, or `per: 1` if they are right or scaled."
            )
            return


def _kind(sheet: Sheet, descriptions: list[list[str]], wanted: Wanted) -> Kind | None:
    for texts in descriptions if wanted.hazard else ():
        if len(kinds := {kind for kind in map(words.kind_of, texts) if kind}) != 1:
            continue
        kind, column = kinds.pop(), next(filter(None, map(words.life_table_column, texts)), None)
        if wanted.kind is None or column is None or texts is sheet.titles:
            return wanted.kind or kind
        if (kind == "rate") != (wanted.kind == "rate"):
            problem = f"`{column}` contradicts the scenario's `kind: {wanted.kind}`. Remove `kind`."
            raise InputError(problem, sheet.place)
        return kind
    return wanted.kind


def read_values(
    sheet: Sheet,
    texts: pa.Array,
    lines: Ints,
    wanted: Wanted,
    options: CellOptions,
    faults: Faults,
) -> Floats:
    """Cells as numbers or as levels, with NaN for those that are marked as missing."""
    if levels := wanted.levels:
        labels = Labels.of(texts)
        found = [level_of(text, levels, wanted.others) for text in labels.texts]
        values = np.array(found, dtype=np.float64)[labels.codes]
        missing = labels.where(lambda text: words.fold(text) in words.MISSING)
        expected = f"one of {', '.join(level.label for level in levels)}"
        doubtful = np.zeros(len(values), bool)
    else:
        parsed = sheet.parse(texts, options.decimal, options.per or 1)
        values, missing, doubtful, expected = (
            parsed.values,
            parsed.missing,
            parsed.doubtful,
            "a number",
        )

    def problem(cell: int) -> str:
        text = texts[cell].as_py().strip()[:60]
        if not doubtful[cell]:
            return f"expected {expected}, not `{text}`."
        return (
            f"`{text}` could have a decimal mark or a thousands separator. Give the decimal mark: "
            '`decimal: "."` or `decimal: ","`.'
        )

    bad = np.flatnonzero(np.isnan(values) & ~missing & ~doubtful)
    with faults.caught():
        refuse(sheet.file, lines, [*np.flatnonzero(doubtful)[:1], *bad[:100]], problem)
    # So that a cell which is at fault is not reported as missing too.
    values[np.isnan(values) & ~missing] = np.clip(0, wanted.minimum, wanted.maximum)
    return values
