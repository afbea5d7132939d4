"""Gathering and checking a scenario's targets: its own, and those that its modules declare.

A target is a set of known figures for one measure of a table.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..datafiles.text import locate, no_file
from ..errors import Faults, InputError, Place, check_names, warn
from ..model.module import Module
from ..model.plan.model_plan import ModelPlan
from .documents import Document
from .key_errors import validate
from .layers import Layer
from .schema import TargetKeys, written


@dataclass(frozen=True)
class StatedTarget:
    """A target as it was written, before its figures are read. Its file is relative to `folder`."""

    name: str
    keys: TargetKeys
    folder: Path
    place: Place

    @property
    def path(self) -> Path | None:
        return None if self.keys.file is None else locate(self.folder, self.keys.file)

    @property
    def role(self) -> str:
        """`calibration` or `held_out`. A target that can move a parameter is never held out."""
        return "calibration" if self.keys.aligns or self.keys.fits else self.keys.role


def read_targets(
    sources: Iterable[tuple[str, Layer]], faults: Faults
) -> dict[str, StatedTarget | None]:
    """The targets in some layers, by name, with None for one that is removed or at fault.

    Each layer comes with a prefix for its targets' names, such as `mortality.` for a module's.
    """
    found: dict[str, StatedTarget | None] = {}
    for prefix, layer in sources:
        for key, given in (layer.keys.targets or {}).items():
            name, keys, folder = prefix + key, given, layer.folder
            # Keys without a `table` amend an earlier target.
            if (earlier := found.get(name)) and isinstance(keys, dict) and "table" not in keys:
                folder = folder if "file" in keys else earlier.folder
                keys = written(earlier.keys) | keys
            found[name] = None
            with faults.caught():
                if keys is not None:
                    checked = validate(TargetKeys, keys, layer.document, ("targets", key))
                    found[name] = StatedTarget(
                        name, checked, folder, layer.document.place("targets", key)
                    )
    return found


def targets_of(
    plan: ModelPlan, files: Mapping[Module, list[Document]], layers: Sequence[Layer], faults: Faults
) -> dict[str, StatedTarget | None]:
    """All of a scenario's targets by name, checked against its tables and parameters.

    `files` has each module's files of defaults. A target that has been removed is None.
    """
    declared = [
        (f"{module.name}.", Layer.of(each, Path(each.origin.file).parent, faults))
        for module, documents in files.items()
        for each in documents
    ]
    found = read_targets([*declared, *(("", layer) for layer in layers)], faults)
    named = {name for layer in layers for name in layer.keys.targets or ()}
    tables = {table.name: list(table.table.measures) for table in plan.tables}
    for name, target in found.items():
        # A module's target goes with a table that the scenario has removed.
        if target and name not in named and target.keys.table in plan.removed_tables:
            found[name] = None
        elif target:
            with faults.caught():
                _check(target, tables | dict.fromkeys(plan.derived_tables, ()), plan)
    return found


def _check(target: StatedTarget, tables: dict[str, Sequence[str]], plan: ModelPlan) -> None:
    keys, place = target.keys, target.place
    check_names([keys.table], tables, "there is no table `{}`.", place)
    if measures := tables[keys.table]:
        check_names([keys.measure], measures, f"`{keys.table}` has no measure `{{}}`.", place)
    if (keys.file is None) == (keys.value is None):
        raise InputError("give a target's figures in either `file` or `value`.", place)
    if keys.missing is not None:
        warn(f"{place}: `missing` is passed over, since a target's empty cells are left out.")
    if target.path and not target.path.is_file():
        raise no_file(target.path, place)
    moved = filter(None, (keys.aligns, *(fitted_by(each)[0] for each in keys.fits)))
    check_names(moved, plan.parameters, "there is no parameter `{}`.", place)


def fitted_by(text: str) -> tuple[str, list[str]]:
    """The parameter and the dimensions in `name by sex and age`."""
    name, _, by = text.partition(" by ")
    return name, by.replace(" and ", " ").replace(",", " ").split()
