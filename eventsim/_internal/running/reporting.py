"""`report` and `validate`, which need only a finished run's figures."""

from __future__ import annotations

from ..calibration.validation import Validation, validation
from ..errors import InputError
from ..pages import report as report_page
from ..pages.page import Page
from .arguments import Folder
from .results import Results, record_of


def report(run: Folder | Results) -> Page:
    """A run's report, to show in a notebook or `save`. A run folder has it as report.html."""
    record = record_of(run)
    return report_page.report(record.tables, record.info, record.dictionary, record.targets)


def validate(run: Folder | Results) -> Validation:
    """Set a run's tables beside its targets."""
    record = record_of(run)
    if not record.targets:
        raise InputError("this run has no targets. Give its scenario some under `targets`.")
    return validation(record.targets, record.tables)
