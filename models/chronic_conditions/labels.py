"""Reading which conditions a file's label means, as in `CS` or `cancer and stroke`."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Sequence

from eventsim import InputError

_NONE = re.compile(
    r"h|none|healthy|neither|aucune?(_.*)?|no(_\w+)?_(condition|disease|illness)e?s?"
)
_TOTAL = re.compile(r"|(all|total|any|tous|ensemble)")
_FILLERS = {"and", "et", "with", "avec", "only", "alone", "seul", "seulement"}


def word_of(text: str) -> str:
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return "_".join(each for each in re.findall(r"[^\W_]+", plain.lower()) if each not in _FILLERS)


def is_healthy(text: str) -> bool:
    return bool(_NONE.fullmatch(word_of(text)))


def conditions_by_label(texts: Sequence[str]) -> dict[str, list[str]]:
    """A label is a combination if it has a `+`, or is made up of other labels."""
    # Spellings that the reader cannot tell apart are one label.
    spelt = {re.sub(r"[\W_]", "", text.lower()): text for text in texts}
    texts = [text for text in spelt.values() if not _TOTAL.fullmatch(word_of(text))]
    if len(healthy := list(filter(is_healthy, texts))) > 1:
        raise InputError(f"both `{healthy[0]}` and `{healthy[1]}` mean no condition. Rename one.")
    for text in (text for text in texts if word_of(text) in ("x", "dead")):
        raise InputError(f"`{text}` is the dead. Give the shares among the living alone.")
    parts = {text: list(filter(None, map(word_of, re.split(r"[+&]", text)))) for text in texts}
    words = {word for text in texts if text not in healthy for word in parts[text]} - {"both"}
    singles = sorted(word for word in words if not _made_of(word, words - {word}))
    found = {
        text: [name for word in parts[text] for name in _made_of(word, singles)] for text in texts
    }
    for text in (text for text in texts if parts[text] == ["both"]):
        found[text] = singles if len(singles) == 2 else ["both"]
    return found | {text: [] for text in healthy}


def _made_of(word: str, others: Collection[str]) -> list[str]:
    """The `others` that spell the word, or nothing if they cannot."""
    if word in others:
        return [word]
    for first in sorted(others):
        rest = word.removeprefix(first).lstrip("_")
        if word.startswith(first) and (found := _made_of(rest, set(others) - {first})):
            return [first, *found]
    return []
