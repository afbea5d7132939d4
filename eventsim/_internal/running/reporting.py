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
from .results import Folder, Results, open_run


def report(run: Folder | Results) -> Page:
    """A run's report, to show in a notebook or `save`. A run folder has it as report.html."""
    results = open_run(run)
    return report_page.report(results, results.info, results._dictionary, targets_of(results))


def validate(run: Folder | Results) -> Validation:
    """Set a run's tables beside its targets."""
    results = open_run(run)
    if not (found := targets_of(results)):
        raise InputError("this run has no targets. Give its scenario some under `targets`.")
    return validation(found, results)


def targets_of(results: Results) -> list[StatedTarget]:
    targets: Mapping[str, StatedTarget | None]
    if results.folder is None:
        targets = results._scenario.targets
    else:
        # Only the stored figures are read, so none of the model's code is needed.
        faults = Faults()
        document = documents.read(results.folder / SCENARIO, faults)
        targets = read_targets([("", Layer.of(document, results.folder, faults))], faults)
        faults.stop()
    return [each for each in targets.values() if each and each.keys.table in results]
