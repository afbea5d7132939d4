"""Deciding whether two texts are one label, spelt differently. Signs and digits always count."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from . import words

_COMPARISONS = {"\N{LESS-THAN OR EQUAL TO}": "<=", "\N{GREATER-THAN OR EQUAL TO}": ">="}
_ANY_GAP = " "
"""A space or underscore between digits. It matches any mark, as a Python name has no other."""


class _Mark(NamedTuple):
    """The punctuation at one point in a label that changes its meaning, as in `<5` or `1.5`."""

    signs: str = ""
    between_digits: str = ""
    may_group_thousands: bool = False


@lru_cache(maxsize=2**16)
def _marks(text: str) -> dict[int, _Mark]:
    """A text's meaningful punctuation, by the number of letters and digits that come before it."""
    plain, found, position = words.fold(text).translate(str.maketrans(_COMPARISONS)), {}, 0
    parts = re.split(r"([\W_]+)", plain)
    for before, gap, after in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
        position += len(before)
        signs = re.sub(r"[^<>=+\N{PLUS-MINUS SIGN}]", "", gap)
        if before[-1:].isdigit() and after[:1].isdigit():
            groups = gap in (",", " ", "_") and bool(re.match(r"\d{3}(?!\d)", after))
            found[position] = _Mark(signs, gap.strip(" _").replace(",", ".") or _ANY_GAP, groups)
            continue
        # A dash between two words is a hyphen. One that clings to a single word is a minus.
        trails = before and (gap.strip() == "-" if not after else gap[0] == "-" and len(gap) > 1)
        leads = after[:1].isdigit() and gap[-1] in "-." and (len(gap) > 1 or not before)
        if signs := "-" * bool(trails) + signs + gap[-1] * leads:
            found[position] = _Mark(signs)
    return found


def _agree(first: _Mark, second: _Mark) -> bool:
    gaps = {first.between_digits, second.between_digits}
    if first.signs != second.signs or len(gaps) == 1:
        return first.signs == second.signs
    if "" in gaps:
        return first.may_group_thousands or second.may_group_thousands
    return _ANY_GAP in gaps


def alike(first: str, second: str) -> bool:
    """Whether two texts are the same label, apart from case, accents and idle punctuation.

    `Never smoked` and `NEVER_SMOKED` are alike. `HER2+` and `HER2-` are not, nor `1.5` and `15`.
    """
    if words.key(first) != words.key(second):
        return False
    ours, theirs = _marks(first), _marks(second)
    return all(_agree(ours.get(n, _Mark()), theirs.get(n, _Mark())) for n in {*ours, *theirs})


def is_called(text: str, name: str) -> bool:
    """Whether the text is the name, perhaps with a footnote, an aside or a translation."""
    return any(alike(form, name) for form in words.forms(text))


def has_marks(text: str) -> bool:
    """Whether a text has punctuation that carries meaning, such as a sign or a decimal point."""
    return bool(_marks(text))


def loses_figures(text: str, shorter: str) -> bool:
    """Whether a shorter form of the text lacks any of its digits or signs."""
    digits = [re.sub(r"\D", "", words.fold(each)) for each in (text, shorter)]
    return digits[0] != digits[1] or len(_marks(text)) != len(_marks(shorter))


def is_synonym(label: str, group: frozenset[str]) -> bool:
    """Whether a label is in a group of `words.SYNONYMS`. Statistics Canada's `Men+` counts."""
    plain = re.sub(r"(?<=[^\W\d]{3})\+$", "", label.strip())
    return words.key(plain) in group and not has_marks(plain)
