"""The stored fingerprints of the code that a run reached, and how two sets of them differ."""

from __future__ import annotations

Reached = dict[str, str]
"""The fingerprints of a model's code, by the name of each class, function and constant.

A value has the digest of each thing of that name, with spaces between. After an `@` come any
releases, such as `python-3.11`, outside which those digests cannot be compared.
"""


def changed_names(before: Reached, now: Reached, *, same_modules: bool = True) -> list[str]:
    """The names whose fingerprints differ between `before` and `now`.

    A name that only one side has is left out, since whatever refers to it has changed too. Unless
    `same_modules` is set, one side may have more things of a name than the other.
    """

    def differs(name: str) -> bool:
        old, _, old_releases = before[name].partition("@")
        new, _, new_releases = now[name].partition("@")
        if old_releases and new_releases and old_releases != new_releases:
            return False
        olds, news = set(old.split()), set(new.split())
        return old != new if same_modules else not (olds <= news or news <= olds)

    return sorted(filter(differs, before.keys() & now.keys()))
