"""Matching labels, such as `Women`, to the levels of a category. An exact match comes first."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..errors import suggest, warn
from ..model.categories import Categories
from . import words
from .reading import EXACTLY, Reading
from .spelling import alike, has_marks, is_synonym, loses_figures

OtherNames = Mapping[type[Categories], Sequence[str]]
"""For each category, the OpenM++ names of its levels, in order. Often passed as `others`."""
BY_LABELS = "by `labels`"
_BY_SPELLING, _BY_SYNONYM = "apart from case, accents or punctuation", "by a usual name"
_IN_PART = "without a footnote or aside"


class Flag(Categories):
    """The levels `false` and `true`, for a flag that serves as a dimension."""

    FALSE, TRUE = range(2)


class _Found(NamedTuple):
    """The level that a label matched, how it matched, and whether digits or signs were dropped."""

    level: int
    how: str
    loses_figures: bool = False


def level_of(label: str, categories: type[Categories], others: OtherNames) -> int | None:
    """The one level that a label means, or None. No digit or sign of the label may be dropped."""
    found = _find(label, categories, tuple(others.get(categories, ())))
    return None if found is None or found.loses_figures else found.level


def level_in_file(label: str, categories: type[Categories], others: OtherNames) -> int | None:
    """The one level that a file's label means, or None. A number after it may be a footnote."""
    found = _find(label, categories, tuple(others.get(categories, ())))
    return found and found.level


@lru_cache(maxsize=2**16)
def _find(label: str, categories: type[Categories], other_names: tuple[str, ...]) -> _Found | None:
    if categories is Flag:
        flag = words.FLAGS.get(words.fold(label))
        return None if flag is None else _Found(int(flag), _BY_SYNONYM)
    for levels, how, loses in _attempts(label, _names(categories, other_names)):
        if levels:
            return _Found(levels.pop(), how, loses) if len(levels) == 1 else None
    return None


def _attempts(label: str, names: _Names) -> Iterator[tuple[set[int], str, bool]]:
    """The levels that each way of matching finds, from the strictest way to the loosest."""
    bare, (_, *shorter) = label.strip(), words.forms(label)
    yield names.where(bare, lambda name, text: text in (name, name.lower())), EXACTLY, False
    yield names.where(bare, lambda *both: len(set(map(words.fold, both))) == 1), _BY_SPELLING, False
    yield names.where(bare, alike), _BY_SPELLING, False
    for form in (each for each in shorter if not loses_figures(label, each)):
        yield names.where(form, alike), _IN_PART, False
    for part in words.parts(label):
        levels = {level for group, level in names.synonyms if is_synonym(part, group)}
        is_whole = words.key(part) in (words.key(label), words.key(words.without_footnote(label)))
        yield levels, _BY_SYNONYM if is_whole else _IN_PART, False
    for form in shorter:
        yield names.where(form, alike), _IN_PART, True


class _Names:
    """The names and synonyms of a category's levels, indexed for matching labels."""

    def __init__(self, categories: type[Categories], other_names: Sequence[str]) -> None:
        self._by_key: dict[str, dict[str, int]] = {}
        own = {name: int(level) for name, level in categories.__members__.items()}
        taken = set(map(words.fold, own))
        theirs = {name: n for n, name in enumerate(other_names) if words.fold(name) not in taken}
        for name, level in (theirs | own).items():
            self._by_key.setdefault(words.key(name), {})[name] = level
        self.synonyms: list[tuple[frozenset[str], int]] = []
        for group in words.SYNONYMS:
            named = (each for key in group for each in self._by_key.get(key, {}).items())
            if len(levels := {level for name, level in named if not has_marks(name)}) == 1:
                self.synonyms.append((group, levels.pop()))
        # One level in a group, such as ON or M, may be chance. Two in groups are not.
        if len({level for _, level in self.synonyms}) < min(len(categories), 2):
            self.synonyms = []

    def where(self, text: str, test: Callable[[str, str], bool]) -> set[int]:
        near = self._by_key.get(words.key(text), {})
        return {level for name, level in near.items() if test(name, text)}


_names = lru_cache(maxsize=256)(_Names)


def match_levels(
    texts: Sequence[str],
    in_file: Sequence[str],
    name: str,
    categories: type[Categories],
    others: OtherNames,
    record: Reading,
) -> list[int | None]:
    """The level of each of `texts`, or None where it has none.

    Each match is added to `record`, and a doubtful one gets a warning. `in_file` has the same texts
    as the file wrote them, before the key `labels` translated any.
    """
    found = [_find(text, categories, tuple(others.get(categories, ()))) for text in texts]
    spellings: dict[int, dict[str, str]] = {}
    for text, written, each in zip(texts, in_file, found, strict=True):
        if each is None:
            continue
        level = categories(each.level).label
        record.match(name, written, level, each.how if text == written else BY_LABELS)
        spellings.setdefault(each.level, {})[words.key(words.without_footnote(text))] = text.strip()
        if each.loses_figures and not record.has_footnotes:
            _doubt(record, name, [text.strip()], level)
    # In Spanish, H and M are the two sexes. Here both would be men, and nobody a woman.
    doubtful = (_IN_PART, _BY_SYNONYM) if len(spellings) == 1 < len(categories) else (_IN_PART,)
    for merged in {
        each.level for each in found if each and each.how in doubtful and categories is not Flag
    }:
        if len(spellings[merged]) > 1:
            _doubt(record, name, list(spellings[merged].values())[:2], categories(merged).label)
    return [each and each.level for each in found]


def _doubt(record: Reading, name: str, texts: list[str], level: str) -> None:
    subject = f"`{texts[0]}` is" if len(texts) == 1 else f"both `{texts[0]}` and `{texts[1]}` are"
    meanings = ", ".join(f'"{text}": {level}' for text in texts)
    warn(
        f"{record.file}: {subject} read as the {name} `{level}`. Confirm or correct that, as in "
        f"`labels: {{{name}: {{{meanings}}}}}`."
    )


def not_a_level(label: str, name: str, categories: type[Categories]) -> str:
    """The error message for a label of the dimension `name` that matches no level."""
    if not label.strip():
        return f"`{name}` is empty here."
    hint = suggest(label.strip().lower(), (level.label for level in categories))
    if label.strip().isdigit():
        example = f"{{{name}: {{{label.strip()}: ...}}}}"
        hint = f"Say what the codes mean with `labels: {example}`. {hint}"
    elif near := [each.label for each in categories if words.key(each.label) == words.key(label)]:
        hint = (
            f"It differs from `{'` and `'.join(near)}` in a sign or in its digits. In a file, say "
            f'what it means with `labels: {{{name}: {{"{label.strip()}": ...}}}}`.'
        )
    return f"`{label.strip()[:60]}` is not a level of {categories.__name__}. {hint}"


def levels_of(kind: type | None) -> type[Categories] | None:
    """The levels of a state whose type is `kind`, or None unless it is a flag or a category."""
    return Flag if kind is bool else kind if kind and issubclass(kind, Categories) else None
