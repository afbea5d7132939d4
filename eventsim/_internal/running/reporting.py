"""`report` and `validate`, which need only a finished run's figures."""

from __future__ import annotations

from collections.abc import Mapping

from ..calibration.validation import Validation, validation
from ..errors import Faults, InputError
from ..inputs import documents
from ..inputs.layers import Layer
from ..inputs.targets import StatedTarget, read_targets
from ..pages import report as report_page
from ..pages.page import Page
from ..results.folder import SCENARIO
from .arguments import Folder
from .record import Record
from .results import Results, record_of


def report(run: Folder | Results) -> Page:
    """A run's report, to show in a notebook or `save`. A run folder has it as report.html."""
    record = record_of(run)
    return report_page.report(record.tables, record.info, record.dictionary, targets_of(record))


def validate(run: Folder | Results) -> Validation:
    """Set a run's tables beside its targets."""
    record = record_of(run)
    if not (found := targets_of(record)):
        raise InputError("this run has no targets. Give its scenario some under `targets`.")
    return validation(found, record.tables)


def targets_of(record: Record) -> list[StatedTarget]:
    targets: Mapping[str, StatedTarget | None]
    if record.folder is None:
        targets = record.scenario.targets
    else:
        # Only the stored figures are read, so none of the model's code is needed.
        faults = Faults()
        document = documents.read(record.folder / SCENARIO, faults)
        targets = read_targets([("", Layer.of(document, record.folder, faults))], faults)
        faults.stop()
    return [each for each in targets.values() if each and each.keys.table in record.tables]
