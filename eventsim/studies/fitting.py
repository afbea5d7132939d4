"""`fit`: from a file of event histories to a scenario that runs."""

from __future__ import annotations

import math
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import Faults, InputError, Place
from ..estimation.diagnostic import diagnostic, largest_gaps
from ..estimation.fitted_model import FittedModel
from ..estimation.histories import Histories
from ..estimation.keys import FitKeys
from ..estimation.scenario_files import SCENARIO, ScenarioFiles
from ..inputs import documents
from ..inputs.documents import Document, plain
from ..inputs.scenario import load
from ..inputs.schema import written
from ..inputs.validation import validate
from ..pages.decisions import records
from ..pages.study import Part, StudyPage, charts, figure, listing, note, text
from ..reading.text import locate
from ..results.csv_files import exact
from ..running.engines import Engine
from ..running.progress import Progress
from ..running.results import Folder
from ..running.run import execute
from .study import Output, Study, write_file

_LARGEST_EXPONENT = 100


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
    output = Output(out, force=force)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with Progress(shown=progress) as shown:
            shown.stage("Fitting")
            path, checked, place = _read_keys(data, plain(keys), folder)
            model = FittedModel(Histories(path, checked, place))
            for each in model.notes:
                shown.note(each)
            files = ScenarioFiles(model, path.name)
            for file, content in files.files.items():
                write_file(content, folder / file)
            scenario = load(folder / SCENARIO, [("cases", cases, "cases")] * (cases is not None))
            shown.stage("Compiling and simulating the fitted model")
            run = execute(scenario, None, threads=threads, engine=engine, shown=False)
    curves = diagnostic(files, run)
    summaries = {"coefficients": model.coefficients(), "transitions": model.transitions(), **curves}
    people = len(model.histories.firsts)
    line = text("study.fit_line", people=people, cases=scenario.settings.cases)
    page = StudyPage("fit", [path.name] * 2, line, scenario.display)
    _lay(page, files, summaries, curves)
    info = {"keys": written(checked) | {"file": path.name}, "people": people, "notes": model.notes}
    return output.finish(page, info, summaries, files=files.files)


def _read_keys(
    data: Folder | pd.DataFrame, given: dict[str, Any], scratch: Path
) -> tuple[Path, FitKeys, Place | None]:
    if isinstance(data, pd.DataFrame):
        # Its rows are then a file's, from line 2.
        data.to_csv(scratch / "data", index=False, float_format=exact)
        data, given = scratch / "data", {"decimal": ".", **given}
    path = Path(data)
    if path.suffix.lower() not in (".yaml", ".yml"):
        keys = {"file": path.name, **given}
        return path, validate(FitKeys, keys, Document(keys, Place("fit"))), None
    faults = Faults()
    document = documents.read(path, faults)
    faults.stop()
    if not isinstance(document.data, dict):
        raise InputError("this must have keys, such as `file: histories.csv`.", document.place())
    found = validate(FitKeys, document.data | given, document)
    return locate(path.parent, found.file), found, document.place("file")


def _lay(
    page: StudyPage,
    files: ScenarioFiles,
    summaries: Mapping[str, pd.DataFrame],
    curves: Mapping[str, pd.DataFrame],
) -> None:
    rows: list[list[Any]] = [
        [
            e.transition,
            e.model,
            e.clock,
            figure(e.events),
            figure(e.years_at_risk, 1, bare=1),
            figure(e.log_likelihood, 0.1, bare=1),
        ]
        for e in records(summaries["transitions"])
    ]
    columns = ["transition", "model", "clock", "events", "years_at_risk", "log_likelihood"]
    page.sections["transitions"] = [listing(columns, rows)]
    rows = [
        [e.transition, e.term, figure(e.value, e.se), _exponential(e)]
        for e in records(summaries["coefficients"])
    ]
    if rows:
        estimates = listing(["transition", "term", "estimate", "exponential"], rows)
        page.sections["coefficients"] = [estimates, note(text("study.coefficients"))]
    gaps = largest_gaps(files, curves)
    rows = [
        [
            page.words.level(row[0], gaps.columns[0])[0].replace("\N{RIGHTWARDS ARROW}", "->"),
            f"{row.years:g}",
        ]
        + [figure(row.simulated, row.aalen_johansen_se, percent=True, bare=1)]
        + [figure(row.aalen_johansen, row.aalen_johansen_se, percent=True)]
        for row in records(gaps)
    ]
    page.sections["diagnostic"] = [
        note(text("study.diagnostic" if "incidence" in curves else "study.visits")),
        charts(_card(page, name, curves[name]) for name in reversed(list(curves))),
        listing([gaps.columns[0], "largest_gap", "simulated", "aalen_johansen"], rows),
    ]


def _exponential(row: Any) -> Part | str:
    if abs(row.value) + row.se > _LARGEST_EXPONENT or row.term in ("slope", "mu"):
        return ""
    value, low, high = (math.exp(each) for each in (row.value, row.lower95, row.upper95))
    return figure(value, (high - low) / 4, low=low, high=high)


def _card(page: StudyPage, name: str, frame: pd.DataFrame) -> Part:
    cells = frame.loc[:, :"measure"]  # type: ignore[misc]
    sides = {
        e: cells.assign(value=frame[e], se=frame[f"{e}_se"])
        for e in ("simulated", "aalen_johansen")
    }
    both = pd.concat(sides, names=["source"]).reset_index(0)
    both["years"] = [f"{each:g}" for each in both["years"]]
    card = page.card(name, both, {"along": "years", "series": "source"})
    card["dimensions"][1]["positions"] = frame["years"].unique().tolist()
    return card | {"title": text(f"study.{name}"), "percent": [True]}
