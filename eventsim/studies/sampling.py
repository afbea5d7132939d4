"""`uncertainty`: runs over sets of parameters, and over samples of the starting population."""

from __future__ import annotations

import tempfile
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Unpack

import numpy as np
import pandas as pd

from ..errors import EventsimWarning, InputError, suggest
from ..evaluation import economics
from ..evaluation.cells import CellSum
from ..evaluation.pairing import labelled, matched
from ..evaluation.spreads import Store, spread
from ..inputs.evaluation import ECONOMICS
from ..inputs.layers import ScenarioLike
from ..inputs.scenario import load
from ..inputs.schema import written
from ..inputs.summaries import in_brief
from ..inputs.supplies import contents
from ..inputs.uncertainty import Draw
from ..modelling.lookups import Floats
from ..pages import variations
from ..pages.comparisons import add_inputs
from ..pages.economics import add_economics, add_sets
from ..pages.study import StudyPage, listing, note, text
from ..reading.sheets import Ints
from ..results.estimates import Resampled, cells_of, point_estimates
from ..running.passes import Passes
from ..running.progress import Progress
from ..running.results import names_of
from .arms import Arms, Options, Request, layout_of
from .study import Output, Study

USUAL_SETS, USUAL_CASES = 100, 25_000


def uncertainty(
    scenario: ScenarioLike,
    *others: ScenarioLike,
    sets: int | None = None,
    runs: int = 2,
    samples: int | None = None,
    parameters: Sequence[str] = (),
    **options: Unpack[Options],
) -> Study:
    """Run each scenario with `sets` of the parameters that have an `uncertainty`.

    In each set, a starting population is resampled `samples` times, and each sample has `runs` of
    `cases`. `parameters` names the only ones to vary.
    """
    design = Design(sets, runs, samples, names_of(parameters))
    return Sampling([scenario, *others], Request.of(options), design).study()


@dataclass(frozen=True)
class Design:
    sets: int | None
    runs: int
    samples: int | None
    parameters: Sequence[str]


def keep_uncertain(arms: Arms, wanted: Sequence[str]) -> list[str]:
    """The parameters that will vary."""
    each_one = [each.uncertainties.parameters for each in arms.scenarios]
    known = list(dict.fromkeys(name for names in each_one for name in names))
    for name in (each for each in wanted if each not in known):
        raise InputError(
            f"`{name}` is not a parameter with an `uncertainty`. {suggest(name, known)}"
        )
    for name in wanted or known:
        having = [each for each in arms.scenarios if name in each.parameters]
        values = {tuple(contents(each.parameters.value(name))) for each in having}
        if len(values) == 1 and not all(name in each.uncertainties.parameters for each in having):
            warnings.warn(
                f"`{name}` is the same in every scenario, but uncertain in only some, so it will "
                "add to their differences. Give its `uncertainty` in the base.",
                EventsimWarning,
                stacklevel=2,
            )
    for each in arms.scenarios:
        each.uncertainties.keep(list(wanted or known))
    return list(wanted or known)


class _Runs:
    """One scenario's. The tables of the first are the layout of them all."""

    def __init__(self, passes: Passes, store: Store) -> None:
        self.scenario, self._passes, self.store = passes.scenario, passes, store
        self._first: dict[str, pd.DataFrame] = {}
        self.tables: dict[str, Resampled] = {}

    def run(self, seed: int) -> dict[str, Floats]:
        scenario = self.scenario
        scenario.settings.seed = seed
        self._passes.settle()
        found = point_estimates(scenario.plan, self._passes.run(""), scenario.scale)
        self._first = self._first or found
        values = {n: found[n].reindex_like(e).to_numpy().ravel() for n, e in self._first.items()}
        self.tables = self.tables or {
            name: Resampled(cells_of(each), values[name][None]) for name, each in found.items()
        }
        return values


class Sampling:
    def __init__(self, sources: Sequence[ScenarioLike], request: Request, design: Design) -> None:
        self._request, self._output = (
            request,
            Output(request.out, "uncertainty", force=request.force),
        )
        fewer = []
        if all(key != "cases" for key, *_ in request.changes):
            first = load(sources[0], request.changes)
            usual = max(USUAL_CASES, len(first.people.weights) if first.people else 0)
            fewer = [("cases", min(first.settings.cases, usual), "cases")]
        self._arms = arms = Arms.load(sources, request, fewer)
        self._info, varied = arms.info, keep_uncertain(arms, design.parameters)
        samples = 2 * bool(arms.base.people) if design.samples is None else design.samples
        supplied = {k: n for e in arms.scenarios for k, n in e.uncertainties.supplied_sets.items()}
        sets = min(supplied.values(), default=USUAL_SETS) if design.sets is None else design.sets
        for name, count in (("sets", sets), ("runs", design.runs), ("samples", samples or 2)):
            if not 2 <= count <= 1_000_000:
                raise InputError(f"`{name}` must be from 2 to a million, not {count}.")
        for name in (name for name, count in supplied.items() if count < sets):
            raise InputError(f"`{name}` has only {supplied[name]:,} sets, not {sets:,}.")
        if samples and not arms.base.people:
            raise InputError("`samples` are of a `starting_population`, and there is none.")
        if not varied and not samples:
            raise InputError(
                "nothing is uncertain. Give a parameter an `uncertainty`, as in "
                "`{scale: 1, uncertainty: {distribution: lognormal, sd: 0.1}}`."
            )
        self._shape, self._resamples = (sets, samples or 1, design.runs), bool(samples)
        self._info |= {"sets": sets, "samples": samples, "runs": design.runs}

    def _draws(self) -> pd.DataFrame:
        """Every set is tried at once, so that one out of range does not come after hours."""
        rows = []
        for number in range(self._shape[0]):
            draw, seen = Draw(self._info["seed"], number), dict[str, float]()
            for name, each in zip(self._arms.names, self._arms.scenarios, strict=True):
                numbers = each.uncertainties.varied(draw).numbers
                rows += [(number + 1, name, *e) for e in numbers.items() if e not in seen.items()]
                seen = seen or numbers
        return pd.DataFrame(rows, columns=["set", "scenario", "parameter", "value"])

    def _each_run(self, arms: list[_Runs]) -> Iterator[list[dict[str, Floats]]]:
        seed = self._info["seed"]
        for number, sample, run in np.ndindex(self._shape):
            for each in (each.scenario for each in arms if not run):
                if self._resamples and each.people:
                    each.people.resample(np.random.default_rng([seed, 1, number, sample]))
                each.parameters.assign(each.uncertainties.varied(Draw(seed, number)).steps)
            own = np.random.SeedSequence([seed, 2, number, sample, run]).generate_state(
                1, np.uint64
            )
            yield [each.run(int(own[0]) >> 1) for each in arms]

    def study(self) -> Study:
        arms, request, count = self._arms, self._request, int(np.prod(self._shape))
        summaries = {"draws": self._draws(), "inputs": arms.inputs()}
        with Progress(shown=request.progress) as progress, ExitStack() as stack:
            stores = (Store(stack.enter_context(tempfile.TemporaryFile())) for _ in arms.names)
            passes = [request.passes(each, progress) for each in arms.scenarios]
            runs = list(map(_Runs, passes, stores))
            progress.stage(f"Simulating {count:,} runs of {self._info['cases']:,} cases", count)
            sums = self._simulate(runs, progress)
            progress.stage("Writing the results")
            sizes = {key: self._info[key] for key in ("sets", "cases")}
            line = text("study.sets_line", runs=count // self._shape[0], **sizes)
            page = StudyPage("uncertainty", arms.title, line, arms.display, variations.WORDING)
            summaries["outcomes"] = self._summary(page, sums[:, :, : len(self._outcomes)])
            if self._economics is not None:
                summaries |= self._decision(page, sums[:, :, -2:], self._economics[2])
            self._add_inputs(page, summaries["inputs"])
            tables = self._tables(runs)
            variations.add_means(page, tables, several=len(runs) > 1)
            return self._output.finish(page, self._info | {"notes": []}, summaries, tables)

    def _simulate(self, runs: list[_Runs], progress: Progress) -> Floats:
        """For each run and scenario: the outcomes, then any costs and effects."""
        found: list[list[list[Floats]]] = []
        for values in self._each_run(runs):
            if not found:
                layouts = [layout_of(each.tables) for each in runs]
                self._wanted = self._request.wanted(layouts)
                self._outcomes = self._arms.outcomes(
                    runs[0].tables, layouts, self._request.outcomes
                )
                self._economics = self._arms.economics(layouts)
                sums = [CellSum([each.keys], layouts, None) for each in self._outcomes]
                sums += self._economics[:2] if self._economics else ()
            found.append([[each.of(n, own) for each in sums] for n, own in enumerate(values)])
            for each, own in zip(runs, values, strict=True):
                each.store.append(np.concatenate([[], *(own.get(n, []) for n in self._wanted)]))
            progress.reach(len(found))
        return np.array(found).reshape(len(found), len(runs), len(sums))

    def _spread(self, values: Floats) -> dict[str, Floats]:
        return spread(values.reshape(*self._shape, values.shape[-1]))

    def _summary(self, page: StudyPage, sums: Floats) -> pd.DataFrame:
        cells, names = (
            pd.DataFrame({"outcome": [each.name for each in self._outcomes]}),
            self._arms.names,
        )
        parts = [(name, "value", sums[:, n]) for n, name in enumerate(names)]
        parts += [
            (name, "difference", sums[:, n] - sums[:, 0]) for n, name in enumerate(names) if n
        ]
        frames = [
            labelled({"scenario": n, "quantity": q}, cells, self._spread(v)) for n, q, v in parts
        ]
        frame = pd.concat(frames, ignore_index=True)
        variations.add_spreads(page, frame, self._outcomes, names[0])
        return frame

    def _decision(self, page: StudyPage, sums: Floats, threshold: float) -> dict[str, pd.DataFrame]:
        """Each starting sample of each set is a point, with the mean of its runs."""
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
        page.sections["inputs"] = parts + [note(text("study.resampled"))] * self._resamples
        if len(self._arms.names) > 1:
            add_inputs(page, differences)

    def _tables(self, runs: list[_Runs]) -> dict[str, pd.DataFrame]:
        found, starts = {}, np.zeros(len(runs), int)
        for table in self._wanted:
            layouts = [each.tables[table].cells if table in each.tables else None for each in runs]
            parts = list(self._parts(runs, layouts, starts))
            starts += [0 if each is None else len(each) for each in layouts]
            if kept := [each for each in parts if set(each.columns) == set(parts[0].columns)]:
                found[table] = pd.concat(kept, ignore_index=True)
        return found

    def _parts(
        self, runs: list[_Runs], layouts: list[pd.DataFrame | None], starts: Ints
    ) -> Iterator[pd.DataFrame]:
        """Each scenario's values of one table, and then its differences from the base's."""
        for quantity in ("value", "difference"):
            for number, (name, cells) in enumerate(zip(self._arms.names, layouts, strict=True)):
                base = layouts[0] if quantity == "difference" else cells
                if cells is None or base is None or (quantity == "difference" and not number):
                    continue
                theirs, ours = matched(base, cells)
                batches = []
                for batch in runs[number].store.batches(len(ours)):
                    values = runs[number].store.read(starts[number] + ours[batch])
                    if quantity == "difference":
                        values -= runs[0].store.read(starts[0] + theirs[batch])
                    batches.append(self._spread(values))
                if batches:
                    columns = {key: np.concatenate([e[key] for e in batches]) for key in batches[0]}
                    yield labelled(
                        {"scenario": name, "quantity": quantity}, cells.iloc[ours], columns
                    )
