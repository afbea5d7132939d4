"""Finding a sheet's columns by name, and reading the labels in them."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping

import pyarrow as pa

from ..errors import InputError, suggest
from ..model.categories import Categories
from . import words
from .file_options import FileOptions
from .labels import OtherNames, level_of
from .sheets import CodedLabels, Sheet
from .spelling import alike, is_called


def find_column(
    sheet: Sheet, name: str, options: FileOptions, taken: Collection[int] = (), role: str = ""
) -> int | None:
    """The position of the column for a dimension or state, or None if there is none.

    The column is the one that the key `columns` gives, or else one that is headed `name` or has a
    usual name for it, such as `Gender` for sex. Columns in `taken` are passed over. `role` is one
    of `words.roles`, to look for instead of those of `name`.
    """
    stated = options.columns.get(name)
    wanted = name if stated is None else stated
    free = {n: heading for n, heading in enumerate(sheet.headings) if n not in taken}
    roles = {role} if role else words.roles(wanted)
    if name == "weight":
        free = {
            n: each for n, each in free.items() if not {"kg", "lb"} & set(words.words(each.name))
        }
    tests: list[Callable[[str], object]] = [
        lambda text: text == stated,
        lambda text: words.fold(text) == words.fold(wanted),
        lambda text: alike(text, wanted) and stated is not None,
        lambda text: is_called(text, wanted),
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
    """The error for a column that the sheet lacks, with the nearest name as a hint."""
    return InputError(f"there is no column `{name}`. {suggest(name, sheet.names)}", sheet.place)


def labels_in(sheet: Sheet, position: int, meanings: Mapping[str, str]) -> CodedLabels:
    """The labels in a column, translated by `meanings`, which come from the key `labels`.

    A meaning may be given for a label, or for the code behind it in a statistics program's file.
    """
    labels, codes = CodedLabels.of(sheet.columns[position]), sheet.headings[position].codes
    if not meanings:
        return labels
    folded = {words.fold(code): meaning for code, meaning in meanings.items()}

    def meant(text: str) -> str:
        found = (
            known[spelling]
            for each in (text, codes.get(text, text))
            for known, spelling in (
                (meanings, each.strip()),
                (folded, words.fold(each)),
                (folded, plain_number(each)),
            )
            if spelling in known
        )
        return next(found, text)

    return CodedLabels(labels.codes, list(map(meant, labels.texts)), labels.texts)


def plain_number(text: str) -> str:
    """A number's text without the ending that a program adds, as in `2.0` or `2.5e0`."""
    return re.sub(r"(?<=\d)(\.0|e0)$", "", words.fold(text))


def indicated(
    sheet: Sheet, position: int, name: str, categories: type[Categories], others: OtherNames
) -> pa.Array | None:
    """A column of flags that is named after one of two levels, such as `female`, as those levels.

    None if the column is anything else.
    """
    heading = sheet.headings[position].name
    said = [w for w in words.words(heading) if w not in ("is", name) and name not in words.roles(w)]
    if len(categories) != 2 or len(heading) < 3:
        return None
    if (level := level_of(" ".join(said), categories, others)) is None:
        return None
    labels, codes = CodedLabels.of(sheet.columns[position]), sheet.headings[position].codes
    flags = [words.FLAGS.get(words.fold(codes.get(text, text))) for text in labels.texts]
    unread = {
        words.fold(text) for text, flag in zip(labels.texts, flags, strict=True) if flag is None
    }
    if not unread <= words.MISSING or len(unread) == len(flags):
        return None
    sheet.record.notes.append(f"{name} is {categories(level).label} where `{heading}` is true or 1")
    texts = ["" if f is None else categories(level if f else 1 - level).label for f in flags]
    return pa.array(texts, pa.string()).take(labels.codes)
