"""Which level of a category a label means."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache

from ..errors import suggest
from ..modelling.categories import Categories
from . import words

OtherNames = Mapping[type[Categories], Sequence[str]]


class Flag(Categories):
    """A flag, where it serves as a dimension."""

    FALSE, TRUE = range(2)


def level_of(label: str, categories: type[Categories], others: OtherNames) -> int | None:
    if categories is Flag:
        flag = words.FLAGS.get(words.fold(label))
        return None if flag is None else int(flag)
    own, synonyms = _names(categories, tuple(others.get(categories, ())))
    found = [own[key] for key in words.keys(label) if key in own]
    found += [synonyms[key] for key in words.parts(label) if key in synonyms]
    return found[0] if found else None


@lru_cache(maxsize=256)
def _names(
    categories: type[Categories], other_names: tuple[str, ...]
) -> tuple[dict[str, int], dict[str, int]]:
    own = {words.key(name): level for level, name in enumerate(other_names)}
    own |= {words.key(name): int(level) for name, level in categories.__members__.items()}
    synonyms: dict[str, int] = {}
    for group in words.SYNONYMS:
        # One level in a group, such as ON or M, may be chance. Two in groups are not.
        if len(levels := {own[key] for key in group & own.keys()}) == 1:
            synonyms |= dict.fromkeys(group, levels.pop())
    return own, synonyms if len(set(synonyms.values())) > 1 or len(categories) == 1 else {}


def not_a_level(label: str, name: str, categories: type[Categories]) -> str:
    if not label.strip():
        return f"`{name}` is empty here."
    hint = suggest(label.strip().lower(), (level.label for level in categories))
    if label.strip().isdigit():
        example = f"{{{name}: {{{label.strip()}: ...}}}}"
        hint = f"Say what the codes mean with `labels: {example}`. {hint}"
    return f"`{label.strip()[:60]}` is not a level of {categories.__name__}. {hint}"


def levels_of(kind: type | None) -> type[Categories] | None:
    """Those of a state that is a flag or a category."""
    return Flag if kind is bool else kind if kind and issubclass(kind, Categories) else None
