"""Turning a sheet, in a long or a wide layout, into values with a label for each dimension.

A dimension runs `down` the sheet if a column holds its labels, and `across` if headings do.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..errors import Faults, InputError, Place
from ..model.categories import Axis
from ..model.lookups import Floats, Ints
from . import words
from .cells import Cells
from .columns import find_column, indicated, labels_in
from .file_options import CellOptions
from .headers import Vocabulary
from .labels import match_levels
from .loading import read_sheet
from .meaning import ValueDescription
from .reading import VALUES, Reading, keep
from .selection import select
from .sheets import CodedLabels, Sheet, describe_lines, refuse
from .sums import added_up, parts_of
from .value_columns import ValueColumn, names_values, value_columns
from .wanted import Wanted


def read_cells(
    path: Path,
    wanted: Wanted,
    options: CellOptions,
    asked_at: Place | None,
    order: Sequence[str] = (),
) -> Cells:
    """Read a file's values, each with its label on every wanted dimension.

    `order` is the order of the dimensions in a file whose columns do not name them, as OpenM++'s
    need not. Bad values are left in the cells' `faults`, for the caller to raise.
    """
    names = [*wanted.dimensions, *wanted.aliases, *options.columns.values(), *options.rows]
    categories = [each for each in wanted.dimensions.values() if not isinstance(each, Axis)]
    known = Vocabulary(names, [*categories, *filter(None, [wanted.levels])], wanted.others)
    sheet, shown = select(read_sheet(path, known, options, asked_at), options)
    sheet.record.read_for = wanted.name
    needed = [name for name in order or wanted.dimensions if name not in options.same_for]
    down = _label_columns(sheet, needed, wanted, options)
    cells = _cells(sheet, shown, down, wanted, options)
    cells.printed = partial(_printed, sheet, shown, down, wanted, options)
    keep(cells.record)
    return cells


def _cells(
    sheet: Sheet, shown: list[int], down: dict[str, int], wanted: Wanted, options: CellOptions
) -> Cells:
    across = [n for n in wanted.dimensions if n not in down and n not in options.same_for]
    free = [n for n in shown if n not in down.values()]
    chosen = value_columns(sheet, free, across, wanted, options)
    used = {*down.values(), *(each.position for each in chosen)}
    others = [n for n in range(len(sheet.headings)) if n not in used]
    sheet, function = _one_measure(_without_summaries(sheet, down, wanted, options), others, wanted)
    sheet, parts = parts_of(sheet, others, wanted, options)
    texts = pa.concat_arrays([sheet.columns[each.position] for each in chosen])
    labels = [_labels(sheet, name, down, chosen, options) for name in wanted.dimensions]
    cells = Cells(labels, np.empty(0), np.tile(sheet.lines, len(chosen)), sheet.file)
    cells.record, cells.contrast = sheet.record, partial(_contrast, sheet, others, chosen, wanted)
    cells.from_openmpp = "paramvalue" in map(words.key, chosen[0].about)
    # A heading such as `rate` outweighs a word such as `survival` in some other column.
    has_kind = any(map(words.kind_of, chosen[0].about)) and not wanted.function
    cells.function = chosen[0].function or (None if has_kind else function)
    cells.values = read_values(sheet, texts, cells.lines, wanted, options, cells.faults)
    if wanted.function is None:
        _account(sheet, down, chosen, wanted, options)
        ValueDescription(sheet, chosen, others, wanted, options).apply(cells, down)
    return added_up(cells, sheet, parts) if parts else cells


def _printed(
    sheet: Sheet,
    shown: list[int],
    down: dict[str, int],
    wanted: Wanted,
    options: CellOptions,
    function: str,
) -> Cells | None:
    """The cells of another function of the same life table, such as `ex`, if the file has it."""
    other = replace(wanted, function=function, kind=None, aliases=())
    plain = options.model_copy(update={"column": [], "per": None})
    try:
        cells = _cells(replace(sheet, record=Reading()), shown, down, other, plain)
    except InputError:
        return None
    return cells if cells.function == function and not cells.faults.found else None


def _account(
    sheet: Sheet,
    down: dict[str, int],
    chosen: list[ValueColumn],
    wanted: Wanted,
    options: CellOptions,
) -> None:
    """Add each column's role, and the order of the dimensions, to the sheet's record."""
    for name, position in sorted(down.items(), key=lambda each: each[1]):
        sheet.use(position, name)
        sheet.record.dimensions.append(f"{name} (down the rows)")
    sheet.record.dimensions += [f"{name} (by heading or title)" for name in chosen[0].labels]
    absent = (name for name in wanted.dimensions if name not in (*down, *chosen[0].labels))
    sheet.record.dimensions += [f"{name} (the same throughout)" for name in absent]
    for each in chosen:
        sheet.use(
            each.position,
            VALUES,
            f"divided by {options.per:g}" if options.per not in (None, 1) else "",
        )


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
        # A column that is known by its name or its levels need not be in the model's order.
        for name in (name for name in names if name not in found):
            free = [n for n in rest if n not in found.values()]
            if len(fitting := [n for n in free if _is_full_of(sheet, n, name, wanted)]) == 1:
                found[name] = fitting[0]
        free = [n for n in rest if n not in found.values()]
        return found | dict(zip((name for name in names if name not in found), free, strict=False))
    for name in (name for name in names if name not in found):
        free = [n for n in range(len(keys)) if n not in found.values()]
        fitting = [n for n in free if _is_full_of(sheet, n, name, wanted)]
        if len(fitting) == 1 or (fitting and f"{name}_2" in names):
            found[name] = fitting[0]
        elif (flags := _flags_for(sheet, free, name, wanted, options)) is not None:
            found[name] = flags
    return found


def _flags_for(
    sheet: Sheet, free: list[int], name: str, wanted: Wanted, options: CellOptions
) -> int | None:
    """The position of a column of flags, such as `male`, that gives the dimension `name`.

    The column's flags are replaced in the sheet by the levels that they stand for.
    """
    categories = wanted.dimensions[name]
    values = [n for n in free if names_values(sheet, n, wanted, options)]
    for position in (n for n in free if values and n not in values):
        if isinstance(categories, Axis) or sheet.headings[position].name in options.column:
            break
        if (levels := indicated(sheet, position, name, categories, wanted.others)) is not None:
            sheet.columns[position] = levels
            return position
    return None


def _is_full_of(sheet: Sheet, column: int, name: str, wanted: Wanted) -> bool:
    """Whether a column's contents show that it holds the labels of the dimension `name`.

    Levels count under any heading. Bands count only in a first column that has no heading.
    """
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
        labels = labels_in(sheet, column, options.labels.get(name, {}))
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
            sheet.record.left_out.append(
                f"left out {', '.join(f'`{t}`' for t in left_out[:6])} on {lines}"
            )
        summaries |= rows
        unlabelled &= labels.where(lambda text: not text.strip())
    if down and unlabelled.any():
        summaries |= unlabelled & CodedLabels.of(sheet.columns[0]).where(words.is_summary)
    if summaries.all():
        raise InputError("this has nothing but totals.", sheet.place)
    return sheet.keeping(~summaries)


def _one_measure(sheet: Sheet, others: Sequence[int], wanted: Wanted) -> tuple[Sheet, str | None]:
    """The rows of one life table function, and its name, where a column says which each row is.

    Some life tables have a row for each of mx, qx, lx and so on. Other sheets come back whole.
    """
    order = ["mx", "qx"] if wanted.kind in (None, "rate") else ["qx", "mx"]
    for column in others if wanted.hazard else ():
        if len(texts := pc.unique(sheet.columns[column][:5000]).to_pylist()) >= 30:
            continue
        for name in [wanted.function] if wanted.function else [*order, "px", "lx"]:
            found = [text for text in texts if words.life_table_function(text) == name]
            if len(found) == 1 and len(texts) == 1:
                return sheet, name
            if len(found) == 1:
                sheet.use(column, "chooses the life table's function")
                sheet.record.left_out.append(f"used the rows of `{found[0]}`")
                return sheet.keeping(np.asarray(pc.equal(sheet.columns[column], found[0]))), name
    return sheet, None


def _labels(
    sheet: Sheet, name: str, down: dict[str, int], chosen: list[ValueColumn], options: CellOptions
) -> CodedLabels | None:
    if name in down:
        labels = labels_in(sheet, down[name], options.labels.get(name, {}))
        return replace(labels, codes=np.tile(labels.codes, len(chosen)))
    if name not in chosen[0].labels:
        return None
    codes = np.repeat(np.arange(len(chosen)), len(sheet.lines))
    return CodedLabels(codes, [each.labels[name] for each in chosen])


def _contrast(
    sheet: Sheet,
    others: list[int],
    chosen: list[ValueColumn],
    wanted: Wanted,
    first: int,
    second: int,
) -> str:
    """Advice on choosing between two cells that have the same labels, or "" if there is none."""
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


def read_values(
    sheet: Sheet,
    texts: pa.Array | CodedLabels,
    lines: Ints,
    wanted: Wanted,
    options: CellOptions,
    faults: Faults,
) -> Floats:
    """Texts as numbers, or as the numbers of levels, with NaN for those marked as missing.

    A text that cannot be read adds an error to `faults`, and gets a stand-in value.
    """
    labels = None
    if isinstance(texts, CodedLabels):
        labels, texts = texts, pa.array(texts.texts, pa.string()).take(texts.codes)
    if levels := wanted.levels:
        labels = labels or CodedLabels.of(texts)
        found = match_levels(
            labels.texts, labels.in_file, wanted.name, levels, wanted.others, sheet.record
        )
        values = np.array(found, dtype=np.float64)[labels.codes]
        missing = labels.where(lambda text: words.fold(text) in words.MISSING)
        expected = f"one of {', '.join(level.label for level in levels)}"
        doubtful = np.zeros(len(values), bool)
    else:
        parsed = sheet.parse(texts, options.decimal, options.per or 1)
        values, missing, doubtful = parsed.values, parsed.missing, parsed.doubtful
        expected = "a number"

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
