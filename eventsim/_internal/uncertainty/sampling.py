"""The public function `uncertainty`, which samples parameters and the starting population."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from typing import Unpack

import numpy as np
import pandas as pd

from ..comparison import economics
from ..comparison.arms import Arms, Request, StudyOptions
from ..comparison.comparison_page import add_inputs
from ..comparison.economics_page import add_economics, add_sets
from ..comparison.outcomes import CellSum
from ..comparison.pairing import labelled, matched
from ..execution.passes import Passes
from ..execution.progress import Progress
from ..model.lookups import Floats
from ..report.translations import text
from ..results.estimates import cells_of, points_and_outside
from ..results.result_table import ResultTable, ResultTables
from ..results.span import Span
from ..scenario.arguments import names_of
from ..scenario.comparison_keys import ECONOMICS
from ..scenario.layers import ScenarioLike
from ..scenario.parameters.uncertainties import Draw
from ..scenario.scenario import load
from ..scenario.schema import written
from ..scenario.summaries import in_brief
from ..studies.study import Study
from ..studies.study_folder import Output
from ..studies.study_page import StudyPage, listing, note
from . import uncertainty_page
from .design import Design
from .spreads import Store, spread

_USUAL_CASES = 25_000


def uncertainty(
    scenario: ScenarioLike,
    *others: ScenarioLike,
    sets: int | None = None,
    runs: int = 2,
    samples: int | None = None,
    parameters: Sequence[str] = (),
    **options: Unpack[StudyOptions],
) -> Study:
    """Measure how uncertain a scenario's results are, by drawing many sets of parameters.

    Each set draws the parameters that have an `uncertainty`. Within a set, any starting population
    is resampled `samples` times, and each sample is run `runs` times with different seeds. The
    variance of each result is then split between the parameters, the starting sample and simulation
    noise. This is also called probabilistic sensitivity analysis.

    Args:
        scenario: The base scenario: a bundled name, the path of a YAML file, or a mapping with the
            keys of a scenario file.
        *others: Further scenarios, which get the same draws, samples and seeds as the base.
        sets: The number of sets of parameters, 2 or more. By default 100 or, where files supply the
            sets, as many as the shortest file has.
        runs: The number of runs of each set and sample, 2 or more.
        samples: The number of resamples of the starting population in each set: 2 or more, or 0 for
            none. By default 2 if there is a starting population.
        parameters: The names of the uncertain parameters to vary. By default all of them.
        **options: Any of these keywords.

            - `out`: The folder for the report and the CSV files. Without it, nothing is written.
            - `cases`: The number of cases in each run. By default the first scenario's, but no more
              than 25,000 or the rows of its starting population, whichever is greater.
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
        A study whose `tables` and summary `outcomes` have each cell's `mean` and `se`, its
        percentiles `p5` and `p95`, and its `parameter_variance`, `sample_variance` and
        `monte_carlo_variance`. The summary `draws` has the single numbers drawn in each set, and
        `inputs` lists how the scenarios differ. With `others` and a scenario's key
        `cost_effectiveness`, there are also `cost_effectiveness`, `plane` and `acceptability`.

    Raises:
        InputError: A scenario or an option is at fault, or `out` cannot be used; nothing is
            uncertain; a draw is outside its parameter's range; or the scenarios do not simulate the
            same people.
        ModelError: One of the scenarios' modules has a mistake.

    Examples:
        A constant death rate of about 0.2 a year gives a life expectancy of about 5 years.

        >>> import eventsim
        >>> rate = {"value": 0.2, "uncertainty": {"distribution": "lognormal", "cv": 0.2}}
        >>> study = eventsim.uncertainty(
        ...     {"extends": "cohort", "parameters": {"mortality.rate": rate}},
        ...     sets=10,
        ...     outcomes=["life_expectancy.life_expectancy"],
        ...     cases=100,
        ...     engine="python",
        ... )
        >>> [outcome] = study["outcomes"].to_dict("records")
        >>> outcome["p5"] < 5 < outcome["p95"]
        True
    """
    design = Design(sets, runs, samples, names_of(parameters))
    with Request.of(options) as request:
        return Sampling([scenario, *others], request, design).study()


def _noise_notes(outcomes: pd.DataFrame) -> list[str]:
    """A note if the spread of any outcome is mostly simulation noise."""
    rest = outcomes[["parameter_variance", "sample_variance"]].sum(axis=1)
    count = int((outcomes["monte_carlo_variance"] > rest).sum())
    problem = f"for {count} of {len(outcomes)} outcomes, the spread is mostly simulation noise"
    return [f"{problem}; more cases would narrow it"] * bool(count)


class _Runs:
    """The runs of one scenario. The first run's tables fix the cells that every run reports."""

    def __init__(self, passes: Passes, store: Store) -> None:
        self.scenario, self._passes, self.store = passes.scenario, passes, store
        self._first: dict[str, pd.DataFrame] = {}
        self.tables: ResultTables = {}

    def run(self, seed: int) -> dict[str, Floats]:
        """Run the scenario with `seed`, and return each table's values as a flat array."""
        scenario = self.scenario
        scenario.settings.seed = seed
        self._passes.settle()
        totals, span = self._passes.run("", errors=False), Span.of(scenario)
        found, outside = points_and_outside(scenario.plan, totals, scenario.scale, span)
        self._first = self._first or found
        values = {
            name: found[name].mask(outside[name]).reindex_like(each).to_numpy().ravel()
            for name, each in self._first.items()
        }
        for name in () if self.tables else found:
            cells, empty = cells_of(found[name]), outside[name].to_numpy().ravel()
            unmarked = np.zeros_like(empty)
            self.tables[name] = ResultTable(name, cells, values[name][None], empty, unmarked)
        return values


class Sampling:
    """One uncertainty study, for `uncertainty` and the command line."""

    def __init__(self, sources: Sequence[ScenarioLike], request: Request, design: Design) -> None:
        self._request = request
        self._output = Output(request.out, "uncertainty", force=request.force)
        fewer = []
        if all(key != "cases" for key, *_ in request.changes):
            first = load(sources[0], request.changes)
            usual = max(_USUAL_CASES, len(first.people.weights) if first.people else 0)
            fewer = [("cases", min(first.settings.cases, usual), "cases")]
        self._arms = Arms.load(sources, request, fewer)
        self._info = info = self._arms.info | design.sizes(self._arms)
        self._shape = (info["sets"], info["samples"] or 1, info["runs"])

    def _draws(self) -> pd.DataFrame:
        """The single numbers drawn in each set.

        Every set is drawn before any run, so that a value out of range is found at once.
        """
        rows = []
        for number in range(self._shape[0]):
            draw, seen = Draw(self._info["seed"], number), dict[str, float]()
            for name, each in zip(self._arms.names, self._arms.scenarios, strict=True):
                numbers = each.uncertainties.varied(draw).numbers
                rows += [(number + 1, name, *e) for e in numbers.items() if e not in seen.items()]
                seen = seen or numbers
        return pd.DataFrame(rows, columns=["set", "scenario", "parameter", "value"])

    def _each_run(self, arms: list[_Runs]) -> Iterator[list[dict[str, Floats]]]:
        """Run every set, sample and seed in turn, and yield each scenario's values."""
        seed = self._info["seed"]
        for number, sample, run in np.ndindex(self._shape):
            for each in (each.scenario for each in arms if not run):
                if self._info["samples"] and each.people:
                    each.people.resample(np.random.default_rng([seed, 1, number, sample]))
                each.parameters.assign(each.uncertainties.varied(Draw(seed, number)).steps)
            own = np.random.default_rng([seed, 2, number, sample, run]).integers(2**63)
            yield [each.run(int(own)) for each in arms]

    def study(self) -> Study:
        """Make all the runs, summarise them, and write the study."""
        arms, request, count = self._arms, self._request, int(np.prod(self._shape))
        summaries = {"draws": self._draws(), "inputs": arms.inputs()}
        with Progress(shown=request.progress) as progress, ExitStack() as stack:
            stores = (Store(stack.enter_context(tempfile.TemporaryFile())) for _ in arms.names)
            passes = [request.passes(each, progress, count) for each in arms.scenarios]
            runs = list(map(_Runs, passes, stores))
            progress.stage(f"Simulating {count:,} runs of {self._info['cases']:,} cases", count)
            sums = self._simulate(runs, progress)
            progress.stage("Writing the results")
            sizes = {key: self._info[key] for key in ("sets", "cases")}
            line = text("study.sets_line", runs=count // self._shape[0], **sizes)
            page = arms.page("uncertainty", line, uncertainty_page.WORDING)
            summaries["outcomes"] = self._summary(page, sums[:, :, : len(self._outcomes)])
            if self._economics is not None:
                summaries |= self._decision(page, sums[:, :, -2:], self._economics[2])
            self._add_inputs(page, summaries["inputs"])
            tables = self._tables(runs)
            uncertainty_page.add_means(page, tables, several=len(runs) > 1)
            notes = _noise_notes(summaries["outcomes"])
            for each in notes:
                progress.note(each)
            return self._output.finish(page, self._info | {"notes": notes}, summaries, tables)

    def _simulate(self, runs: list[_Runs], progress: Progress) -> Floats:
        """Make all the runs, and store their tables' cells.

        Returns an array by run and scenario of the outcomes, followed by any cost and effect.
        """
        found: list[list[list[Floats]]] = []
        for values in self._each_run(runs):
            if not found:
                layouts = [each.tables for each in runs]
                self._wanted = self._request.wanted(layouts)
                self._outcomes = self._arms.outcomes(layouts, self._request.outcomes)
                self._economics = self._arms.economics(layouts)
                sums = [CellSum([each.keys], layouts, None) for each in self._outcomes]
                sums += self._economics[:2] if self._economics else ()
            found.append([[each.of(n, own) for each in sums] for n, own in enumerate(values)])
            for each, own in zip(runs, values, strict=True):
                each.store.append({name: own[name] for name in self._wanted if name in own})
            progress.reach(len(found))
        return np.array(found).reshape(len(found), len(runs), len(sums))

    def _spread(self, values: Floats) -> dict[str, Floats]:
        return spread(values.reshape(*self._shape, values.shape[-1]))

    def _summary(self, page: StudyPage, sums: Floats) -> pd.DataFrame:
        names = self._arms.names
        cells = pd.DataFrame({"outcome": [each.name for each in self._outcomes]})
        parts = [(name, "value", sums[:, n]) for n, name in enumerate(names)]
        parts += [
            (name, "difference", sums[:, n] - sums[:, 0]) for n, name in enumerate(names) if n
        ]
        frames = [
            labelled({"scenario": n, "quantity": q}, cells, self._spread(v)) for n, q, v in parts
        ]
        frame = pd.concat(frames, ignore_index=True)
        uncertainty_page.add_spreads(page, frame, self._outcomes, names[0])
        return frame

    def _decision(self, page: StudyPage, sums: Floats, threshold: float) -> dict[str, pd.DataFrame]:
        """The cost-effectiveness summaries, whose points are the mean of each sample's runs."""
        names = self._arms.names
        costs, effects = (
            sums.reshape(-1, self._shape[2], *sums.shape[1:]).mean(axis=1).T.swapaxes(1, 2)
        )
        frame = economics.analysis(names, costs, effects, threshold, of_sets=True)
        plane = economics.plane(names, costs, effects)
        plane["set"] = (plane["set"] - 1) // self._shape[1] + 1
        curves = economics.acceptability(names, costs, effects, threshold)
        add_economics(page, frame, threshold)
        add_sets(page, plane, curves)
        return {ECONOMICS: frame, "plane": plane, "acceptability": curves}

    def _add_inputs(self, page: StudyPage, differences: pd.DataFrame) -> None:
        described = (e for each in self._arms.scenarios for e in each.uncertainties.described)
        rows = dict.fromkeys((label, in_brief(written(keys))) for label, keys in described)
        parts = [listing(["name", "uncertainty"], rows, brief=False)] * bool(rows)
        resampled = [note(text("study.resampled"))] if self._info["samples"] else []
        page.sections["inputs"] = parts + resampled
        if len(self._arms.names) > 1:
            add_inputs(page, differences)

    def _tables(self, runs: list[_Runs]) -> dict[str, pd.DataFrame]:
        found = {}
        for table in self._wanted:
            named = zip(self._arms.names, runs, strict=True)
            having = {name: each for name, each in named if table in each.tables}
            parts = [self._part(table, name, each) for name, each in having.items()]
            if table in runs[0].tables:
                parts += [self._part(table, *each, runs[0]) for each in list(having.items())[1:]]
            if kept := [e for e in parts if len(e) and set(e.columns) == set(parts[0].columns)]:
                found[table] = pd.concat(kept, ignore_index=True)
        return found

    def _part(self, table: str, name: str, own: _Runs, base: _Runs | None = None) -> pd.DataFrame:
        """The spread of one scenario's table or, with `base`, of its differences from the base."""
        cells, batches = own.tables[table].cells, []
        theirs, ours = matched((base or own).tables[table].cells, cells)
        for batch in own.store.batches(len(ours)):
            values = own.store.read(table, ours[batch])
            values -= base.store.read(table, theirs[batch]) if base else 0
            batches.append(pd.DataFrame(self._spread(values)))
        columns = dict(pd.concat(batches, ignore_index=True)) if batches else {}
        labels = {"scenario": name, "quantity": "difference" if base else "value"}
        return labelled(labels, cells.iloc[ours], columns)
