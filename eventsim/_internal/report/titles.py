"""What a page calls a run, and which of the run's settings it shows as differences."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from ..scenario.differences import amended, listed
from ..scenario.summaries import Row
from .translations import Pair, Words, text


def heading(name: str, dictionary: Mapping[str, Any]) -> dict[str, Pair]:
    """A report's `title` and `origin`, the line beneath it.

    The title is the scenario's description. If the run has changes that the description lacks, the
    title is the run's name and those changes, and the description becomes the origin.
    """
    description, changes = _translated(dictionary), _undescribed(dictionary)
    if not changes:
        titles = [each.removesuffix(".") if each.count(".") == 1 else each for each in description]
        return {"title": [each or name for each in titles], "origin": ["", ""]}
    origin = text("report.origin", description=description) if description[0] else ["", ""]
    return {"title": text("report.title", name=name, changes=listed(changes)), "origin": origin}


def description(dictionary: Mapping[str, Any]) -> Pair:
    """A run's description, with any changes that it leaves out."""
    return [amended(each, _undescribed(dictionary)) for each in _translated(dictionary)]


def own_differences(name: str, dictionary: Mapping[str, Any]) -> list[Row]:
    """The settings that a run's own scenario file and options change from its base.

    Older run folders also list the settings of the run's bases, which are left out here.
    """
    rows: list[Row] = dictionary["differences"]
    if "undescribed" in dictionary:
        return rows
    bases = {PurePath(each).stem for each in dictionary["extends"]} - {name}
    return [each for each in rows if PurePath(each["file"]).stem not in bases]


def _translated(dictionary: Mapping[str, Any]) -> Pair:
    english = dictionary["description"]
    return Words(dictionary["display"]).of("scenarios", english, "", [english] * 2)


def _undescribed(dictionary: Mapping[str, Any]) -> list[Row]:
    """The changes that a run's description leaves out. An older folder knows only its options'."""
    options = [each for each in dictionary["differences"] if not each["file"]]
    rows: list[Row] = dictionary.get("undescribed", options)
    return rows
