"""Parsing columns of numbers as people write them: `1,234.5`, `1 234,5`, `12%`, `$40`."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..model.lookups import Floats, Mask
from . import words

_EXPONENT = r"(e[-+]?\d{1,4})?"
_PLAIN = rf"(?i)^-?(\d+\.?\d*|\.\d+){_EXPONENT}$"
DOUBTFUL = r"^(-?[1-9]\d{0,2}[.,]\d{3})$"
"""The pattern of a number such as `1,234`, whose mark may be decimal or may set off thousands."""
_TIDYING = (
    (r"[\x{200b}-\x{200f}\x{feff}]|^\s*('|=\"|ca?d? ?\$|cad )|\"\s*$|[$\x{20ac}\x{a3}%]| cad$", ""),
    (r"[*\x{2020}\x{2021}]+\s*$|\s*\[\w\]\s*$", ""),
    (r"[\x{2212}\x{2013}]", "-"),
    (r"^\s*\((.*)\)\s*$", r"-\1"),
    (r"^\s*\+|^\s+|\s+$", ""),
    (r"['\x{2019}_]", " "),
)
# Statistics Canada's marks for quality, and for preliminary and revised figures.
_QUALITY_MARK = r"(\d) ?[a-eprs]$"
_NUMBER_LIKE = r"(?i)^[^\pL\d]{0,4}\d[\d\s\pZ.,'\x{2019}]*(e[-+]?\d+)?[^\pL\d+-]{0,3}[a-eprs]?$"


def looks_like_number(text: str) -> bool:
    pattern = r"[-+($' ]{0,3}[.,]?\d[\d .,']*(e[-+]?\d+)?[ %$)*]{0,3}|inf"
    return bool(re.fullmatch(pattern, words.fold(text)))


def _written_with(decimal: str) -> str:
    point, other = (r"\.", ",") if decimal == "." else (",", r"\.")
    grouped = "|".join(rf"[1-9]\d{{0,2}}({mark}\d{{3}})+" for mark in (" ", other))
    return rf"^-?(({grouped}|\d+)({point}\d*)?|{point}\d+){_EXPONENT}$"


def matches(texts: pa.Array, pattern: str) -> Mask:
    """Which of the texts contain a match for a regular expression, in Arrow's (RE2) syntax."""
    return np.asarray(pc.match_substring_regex(texts, pattern))


def are_number_like(texts: pa.Array) -> Mask:
    """Which of the texts look like numbers.

    A plain pattern is tried first, as the full one takes longer to compile than a small file takes
    to read.
    """
    plain = matches(texts, r"^-?\d+(\.\d+)?(e[-+]?\d+)?$")
    return plain if plain.all() else matches(texts, _NUMBER_LIKE)


def _tidy(texts: pa.Array, *, quality_marks: bool) -> pa.Array:
    if not pc.all(pc.string_is_ascii(texts)).as_py():
        # Superscripts are footnotes, which normalising would turn into digits.
        texts = pc.replace_substring_regex(texts, r"[\x{b9}\x{b2}\x{b3}\x{2070}-\x{2079}]+$", "")
        texts = pc.utf8_normalize(texts, "NFKC")
    texts = pc.utf8_lower(texts)
    for pattern, replacement in (*_TIDYING, *[(_QUALITY_MARK, r"\1")] * quality_marks):
        if matches(texts, pattern).any():
            texts = pc.replace_substring_regex(texts, pattern, replacement)
    return texts


def decimal_marks(texts: pa.Array) -> set[str]:
    """The decimal marks, `.` or `,`, for which some text can be read with that mark alone."""
    texts = _tidy(pc.unique(texts), quality_marks=False)
    texts = texts.filter(~matches(texts, "e"))
    point, comma = (matches(texts, _written_with(mark)) for mark in ".,")
    return {mark for mark, only in ((".", point & ~comma), (",", comma & ~point)) if only.any()}


@dataclass
class Parsed:
    """A column of texts as numbers.

    `values` is NaN where a text marks a `missing` value, has a `doubtful` decimal mark, or is not a
    number.
    """

    values: Floats
    missing: Mask
    doubtful: Mask


def parse(
    texts: pa.Array, decimal: Callable[[str], str | None], per: float, *, quality_marks: bool
) -> Parsed:
    """The texts as numbers, divided by `per`, or by 100 where they have a per cent sign.

    For a number such as `1,234`, `decimal` is called with its mark, and gives the file's decimal
    mark or None. `quality_marks` allows the letters that Statistics Canada puts after a figure.
    """
    parsed = Parsed(np.full(len(texts), np.nan), *np.zeros((2, len(texts)), bool))
    plain = matches(texts, _PLAIN) & ~matches(texts, DOUBTFUL)
    parsed.values[plain] = _divided(texts.filter(plain), per)
    rest = np.flatnonzero(~plain)
    if not len(rest):
        return parsed
    texts = texts.take(rest)
    percent = matches(texts, r"[%\x{ff05}]")
    texts = _tidy(texts, quality_marks=quality_marks)
    parsed.missing[rest] = np.asarray(pc.is_in(texts, pa.array(words.MISSING)))
    parsed.values[rest[matches(texts, r"^(inf|infinity|\x{221e})$")]] = math.inf
    fits = {mark: matches(texts, _written_with(mark)) for mark in ".,"}
    doubtful = matches(texts, DOUBTFUL)
    for mark in ".,":
        if (cells := doubtful & matches(texts, re.escape(mark))).any():
            settled = decimal(mark)
            parsed.doubtful[rest[cells]] = settled is None
            for each, fit in fits.items():
                fit[cells] = each == settled
    for mark, other in (".,", ",."):
        for cells, unit in ((fits[mark] & ~percent, per), (fits[mark] & percent, 100)):
            unspaced = pc.replace_substring(texts.filter(cells), " ", "")
            bare = pc.replace_substring(unspaced, other, "")
            parsed.values[rest[cells]] = _divided(pc.replace_substring(bare, ",", "."), unit)
    return parsed


def _divided(texts: pa.Array, per: float) -> Floats:
    """Plain numbers divided by `per`.

    A power of ten only moves the exponent, so that 4.07 per 1,000 is the very same float as
    0.00407.
    """
    places = math.log10(per)
    if places and places.is_integer() and len(texts):
        digits, power = pc.extract_regex(texts, r"(?i)(?P<a>[^e]*)e?\+?(?P<b>.*)").flatten()
        power = pc.cast(pc.if_else(pc.equal(power, ""), "0", power), pa.int64())
        power = pc.cast(pc.subtract(power, int(places)), pa.string())
        texts, per = pc.binary_join_element_wise(digits, power, "e"), 1
    values: Floats = np.asarray(pc.cast(texts, pa.float64())) / per
    return values
