"""A parameter's entries: each value or change that a default or a scenario gives it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ...datafiles.text import locate
from ...errors import Faults, InputError, Place
from ..documents import Document, Keys
from ..key_errors import validate
from ..schema import Setting, Values, keys_of, written

_KEYS = set(keys_of(Setting))
ON_READING = {*keys_of(Values), "kind"}
"""The keys of an entry that give values, or say how to read them."""
CHANGING = {"scale", "shift", "where", "from", "until", "phase_in"}
"""The keys of an entry that change values, or say where and when to change them."""


@dataclass(frozen=True)
class Entry:
    """One value or change for a parameter, and where it was written.

    `keys` is the entry's path in the `document`. Its file is relative to `folder`.
    """

    setting: Setting
    folder: Path
    document: Document
    keys: Keys = ()
    fitted: Any = None
    """The fitted lifelines model that the values came from, if any."""

    @property
    def place(self) -> Place:
        return self.at()

    def at(self, *keys: str) -> Place:
        """The file and line of one of the entry's own keys."""
        return self.document.place(*self.keys, *keys)

    @property
    def path(self) -> Path | None:
        return None if self.setting.file is None else locate(self.folder, self.setting.file)

    @property
    def has_values(self) -> bool:
        return self.setting.file is not None or self.setting.value is not None

    @property
    def is_partial(self) -> bool:
        """Whether the entry is limited to some cells or some times."""
        setting = self.setting
        return bool(setting.where) or (setting.since, setting.until) != (None, None)

    @property
    def factor(self) -> str | None:
        """The key, `scale` or `shift`, that the `uncertainty` is about, if it is about either."""
        about, setting = self.setting.uncertainty, self.setting
        given = (key for key in ("scale", "shift") if getattr(setting, key) is not None)
        return None if about is None or about.covariance or about.sets else next(given, None)

    def with_keys(self, keys: dict[str, Any]) -> Entry:
        """A copy of the entry, with these keys in place of all its own."""
        return replace(self, setting=Setting.model_validate(keys))


def entries_of(
    given: Any, document: Document, keys: Keys, folder: Path, levels: Collection[str] = ()
) -> list[Entry]:
    """The entries in what is given for a parameter: values, a mapping of keys, or a list of those.

    `levels` are the labels that a mapping of values would have, which may look like keys.
    """

    def has_options(each: Any) -> bool:
        return isinstance(each, dict) and bool(each.keys() & _KEYS) and set(each) != set(levels)

    if isinstance(given, list) and any(map(has_options, given)):
        faults, entries = Faults(), []
        for number, each in enumerate(given):
            with faults.caught():
                entries.append(_entry(each, document, (*keys, number), folder))
        faults.stop()
        return entries
    if given is None or given == {}:
        raise InputError(f"`{keys[-1]}` is given no value.", document.place(*keys))
    return [_entry(given if has_options(given) else {"value": given}, document, keys, folder)]


def _entry(given: Any, document: Document, keys: Keys, folder: Path) -> Entry:
    entry = Entry(validate(Setting, given, document, keys), folder, document, keys)
    setting = entry.setting
    if empty := [key for key, value in given.items() if value is None]:
        raise InputError(f"`{empty[0]}` is given no value.", entry.at(empty[0]))
    if setting.file is not None and setting.value is not None:
        raise InputError("give `file` or `value`, not both.", entry.place)
    if setting.phase_in and setting.since is None:
        raise InputError(
            "`phase_in` needs `from`, the time of its first step.", entry.at("phase_in")
        )
    if setting.since is not None and setting.until is not None and setting.until <= setting.since:
        raise InputError("`until` must be later than `from`.", entry.at("until"))
    says_what = (setting.scale, setting.shift, setting.uncertainty) != (None, None, None)
    if entry.is_partial and not entry.has_values and not says_what:
        raise InputError(
            "this says where or when, but not what. Add `value`, `file`, `scale` or `shift`.",
            entry.place,
        )
    if not entry.has_values and (reading := given.keys() & ON_READING) and given.keys() & CHANGING:
        raise InputError(
            f"`{min(reading)}` says how to read values, and there are none here. It does not "
            "apply to `scale` or `shift`. To amend the values given before, list it as a change of "
            "its own.",
            entry.at(min(reading)),
        )
    return entry


def in_force(given: Sequence[Entry]) -> list[Entry]:
    """The entries that still count: the last that replaces every value, and those after it.

    An entry that only says how to read, such as `{rows: {year: 2019}}`, is merged into the latest
    entry with a file.
    """
    entries: list[Entry] = []
    for entry in given:
        if entry.has_values:
            entries = [*entries, entry] if entry.is_partial else [entry]
            continue
        keys = entry.setting.model_dump(exclude_unset=True, by_alias=True)
        reading = {key: keys.pop(key) for key in ON_READING & keys.keys()}
        amendable = [n for n, each in enumerate(entries) if each.has_values and reading]
        for number in ([n for n in amendable if entries[n].path] or amendable)[-1:]:
            earlier = written(entries[number].setting)
            for key, value in reading.items():
                merges = isinstance(value, dict) and isinstance(earlier.get(key), dict)
                earlier[key] = earlier[key] | value if merges else value
            entries[number] = entries[number].with_keys(earlier)
        if keys:
            entries.append(entry.with_keys(keys))
    return entries
