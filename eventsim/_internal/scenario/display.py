"""Merging and checking the `display` keys: labels, headline figures, charts and biography bands."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..errors import Faults, InputError, check_names
from ..model.plan.catalogue import Catalogue
from ..model.plan.model_plan import ModelPlan
from . import documents
from .documents import Document
from .key_errors import validate
from .schema import DisplayKeys, written

ALL_EVENTS = "all-events"
"""The name of the biography browser's band that marks every event that is not routine."""


def merged(first: Any, second: Any) -> Any:
    """`second` laid over `first`. Mappings merge at every depth, and other values are replaced."""
    if not isinstance(first, dict) or not isinstance(second, dict):
        return second
    return first | {key: merged(first.get(key), value) for key, value in second.items()}


def of_model(files: Iterable[Path]) -> dict[str, Any]:
    """The `display` keys in a model's own YAML files, merged in order.

    Names are not checked, since a scenario may have removed the things that they name.
    """
    found: dict[str, Any] = {}
    for path in files:
        faults = Faults()
        document = documents.read(path, faults)
        faults.stop()
        found = merged(found, written(validate(DisplayKeys, document.data, document)))
    return found


def check(keys: DisplayKeys, plan: ModelPlan, document: Document) -> None:
    """Raise an `InputError` if the `display` keys name an unknown state, event or table."""
    catalogue = Catalogue.of(plan)
    for key in ("bands", "relative_bands", "relatives", "routine"):
        place = document.place("display", key)
        for name in getattr(keys, key) or ():
            if key == "routine" or "." in name:
                if catalogue.find_event(name, place) != name:
                    raise InputError(f"write `{catalogue.find_event(name)}` in full.", place)
            elif name != ALL_EVENTS:
                catalogue.find(name, place)
    tables = [*(table.name for table in plan.tables), *plan.derived_tables]
    named = [(each.table, ("headlines", n)) for n, each in keys.headlines.items() if each]
    named += [(name, ("charts", name)) for name, each in keys.charts.items() if each]
    for table, path in named:
        if table not in plan.removed_tables:
            place = document.place("display", *path)
            check_names([table], tables, "there is no table `{}`.", place)
