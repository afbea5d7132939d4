"""`compare`: the same people under each scenario."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Unpack

import numpy as np
import pandas as pd

from ..errors import EventsimError, EventsimWarning, InputError
from ..evaluation import individuals
from ..evaluation.pairing import paired
from ..inputs.evaluation import ECONOMICS, INDIVIDUALS
from ..inputs.layers import ScenarioLike
from ..inputs.scenario import Scenario, load
from ..pages import decisions
from ..pages.study import StudyPage, figure, listing, note, text
from ..results.draft import Draft
from ..results.estimates import resample
from ..results.folder import is_run
from ..running.progress import Progress
from ..running.replaying import Cases
from ..running.results import Results, open_run
from ..running.run import execute
from .arms import (
    Arms,
    Options,
    Request,
    Tables,
    cost_effectiveness,
    layout_of,
    names_for,
    outcome_table,
    same_people,
)
from .persons import Persons
from .study import RUNS, Output, Study

Source = ScenarioLike | Results
_AFTER_THE_RUN = (INDIVIDUALS, ECONOMICS, "display")
_WORDING = {key: f"differences.{key}" for key in ("flagF", "keyFlags", "keyHollow", "keyHatched")}


def compare(base: Source, *others: Source, **options: Unpack[Options]) -> Study:
    """Set each of `others` against `base`. Each is a scenario, or a finished run to reuse."""
    return Comparison([base, *others], Request.of(options)).study()


class Comparison:
    def __init__(self, sources: Sequence[Source], request: Request) -> None:
        if len(sources) < 2:
            raise InputError("give a base, and at least one scenario to compare with it.")
        self._request, self._output = request, Output(request.out, force=request.force)
        self._sources = [_finished(each) or each for each in sources]
        self._notes: list[str] = []
        finished = [each for each in self._sources if isinstance(each, Results)]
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

    def _load(self, source: Source) -> Scenario:
        if not isinstance(source, Results):
            return load(source, self._changes)
        late = [each for each in self._changes if each[0].split(".")[0] in _AFTER_THE_RUN]
        try:
            return source._scenario.amended(late) if late else source._scenario
        except EventsimError as error:
            if late or source.folder is None:
                raise
            raise InputError(f"the model of {source.folder} no longer loads: {error}") from None

    def _persons(self, number: int, scenario: Scenario) -> Persons | None:
        if not self._evaluation.individuals.cases:
            return None
        try:
            return Persons(scenario, self._evaluation, is_base=not number)
        except InputError as error:
            problem = f"in `{self._arms.names[number]}`, {error.message}"
            fix = "To compare no individuals, set `individuals.cases` to 0."
            raise InputError(f"{problem} {fix}", error.place) from None

    def _run(self, source: Source, name: str) -> Results:
        if isinstance(source, Results):
            return source
        request, folder = self._request, self._output.folder
        # The same run, or part of it, may be there from an earlier comparison.
        draft = folder and Draft(folder / RUNS / name, force=True, resume=True)
        scenario = load(source, self._changes)
        options = {"threads": request.threads, "engine": request.engine, "shown": request.progress}
        return execute(scenario, draft, **options)  # type: ignore[arg-type]

    def study(self) -> Study:
        arms, request = self._arms, self._request
        runs = list(map(self._run, self._sources, arms.names))
        with Progress(shown=request.progress) as progress:
            progress.stage("Pairing the runs")
            tables = list(map(_resampled, runs, arms.names))
            line = text("study.compare_line", cases=arms.info["cases"], seed=str(arms.info["seed"]))
            page = StudyPage("compare", arms.title, line, arms.display, _WORDING, too_noisy=0.5)
            summaries = {"outcomes": self._outcomes(page, tables), "inputs": self._inputs(runs)}
            page.sections["inputs"] = decisions.inputs_section(summaries["inputs"])
            summaries |= self._economics(page, tables) | self._individuals(page, runs, progress)
            progress.stage("Writing the comparison")
            differences = self._differences(page, tables)
            for each in self._notes:
                progress.note(each)
            return self._output.finish(
                page, arms.info | {"notes": self._notes}, summaries, differences
            )

    def _outcomes(self, page: StudyPage, tables: list[Tables]) -> pd.DataFrame:
        arms, layouts = self._arms, list(map(layout_of, tables))
        outcomes = arms.outcomes(tables[0], layouts, self._request.outcomes)
        sides = outcome_table(outcomes, tables)
        others = zip(arms.names[1:], sides[1:], strict=True)
        frame = pd.concat(
            [paired(name, sides[0], each) for name, each in others], ignore_index=True
        )
        rows = [
            [
                each.label,
                row.scenario,
                *(
                    figure(x, row.unpaired_se, percent=each.percent, bare=1)
                    for x in (row.base, row.reform)
                ),
                figure(row.difference, row.se, percent=each.percent),
                figure(row.relative, row.relative_se, percent=True),
            ]
            for row, each in zip(decisions.records(frame), outcomes * len(sides[1:]), strict=True)
        ]
        columns = ["outcome", "scenario", "base", "reform", "difference", "relative"]
        if rows:
            page.sections["headlines"] = [listing(columns, rows), note(text("study.paired"))]
        return frame

    def _inputs(self, runs: list[Results]) -> pd.DataFrame:
        rows = list(self._arms.inputs().itertuples(index=False, name=None))
        codes = [{**e.info["sources"], "eventsim": e.info["versions"]["eventsim"]} for e in runs]
        for name, own in zip(self._arms.names[1:], codes[1:], strict=True):
            changed = [file for file, digest in own.items() if codes[0].get(file, digest) != digest]
            rows += [(name, "code", file, "", "") for file in changed]
            if changed:
                problem = (
                    f"`{name}` was run with other code than the base ({', '.join(changed[:3])})"
                )
                warnings.warn(f"{problem}, so its differences include that.", EventsimWarning, 2)
        return pd.DataFrame(rows, columns=["scenario", "kind", "name", "base", "reform"])

    def _economics(self, page: StudyPage, tables: list[Tables]) -> dict[str, pd.DataFrame]:
        if (found := self._arms.economics(list(map(layout_of, tables)))) is None:
            return {}
        frame = cost_effectiveness(self._arms.names, tables, *found)
        page.sections["economics"] = decisions.economics_section(page, frame, found[2])
        return {ECONOMICS: frame}

    def _individuals(
        self, page: StudyPage, runs: list[Results], progress: Progress
    ) -> dict[str, pd.DataFrame]:
        names, keys = self._arms.names, self._evaluation.individuals
        for name, results in zip(names, runs, strict=True) if keys.cases else ():
            if obstacle := Cases(results).obstacle:
                problem = f"individuals are not compared, since for `{name}` {obstacle}."
                warnings.warn(problem, EventsimWarning, stacklevel=2)
                return {}
        persons = list(filter(None, (self._persons(n, e._scenario) for n, e in enumerate(runs))))
        if not persons:
            return {}
        people = persons[0].people(persons[0].simulate(names[0], self._request, progress))
        if not len(people.cases):
            warnings.warn("nobody passes `individuals.where`.", EventsimWarning, stacklevel=2)
            return {}
        reforms = {
            name: each.outcomes(each.simulate(name, self._request, progress)[people.cases])
            for name, each in zip(names[1:], persons[1:], strict=True)
        }
        found = {}
        for measure in (individuals.winners, *[individuals.inequality] * bool(keys.income)):
            parts = {name: measure(people, each, keys) for name, each in reforms.items()}
            stacked = pd.concat(parts, names=["scenario"]).reset_index(0)
            found[measure.__name__] = stacked.reset_index(drop=True)
        page.sections["individuals"] = decisions.individuals_section(
            page, found["winners"], found.get("inequality"), keys.income
        )
        return found | {INDIVIDUALS: individuals.one_by_one(people, reforms)}

    def _differences(self, page: StudyPage, tables: list[Tables]) -> dict[str, pd.DataFrame]:
        found, cards, same = {}, [], []
        for name in self._request.wanted(list(map(layout_of, tables))):
            parts = list(self._paired(name, tables))
            if not parts:
                continue
            found[name] = frame = pd.concat(parts, ignore_index=True)
            if not frame["difference"].fillna(0).any():
                same.append(name)
                continue
            cells = frame.iloc[:, (len(tables) == 2) : frame.columns.get_loc("measure") + 1]  # type: ignore[operator]
            tidy = cells.assign(value=frame["difference"], se=frame["se"])
            cards.append(page.card(name, tidy, page.usual_keys(name), base=frame["base"]))
        page.add_tables(cards, text("study.differences"))
        if same:
            page.sections["results"].append(note(text("study.unchanged", names=", ".join(same))))
        return found

    def _paired(self, table: str, tables: list[Tables]) -> Iterator[pd.DataFrame]:
        base, names = tables[0].get(table), self._arms.names
        for name, own in zip(names[1:], tables[1:], strict=True):
            if base is None or table not in own:
                if base is not None or table in own:
                    having = names[0] if base is not None else name
                    self._notes.append(
                        f"`{table}` is in `{having}` but not `{name if base is not None else names[0]}`, so is not compared"
                    )
                continue
            frame = paired(name, base, own[table])
            if len(frame) < max(len(base.cells), len(own[table].cells)):
                self._notes.append(
                    f"`{table}` has other cells in `{name}`: only {len(frame):,} are compared"
                )
            if len(frame):
                yield frame


def _finished(source: Source) -> Results | None:
    if isinstance(source, Results):
        return source
    return open_run(source) if not isinstance(source, Mapping) and is_run(Path(source)) else None


def _check_finished(run: Results, key: str, value: object, origin: str) -> None:
    if key.split(".")[0] not in _AFTER_THE_RUN and not (key in run.info and run.info[key] == value):
        raise InputError(
            f"`{origin}` would change every scenario, but {run.folder or 'one'} is a finished run. "
            "Name its scenario.yaml to run it again."
        )


def _resampled(results: Results, name: str) -> Tables:
    """From the stored totals, so long as the model still makes the stored tables of them."""
    scenario, totals = results._scenario, results._replicates
    found = {}
    if totals.ndim == 2 and totals.shape[1] == scenario.plan.size:
        found = dict(resample(scenario.plan, totals, scenario.scale))
    for table, stored in results.items():
        now = found[table].values[0] if table in found else np.empty(0)
        if len(now) != len(stored) or not np.allclose(now, stored["value"], 1e-9, 0, True):
            raise InputError(
                f"`{name}` cannot be paired, since its table `{table}` no longer follows from its "
                "totals: the model or the folder has changed. Run it again."
            )
    return found
