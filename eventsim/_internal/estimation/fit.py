"""The public function `fit`, which turns event histories into a scenario that runs."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..datafiles.dates import IN_A_YEAR, YEAR_DAYS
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
from .histories import Histories

if TYPE_CHECKING:
    from .fitted_model import FittedModel

_YEAR_SECONDS = YEAR_DAYS * 86_400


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
    """Fit a hazard to each transition in some event histories, and make a scenario of them.

    The scenario is of the `multistate` model. It simulates the data's own people, and each of its
    fitted parameters has an `uncertainty`. As a check of the fit, the scenario is run and compared
    with the Aalen-Johansen estimate from the data.

    Args:
        data: The event histories, as a file or a pandas frame with a row for each spell, person or
            visit. Or a YAML file of the keys below, whose key `file` names the histories.
        out: The folder for scenario.yaml, its files, the summaries and the report. Without it,
            nothing is kept. Its people.csv has each person's covariates, so guard it like the data.
        cases: The number of cases to simulate for the check. By default at least 100,000, with the
            same number for each person in the data.
        threads: The number of threads to simulate on. By default one for each core.
        engine: `"compiled"` or `"python"`.
        force: Whether to replace an earlier fit in `out`.
        progress: Whether to show progress, and how the file was understood.
        **keys: How to read the data and what to fit, as the manual's page on fitting explains.
            Columns with usual names are found without a key.

            - Columns: `id`, `start`, `stop`, `length`, `state`, `to`, `status`, `visit`, `reached`,
              `weight`, `age`, `born` and `entered`.
            - Times: `unit`, `time_scale` and `gaps`.
            - States: `states`, `transitions`, `censored` and `exact`.
            - The model: `model` (by default `"cox"`), `clock`, `breaks`, `covariates`,
              `categorical`, `reference` and `frequency`.
            - The scenario's tables: `by` and `horizon`.
            - Reading the file: `sheet`, `header`, `encoding`, `decimal`, `rows`, `skip`, `ignore`
              and `labels`.

    Returns:
        A study with the summaries `coefficients`, which has the estimates with robust standard
        errors; `transitions`, which has the events, years at risk and log likelihoods; and
        `occupancy` and `incidence`, which compare the simulation with the data. For data on visits,
        `visits` takes the place of `incidence`.

    Raises:
        InputError: The data or a key is at fault, or `out` cannot be used; or a transition cannot
            be fitted, because it has no events, its terms are collinear or its fit does not
            converge.

    Examples:
        Three deaths in 20 years at risk give a constant hazard of 0.15 a year.

        >>> import math
        >>> import pandas as pd
        >>> import eventsim
        >>> data = pd.DataFrame({"stop": [2, 3, 5, 10], "to": ["dead", "dead", "censored", "dead"]})
        >>> study = eventsim.fit(data, model="exponential", cases=100, engine="python")
        >>> [row] = study["coefficients"].to_dict("records")
        >>> row["transition"], row["term"], round(math.exp(row["value"]), 3)
        ('event-free -> dead', 'log rate', 0.15)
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
    """Read the histories and fit them. Faults in a frame are placed by position, not by line."""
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
    """The file of histories, the checked keys, and where a YAML file names the histories.

    A frame is first saved as a file in the folder `scratch`.
    """
    if isinstance(data, pd.DataFrame):
        path, keys, _ = _read_keys(scratch / "data", {"decimal": ".", **given}, scratch)
        return path, _save_frame(data, keys, path), None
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


def _save_frame(frame: pd.DataFrame, keys: FitKeys, path: Path) -> FitKeys:
    """Write `frame` to `path`, with its rows from line 2, and return the keys to read it with.

    A named index becomes columns, and durations become numbers in `keys.unit`. A `Categorical`
    covariate stays categorical, with its first category as the reference.
    """
    named = [name for name in frame.index.names if name is not None and name not in frame]
    frame = frame.reset_index(named) if named else frame.copy()
    for name in frame.select_dtypes("timedelta"):
        frame[name] = frame[name].dt.total_seconds() / _YEAR_SECONDS * IN_A_YEAR[keys.unit]
    frame.to_csv(path, index=False)
    coded = [str(name) for name in frame.select_dtypes("category") if name in keys.all_covariates]
    firsts = {
        name: str(level)
        for name in coded
        for level in frame[name].cat.remove_unused_categories().cat.categories[:1]
        if name not in keys.labels
    }
    stated = {"categorical": [*keys.categorical, *coded], "reference": firsts | keys.reference}
    return keys.model_copy(update=stated) if coded else keys
