"""The public function `compare`, which simulates the same people under each scenario."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Unpack

import numpy as np
import pandas as pd

from ..biographies.run_cases import Cases
from ..errors import EventsimError, InputError, warn
from ..execution.progress import Progress
from ..model.lookups import Floats
from ..results.estimates import resample
from ..results.replicates import luck
from ..results.result_table import ResultTables
from ..results.run_record import RunRecord, record_of
from ..results.span import Span
from ..results.storage.draft import Draft
from ..results.storage.run_folder import is_run, laid_out
from ..results.storage.stored_fingerprints import changed_names
from ..runs.results import Results
from ..runs.run import execute
from ..scenario.comparison_keys import ECONOMICS, INDIVIDUALS, IndividualKeys
from ..scenario.discovery import bundled_scenarios
from ..scenario.layers import ScenarioLike
from ..scenario.population.starting_module import rounds_of
from ..scenario.scenario import Scenario, load
from ..studies.study import Study
from ..studies.study_folder import RUNS, Output
from ..studies.study_page import StudyPage, note
from . import comparison_page, individuals
from .arms import (
    Arms,
    Request,
    StudyOptions,
    cost_effectiveness,
    names_for,
    outcome_table,
    same_people,
)
from .economics_page import add_economics
from .individuals import ComparedPeople, Outcomes
from .pairing import paired
from .person_outcomes import OutcomeSimulator

ScenarioOrRun = ScenarioLike | Results


def compare(base: ScenarioOrRun, *others: ScenarioOrRun, **options: Unpack[StudyOptions]) -> Study:
    """Simulate the same people under several scenarios, and compare each with the base.

    Each person gets the same random numbers in every scenario, so most of the simulation noise
    cancels, and each difference has a paired standard error. People are also compared with their
    own lives in the base, as the scenario's `individuals` key says, to find winners and losers.

    Args:
        base: The scenario to compare against: a bundled name, the path of a YAML file, or a mapping
            with the keys of a scenario file. A run folder or `Results` is reused as it is.
        *others: One or more scenarios or finished runs to compare with `base`.
        **options: Any of these keywords. If a finished run is among the scenarios, it decides
            `cases` and `seed`, and `set` can change only `individuals`, `cost_effectiveness` and
            `display`.

            - `out`: The folder for the report, the CSV files and the new runs. Without it, nothing
              is written.
            - `cases`: The number of cases in each run. By default the first scenario's.
            - `seed`: The random seed of every scenario. By default the first scenario's.
            - `set`: Changes to make in every scenario, by key or parameter, as for `run`.
            - `names`: A name for each scenario, in order. By default its file's or bundled name;
              mappings are called `base` and `reform`.
            - `outcomes`: The cells to summarise, each like `"table.measure, year=2040"`. By default
              the model's headline figures.
            - `tables`: The names of the model's tables to keep. By default all of them.
            - `threads`: The number of threads to simulate on. By default one for each core.
            - `scheduler`: A Dask scheduler's address, or a `Client`, to simulate on a cluster.
            - `engine`: `"compiled"` (the default) or `"python"`.
            - `force`: Whether to replace an earlier study of this kind in `out`.
            - `progress`: Whether to show progress. By default it is not shown.

    Returns:
        A study whose `tables` have the `base`, `reform`, `difference` and `difference_se` of every
        cell that the scenarios share. Its summaries are `outcomes`, with those columns for the
        chosen cells; `inputs`, which lists what differs; `winners` and `individuals`, if people
        were compared; `inequality`, if `individuals.income` is set too; and `cost_effectiveness`,
        if a scenario has that key.

    Raises:
        InputError: A scenario or an option is at fault, or `out` cannot be used; there is no second
            scenario; the scenarios do not simulate the same people; or a finished run's model no
            longer loads or no longer gives its stored tables.
        ModelError: One of the scenarios' modules has a mistake.

    Examples:
        Halving a constant death rate doubles life expectancy, from about 5 years to about 10.

        >>> import eventsim
        >>> base = {"extends": "cohort", "parameters": {"mortality.rate": 0.2}}
        >>> reform = {"extends": "cohort", "parameters": {"mortality.rate": 0.1}}
        >>> outcomes = ["life_expectancy.life_expectancy"]
        >>> study = eventsim.compare(base, reform, outcomes=outcomes, cases=500, engine="python")
        >>> study["outcomes"][["base", "reform", "difference"]].round().to_dict("records")
        [{'base': 5.0, 'reform': 10.0, 'difference': 5.0}]
    """
    with Request.of(options) as request:
        return Comparison([base, *others], request).study()


class Comparison:
    """One comparison, for `compare` and the command line.

    Creating it loads and checks every scenario, so that faults come before any simulation.
    """

    def __init__(self, sources: Sequence[ScenarioOrRun], request: Request) -> None:
        if len(sources) < 2:
            raise InputError("give a base, and at least one scenario to compare with it.")
        self._request, self._output = request, Output(request.out, "compare", force=request.force)
        self._sources = list(map(_opened, sources))
        self._notes: list[str] = []
        finished = [each for each in self._sources if isinstance(each, RunRecord)]
        self._changes = [*request.changes]
        for key, value, origin in request.changes if finished else ():
            _check_finished(finished[0], key, value, origin)
        self._changes += [(k, e.info[k], "a run") for e in finished[:1] for k in ("cases", "seed")]
        scenarios = [self._load(self._sources[0])]
        self._changes += [] if finished else same_people(scenarios[0])
        scenarios += [self._load(each) for each in self._sources[1:]]
        self._arms = Arms(names_for(self._sources, request.names), scenarios)
        self._evaluation = self._arms.evaluation(INDIVIDUALS)
        for number in range(len(scenarios)):
            self._persons(number, scenarios[number])

    def _load(self, source: ScenarioLike | RunRecord) -> Scenario:
        if not isinstance(source, RunRecord):
            return load(source, self._changes)
        late = [each for each in self._changes if _needs_no_run(each[0])]
        try:
            return source.scenario.amended(late) if late else source.scenario
        except EventsimError as error:
            if late or source.folder is None:
                raise
            raise InputError(f"the model of {source.folder} no longer loads: {error}") from None

    def _persons(self, number: int, scenario: Scenario) -> OutcomeSimulator | None:
        """The simulator of each person's outcomes in a scenario, or None if nobody is compared."""
        if not self._evaluation.individuals.cases:
            return None
        try:
            return OutcomeSimulator(scenario, self._evaluation, is_base=not number)
        except InputError as error:
            problem = f"in `{self._arms.names[number]}`, {error.message}"
            fix = "To compare no individuals, set `individuals.cases` to 0."
            raise InputError(f"{problem} {fix}", error.place) from None

    def _run(self, source: ScenarioLike | RunRecord, name: str) -> RunRecord:
        if isinstance(source, RunRecord):
            return source
        request, folder = self._request, self._output.folder
        # The same run, or part of it, may be there from an earlier comparison.
        draft = Draft(folder / RUNS / name, force=request.force, resume=True) if folder else None
        # It is loaded afresh, so that the run stores the very files that it read, and without
        # what has no part in a run, so that changing that needs no new run.
        scenario = load(source, [each for each in self._changes if not _needs_no_run(each[0])])
        return record_of(execute(scenario, draft, request.computer, shown=request.progress))

    def study(self) -> Study:
        """Run the scenarios that are not finished runs, compare them all, and write the study."""
        arms, request = self._arms, self._request
        runs = list(map(self._run, self._sources, arms.names))
        page = arms.page("compare", arms.line, comparison_page.WORDING, comparison_page.TOO_NOISY)
        with Progress(shown=request.progress) as progress:
            progress.stage("Pairing the runs")
            tables = self._resampled(runs, progress)
            summaries = {"outcomes": self._outcomes(page, tables), "inputs": self._inputs(runs)}
            comparison_page.add_inputs(page, summaries["inputs"])
            summaries |= self._economics(page, tables)
            differences = self._differences(tables)
            del tables
            summaries |= self._individuals(page, runs, progress)
            progress.stage("Writing the comparison")
            comparison_page.add_differences(page, differences, several=len(runs) > 2)
            for each in self._notes:
                progress.note(each)
            info = arms.info | {"notes": self._notes}
            return self._output.finish(page, info, summaries, differences)

    def _resampled(self, runs: list[RunRecord], progress: Progress) -> list[ResultTables]:
        """Each run's tables with their jackknife samples, rebuilt from its stored totals.

        A run is refused if its model no longer makes its stored tables from those totals.
        """
        found = []
        for record, name in zip(runs, self._arms.names, strict=True):
            scenario, stored = record.scenario, record.replicates
            tables = _tables_of(record, laid_out(stored, record.info["totals"], scenario.plan))
            if changed := _changed_table(record, tables):
                raise InputError(
                    f"`{name}` cannot be paired, since its table `{changed}` no longer follows "
                    "from its totals: the model or the folder has changed. Run it again."
                )
            rounds = rounds_of(scenario.people, scenario.settings, scenario.settings.cases)
            if rounds.has_pairs and not len(luck(stored)):
                tables = self._with_pairs(record, name, progress) or tables
            found.append(tables)
        return found

    def _with_pairs(self, record: RunRecord, name: str, progress: Progress) -> ResultTables | None:
        """Simulate a run again, if it was stored without the paired lives that its errors need.

        See `scenario/population/rounds.py`. Warns and returns None if the tables come out
        otherwise.
        """
        progress.stage(f"Simulating {name} again, for its standard errors")
        passes = self._request.passes(record.scenario, progress, 1)
        passes.settle()
        tables = _tables_of(record, passes.run(""))
        if not _changed_table(record, tables):
            return tables
        warn(
            f"the standard errors are too large, since `{name}` was stored with errors that "
            "include the differences between its starting population's rows. Run it again."
        )
        return None

    def _outcomes(self, page: StudyPage, tables: list[ResultTables]) -> pd.DataFrame:
        arms = self._arms
        outcomes = arms.outcomes(tables, self._request.outcomes)
        base, *others = outcome_table(outcomes, tables)
        parts = [
            paired(name, base, each) for name, each in zip(arms.names[1:], others, strict=True)
        ]
        frame = pd.concat(parts, ignore_index=True)
        comparison_page.add_outcomes(page, frame, outcomes)
        return frame

    def _inputs(self, runs: list[RunRecord]) -> pd.DataFrame:
        """The inputs that differ from the base's, including code, which also gets a warning."""
        inputs = self._arms.inputs()
        rows = list(inputs.itertuples(index=False, name=None))
        codes = [{**e.info["sources"], "eventsim": e.info["versions"]["eventsim"]} for e in runs]
        for name, own, run in zip(self._arms.names[1:], codes[1:], runs[1:], strict=True):
            changed = [file for file, digest in own.items() if codes[0].get(file, digest) != digest]
            if not changed and any(isinstance(each, RunRecord) for each in self._sources):
                reached = (each.info.get("reached", {}) for each in (runs[0], run))
                changed = changed_names(*reached, same_modules=False)
            rows += [(name, "code", file, "", "") for file in changed]
            if changed:
                problem = (
                    f"`{name}` was run with other code than the base ({', '.join(changed[:3])})"
                )
                warn(f"{problem}, so its differences include that.")
        return pd.DataFrame(rows, columns=inputs.columns)

    def _economics(self, page: StudyPage, tables: list[ResultTables]) -> dict[str, pd.DataFrame]:
        if (found := self._arms.economics(tables)) is None:
            return {}
        frame = cost_effectiveness(self._arms.names, *found)
        add_economics(page, frame, found[2])
        return {ECONOMICS: frame}

    def _individuals(
        self, page: StudyPage, runs: list[RunRecord], progress: Progress
    ) -> dict[str, pd.DataFrame]:
        names, keys = self._arms.names, self._evaluation.individuals
        for name, record in zip(names, runs, strict=True) if keys.cases else ():
            if obstacle := Cases(record).obstacle:
                warn(f"individuals are not compared, since for `{name}` {obstacle}.")
                return {}
        persons = list(filter(None, (self._persons(n, e.scenario) for n, e in enumerate(runs))))
        if not persons:
            return {}
        people = persons[0].people(persons[0].simulate(names[0], self._request, progress))
        if not people.lives.counts.any():
            warn("nobody passes `individuals.where`.")
            return {}
        reforms = {}
        for name, each in zip(names[1:], persons[1:], strict=True):
            outcomes = each.outcomes(each.simulate(name, self._request, progress))
            reforms[name] = {n: values[people.lives.cases] for n, values in outcomes.items()}
        found = {"winners": _stacked(individuals.winners, people, reforms, keys)}
        notes = list(individuals.notes(people, reforms))
        self._notes += notes
        if len(found["winners"]):
            comparison_page.add_winners(page, found["winners"])
        page.sections.setdefault("individuals", []).extend(note(f"{each}.") for each in notes)
        if keys.income:
            found["inequality"] = _stacked(individuals.inequality, people, reforms, keys)
            comparison_page.add_inequality(page, found["inequality"], keys.income)
        return found | {INDIVIDUALS: individuals.one_by_one(people, reforms)}

    def _differences(self, tables: list[ResultTables]) -> dict[str, pd.DataFrame]:
        wanted = self._request.wanted(tables)
        found = {name: list(self._paired(name, tables)) for name in wanted}
        return {name: pd.concat(each, ignore_index=True) for name, each in found.items() if each}

    def _paired(self, table: str, tables: list[ResultTables]) -> Iterator[pd.DataFrame]:
        base, names = tables[0].get(table), self._arms.names
        for name, other in zip(names[1:], (each.get(table) for each in tables[1:]), strict=True):
            if base and other and len(frame := paired(name, base, other)):
                yield frame
                if len(frame) < max(len(base.cells), len(other.cells)):
                    self._notes.append(f"`{table}` has other cells in `{name}`, which are left out")
            elif base or other:
                self._notes.append(f"`{names[0]}` and `{name}` share no cell of `{table}`")


def _stacked(
    measure: Callable[[ComparedPeople, Outcomes, IndividualKeys], pd.DataFrame],
    people: ComparedPeople,
    reforms: Mapping[str, Outcomes],
    keys: IndividualKeys,
) -> pd.DataFrame:
    """The frames that `measure` gives for each reform, joined under a column `scenario`."""
    parts = {name: measure(people, each, keys) for name, each in reforms.items()}
    return pd.concat(parts, names=["scenario"]).reset_index(0).reset_index(drop=True)


def _needs_no_run(key: str) -> bool:
    """Whether a scenario key is used only after the simulation, so can change without a new run."""
    return key.partition(".")[0] in (INDIVIDUALS, ECONOMICS, "display")


def _opened(source: ScenarioOrRun) -> ScenarioLike | RunRecord:
    """A finished run's record, or else the scenario as it was given."""
    if isinstance(source, Results):
        return record_of(source)
    if isinstance(source, Mapping) or source in bundled_scenarios():
        return source
    return record_of(source) if is_run(Path(source)) else source


def _check_finished(run: RunRecord, key: str, value: object, origin: str) -> None:
    """Refuse a change to every scenario that the finished `run` could not follow."""
    if not _needs_no_run(key) and not (key in run.info and run.info[key] == value):
        raise InputError(
            f"`{origin}` would change every scenario, but {run.folder or 'one'} is a finished run. "
            "Name its scenario.yaml to run it again."
        )


def _tables_of(record: RunRecord, totals: Floats) -> ResultTables:
    scenario = record.scenario
    found = resample(scenario.plan, totals, scenario.scale, Span.of(scenario))
    return {name: each for name, each in found if name in record.tables}


def _changed_table(record: RunRecord, found: ResultTables) -> str | None:
    """The name of the first stored table whose values differ from those `found`, or None.

    Cells outside the span of the run are ignored, since a stored table may have zeros there.
    """
    for name, stored in record.tables.items():
        if (now := found.get(name)) is None or len(now.cells) != len(stored):
            return name
        if not (np.isclose(now.values, stored["value"], 1e-9, 0, True) | now.outside).all():
            return name
    return None
