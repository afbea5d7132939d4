"""`fit`: from a file of event histories to a scenario that runs."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..datafiles.text import locate
from ..errors import Faults, InputError, Place, hearing_warnings
from ..execution.progress import Progress
from ..execution.workers import Computer, Engine
from ..report.translations import text
from ..runs.run import execute
from ..scenario import documents
from ..scenario.arguments import Folder
from ..scenario.documents import Document, plain
from ..scenario.key_errors import validate
from ..scenario.scenario import load
from ..scenario.schema import written
from ..studies.study import Study
from ..studies.study_folder import Output, write_file
from ..studies.study_page import StudyPage
from . import fit_page
from .fit_keys import FitKeys
from .frames import save_frame
from .histories import Histories

if TYPE_CHECKING:
    from .fitted_model import FittedModel


def fit(
    data: Folder | pd.DataFrame,
    *,
    out: Folder | None = None,
    cases: int | None = None,
    threads: int | None = None,
    engine: Engine = "compiled",
    force: bool = False,
    progress: bool = False,
    **keys: Any,
) -> Study:
    """Fit a hazard to each transition, and write a scenario of `multistate` into `out`.

    `data` is a file of event histories, a frame of them, or a YAML file of `keys`. `cases` are
    simulated for the diagnostic.
    """
    # These import lifelines, which `from eventsim import *` would otherwise wait seconds for.
    from .diagnostic import diagnostic, largest_gaps
    from .scenario_files import SCENARIO, ScenarioFiles
    from .visits import expected_visits

    output, computer = Output(out, "fit", force=force), Computer(engine, threads)
    with tempfile.TemporaryDirectory() as name, hearing_warnings() as heard:
        folder = Path(name)
        with Progress(shown=progress) as shown:
            shown.stage("Fitting")
            path, checked, place = _read_keys(data, plain(keys), folder)
            model = _fitted(path, checked, place, is_frame=isinstance(data, pd.DataFrame))
            record = model.histories.rows.record
            shown.note("\n  ".join(record.lines()))
            for each in (each for each in model.notes if not each.startswith(f"{record.file}: ")):
                shown.note(each)
            files = ScenarioFiles(model, path.name)
            for file, content in files.files.items():
                write_file(content, folder / file)
            scenario = load(folder / SCENARIO, [("cases", cases, "cases")] * (cases is not None))
            shown.stage("Compiling and simulating the fitted model")
            run = execute(scenario, None, computer, shown=False)
    curves = diagnostic(files, run)
    summaries = {"coefficients": model.coefficients(), "transitions": model.transitions(), **curves}
    people = len(model.histories.firsts)
    line = text("study.fit_line", people=people, cases=scenario.settings.cases)
    page = StudyPage("fit", [path.name] * 2, line, scenario.display)
    fit_page.add_estimates(page, summaries["transitions"], summaries["coefficients"])
    if checked.visit:
        summaries["visits"] = expected_visits(model.histories, model.estimates)
        fit_page.add_visits(page, summaries["visits"], curves["occupancy"])
    else:
        fit_page.add_diagnostic(page, curves, largest_gaps(files, curves["incidence"]))
    info = {"keys": written(checked) | {"file": path.name}, "people": people, "notes": model.notes}
    info |= {"warnings": heard, "readings": [record.as_data()]}
    fit_page.add_reading(page, record.lines())
    return output.finish(page, info, summaries, files=files.files)


def _fitted(path: Path, keys: FitKeys, place: Place | None, *, is_frame: bool) -> FittedModel:
    from .fitted_model import FittedModel

    try:
        return FittedModel(Histories(path, keys, place))
    except InputError as error:
        for each in (each for each in (error, *error.others) if is_frame and each.place):
            line = each.place and each.place.line
            each.place = Place(
                f"the frame's position {line - 2}" if line and line > 1 else "the frame"
            )
        raise


def _read_keys(
    data: Folder | pd.DataFrame, given: dict[str, Any], scratch: Path
) -> tuple[Path, FitKeys, Place | None]:
    if isinstance(data, pd.DataFrame):
        path, keys, _ = _read_keys(scratch / "data", {"decimal": ".", **given}, scratch)
        return path, save_frame(data, keys, path), None
    path = Path(data)
    if path.suffix.lower() not in (".yaml", ".yml"):
        given = {"file": path.name, **given}
        return path, validate(FitKeys, given, Document(given, Place("fit"))), None
    faults = Faults()
    document = documents.read(path, faults)
    faults.stop()
    if not isinstance(document.data, dict):
        raise InputError("this must have keys, such as `file: histories.csv`.", document.place())
    found = validate(FitKeys, document.data | given, document)
    return locate(path.parent, found.file), found, document.place("file")
