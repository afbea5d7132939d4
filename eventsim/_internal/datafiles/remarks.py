"""Warning of titles and footnotes that may change what a column means, as prose is not acted on."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ..errors import warn
from . import words
from .file_options import FileOptions
from .sheets import Sheet

NOTES = "notes"
"""The name under the key `ignore` that stands for a file's titles and footnotes."""
_DEFINES = r"(?:[\w ]{0,20}? (?:is|are|has|have|was|were|est|sont|ist|sind) | ?[:=])"
_IS_PLAIN = re.compile(r"(?:(?:in|the|completed|whole|years?|ans?|at|last|birthday|kg|cm)\W*)*")
_CODES = re.compile(r"\b\d ?= ?[^\W\d]|[^\W\d] ?= ?\d\b")
_SCALES = re.compile(
    r"implied|divided? by|multipl(y|ied) by|thousands|milliers|tausend|millions|\b1?,?000s\b"
)


def remarks_in(sheet: Sheet, options: FileOptions) -> list[str]:
    """The file's titles and footnotes, or none if the scenario has `ignore: notes`."""
    found = [] if NOTES in options.ignore else [*sheet.titles, *sheet.footnotes]
    return [text.strip(" #-") for text in found if text.strip()]


def speaks_of_a_scale(heading: str, options: FileOptions) -> bool:
    """Whether a heading says that its values are scaled, as in thousands, and is not ignored."""
    is_scaled = _SCALES.search(words.fold(heading)) or words.multiplier_of(heading)
    return bool(is_scaled) and NOTES not in options.ignore


def warn_of_remark(sheet: Sheet, remark: str, problem: str) -> None:
    """Warn of a `problem` with a title, heading or footnote, and say how to silence the warning."""
    warn(f"{sheet.file} says `{remark[:160]}`, {problem} Otherwise add `ignore: {NOTES}`.")


def warn_of_definitions(sheet: Sheet, options: FileOptions, names: Iterable[str]) -> None:
    """Warn of each title or note that defines one of `names`, explains codes or gives a scale."""
    choices = "|".join(re.escape(words.fold(name)) for name in names if len(name) > 1) or "$^"
    for remark in remarks_in(sheet, options):
        text = words.fold(remark)
        defined = re.search(rf"(?<!\w)(?:{choices})s?(?!\w){_DEFINES}(.*)", text)
        explains_codes = _CODES.search(text) and not options.labels
        if (
            (defined and not _IS_PLAIN.fullmatch(defined[1].strip()))
            or explains_codes
            or _SCALES.search(text)
        ):
            warn_of_remark(
                sheet,
                remark,
                "and the reader does not act on notes. If this changes what a column means, say so "
                "with a key or edit the column.",
            )
