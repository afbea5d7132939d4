"""The options and scenarios of `compare`, `uncertainty`, `sensitivity` and `grid`.

As in a trial, each scenario is an *arm*. The first is the base, whose cases and seed all share. A
list of `tables` or `layouts` has each scenario's tables in turn; `layouts` are used for their
cells' labels and positions.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self, TypedDict

import numpy as np
import pandas as pd

from ..errors import InputError, check_names
from ..execution.passes import Passes
from ..execution.progress import Progress
from ..execution.workers import Computer, Engine, Scheduler, Workers
from ..limits import is_device
from ..model.parameters import Hazard
from ..report.translations import Pair, text
from ..results.estimates import resample
from ..results.reliability import FEWEST_CASES, is_lopsided, with_marks
from ..results.result_table import ResultTable, ResultTables, table_named
from ..results.run_record import RunRecord
from ..results.span import Span
from ..scenario import display
from ..scenario.arguments import Folder, changes_of, names_of
from ..scenario.comparison_keys import ECONOMICS, Evaluation
from ..scenario.differences import description_of
from ..scenario.discovery import bundled_scenarios
from ..scenario.layers import Change, ScenarioLike
from ..scenario.scenario import Scenario, load
from ..studies.study_page import StudyPage, note
from .changed_inputs import changed_inputs, check_pairable
from .economics import analysis
from .outcomes import CellSum, Outcome, cell_named, named_outcome, usual_outcomes


class StudyOptions(TypedDict, total=False):
    """The keyword options that `compare`, `uncertainty`, `sensitivity` and `grid` share.

    Each of those functions documents them. Nothing is written unless `out` names a folder.
    """

    out: Folder | None
    cases: int | None
    seed: int | None
    set: Mapping[str, Any] | None
    names: Sequence[str]
    tables: Sequence[str]
    outcomes: Sequence[str]
    threads: int | None
    scheduler: Scheduler
    engine: Engine
    force: bool
    progress: bool


@dataclass(frozen=True)
class Request:
    """A study's options, checked and ready to use. Within `with`, any cluster is connected."""

    changes: Sequence[Change] = ()
    out: Folder | None = None
    names: Sequence[str] = ()
    tables: Sequence[str] = ()
    outcomes: Sequence[str] = ()
    computer: Computer = field(default_factory=Computer)
    force: bool = False
    progress: bool = False

    @classmethod
    def of(cls, options: StudyOptions) -> Request:
        """The request that a public function's keyword options make. Unknown ones are refused."""
        rest: dict[str, Any] = dict(options)
        check_names(rest, StudyOptions.__annotations__, "there is no option `{}`.")
        keys, cases, seed = (rest.pop(key, None) for key in ("set", "cases", "seed"))
        rest |= {key: names_of(rest.get(key, ())) for key in ("names", "tables", "outcomes")}
        own = {key: rest.pop(key) for key in ("engine", "threads", "scheduler") if key in rest}
        changes = changes_of((), keys, cases=cases, seed=seed)
        return cls(changes, computer=Computer(**own), **rest)

    def __enter__(self) -> Self:
        self.computer.__enter__()
        return self

    def __exit__(self, *_: object) -> None:
        self.computer.__exit__()

    def passes(self, scenario: Scenario, progress: Progress, runs: int) -> Passes:
        """Prepare to simulate `scenario`, which is expected to be run `runs` times.

        The runs show no progress of their own, since the study shows its progress.
        """
        passes = Passes(Workers(scenario, self.computer, progress), Progress(shown=False))
        passes.expect(runs)
        return passes

    def wanted(self, layouts: Sequence[ResultTables]) -> list[str]:
        """The names of the tables to write: those that were asked for, or else all of them."""
        known = {name: each for layout in layouts for name, each in layout.items()}
        return [table_named(known, name).name for name in dict.fromkeys(self.tables or known)]


def names_for(sources: Sequence[ScenarioLike | RunRecord], given: Sequence[str]) -> list[str]:
    """A name for each scenario, as `given` or from its source, made unique and fit for a folder."""
    if given and len(given) != len(sources):
        raise InputError(f"there are {len(sources)} scenarios, but {len(given)} names.")
    names: list[str] = []
    for number, source in enumerate(sources):
        if given:
            name = given[number]
        elif isinstance(source, RunRecord):
            name = source.name
        elif isinstance(source, Mapping):
            name = "reform" if number else "base"
        else:
            path = Path(source).resolve()
            name = path.parent.name if path.name == "scenario.yaml" else path.name
            name = re.sub(r"\.ya?ml$", "", name)
        name = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", name).strip(". ") or "scenario"
        name += "_" * is_device(name)
        while name.lower() in map(str.lower, names):
            name = f"{name}-{number + 1}"
        names.append(name)
    return names


def same_people(base: Scenario) -> list[Change]:
    """The changes that give another scenario the base's number of cases and seed."""
    return [(key, getattr(base.settings, key), "the base") for key in ("cases", "seed")]


def simulated(passes: Passes) -> ResultTables:
    """Run a scenario once, after any first pass, and return its tables with jackknife samples."""
    passes.settle()
    scenario = passes.scenario
    return dict(resample(scenario.plan, passes.run(""), scenario.scale, Span.of(scenario)))


def outcome_table(outcomes: Sequence[Outcome], tables: Sequence[ResultTables]) -> list[ResultTable]:
    """For each scenario, a table that has one cell for each of `outcomes`."""
    cells = pd.DataFrame({"outcome": [each.name for each in outcomes]})
    sums = [CellSum([each.keys], tables, None) for each in outcomes]
    values = np.array([each.samples() for each in sums]) if sums else np.empty((0, 1, len(tables)))
    found = []
    for number, own in enumerate(values.T):
        marks = np.array([each.is_unreliable(number) for each in sums], bool) | is_lopsided(own)
        found.append(ResultTable("outcomes", cells, own, np.zeros(len(cells), bool), marks))
    return found


def cost_effectiveness(
    names: list[str], costs: CellSum, effects: CellSum, threshold: float
) -> pd.DataFrame:
    """The cost-effectiveness summary of one run of each scenario, with unreliable rows marked."""
    frame = analysis(names, costs.samples(), effects.samples(), threshold, of_sets=False)
    own = np.array([costs.is_unreliable(n) or effects.is_unreliable(n) for n in range(len(names))])
    return with_marks(frame, (own | own[0]) & (frame["net_benefit_se"] > 0).to_numpy())


class Arms:
    """The loaded scenarios of a study, with their names and merged `display` settings.

    Creating one checks that each scenario simulates the same people as the first, the base.
    """

    def __init__(self, names: list[str], scenarios: list[Scenario]) -> None:
        self.names, self.scenarios, self.base = names, scenarios, scenarios[0]
        for name, other in zip(names[1:], scenarios[1:], strict=True):
            check_pairable(self.base, other, (names[0], name))
        self.display: dict[str, Any] = {}
        for each in scenarios:
            self.display = display.merged(self.display, each.whole_display)
        as_given = {"labels": {"en": {"levels": {f"scenario.{name}": name for name in names}}}}
        self.display = display.merged(self.display, as_given)

    @classmethod
    def load(
        cls, sources: Sequence[ScenarioLike], request: Request, more: Sequence[Change] = ()
    ) -> Arms:
        """Load each source with the request's changes, `more`, and the base's cases and seed."""
        changes = [*request.changes, *more]
        base = load(sources[0], changes)
        others = [load(each, [*changes, *same_people(base)]) for each in sources[1:]]
        return cls(names_for(sources, request.names), [base, *others])

    @property
    def title(self) -> Pair:
        if len(self.names) == 1:
            return [self.names[0]] * 2
        return text("study.title", others=", ".join(self.names[1:]), base=self.names[0])

    @property
    def line(self) -> Pair:
        """The line under the report's title, which gives the number of cases and the seed."""
        return text("study.compare_line", cases=self.info["cases"], seed=str(self.info["seed"]))

    @property
    def info(self) -> dict[str, Any]:
        """The scenarios' names, cases, seed and warnings, for study.json."""
        settings, pairs = self.base.settings, zip(self.names, self.scenarios, strict=True)
        return {
            "scenarios": self.names,
            "cases": settings.cases,
            "seed": settings.seed,
            "warnings": [f"{name}: {text}" for name, each in pairs for text in each.warnings],
        }

    def page(
        self, kind: str, line: Pair, wording: Mapping[str, str] = {}, too_noisy: float | None = None
    ) -> StudyPage:
        """The study's report before any result, with the scenarios' title and descriptions.

        The page also says if there are few cases, or if cost-effectiveness lacks a second scenario.
        """
        page = StudyPage(kind, self.title, line, self.display, wording, too_noisy)
        page.descriptions = dict(zip(self.names, map(description_of, self.scenarios), strict=True))
        page.has_few_cases = self.base.settings.cases < FEWEST_CASES
        if len(self.scenarios) == 1 and ECONOMICS in self.base.evaluation.given:
            page.sections["economics"] = [
                note(text("study.needs_two", name=self.names[0])) | {"printed": True},
                {"type": "code", "text": [_second_scenario(self.base)] * 2, "printed": True},
            ]
        return page

    def evaluation(self, key: str) -> Evaluation:
        """The comparison settings of the last scenario that has `key`, or else the base's.

        `key` is `individuals` or `cost_effectiveness`. The last decides because a reform inherits
        its base's settings and may amend them.
        """
        having = [each.evaluation for each in self.scenarios if key in each.evaluation.given]
        return (having or [self.base.evaluation])[-1]

    def inputs(self) -> pd.DataFrame:
        """A row for each input in which a scenario differs from the base."""
        pairs = zip(self.names[1:], self.scenarios[1:], strict=True)
        rows = [(name, *row) for name, other in pairs for row in changed_inputs(self.base, other)]
        return pd.DataFrame(rows, columns=["scenario", "kind", "name", "base", "reform"])

    def economics(self, layouts: Sequence[ResultTables]) -> tuple[CellSum, CellSum, float] | None:
        """The costs, effects and threshold; or None for one scenario or no `cost_effectiveness`."""
        evaluation = self.evaluation(ECONOMICS)
        if len(self.names) == 1 or ECONOMICS not in evaluation.given:
            return None
        keys = evaluation.economics
        costs = CellSum(keys.costs, layouts, evaluation.place(ECONOMICS, "costs"))
        effects = CellSum(keys.effects, layouts, evaluation.place(ECONOMICS, "effects"))
        return costs, effects, keys.threshold

    def outcomes(self, layouts: Sequence[ResultTables], named: Sequence[str]) -> list[Outcome]:
        """The outcomes `named`, or else the headline figures of the tables that all share."""
        base = layouts[0]
        if named:
            found = list(map(cell_named, dict.fromkeys(named)))
            for each in found:
                for name, layout in zip(self.names, layouts, strict=True):
                    try:
                        CellSum([each], [layout], None)
                    except InputError as error:
                        raise InputError(f"in `{name}`, {error.message}") from None
            return [named_outcome(each, base[each.table], self.display) for each in found]
        shared = [
            name
            for name, first in base.items()
            if all(name in each and each[name].cells.equals(first.cells) for each in layouts)
        ]
        return usual_outcomes({name: base[name].tidy() for name in shared}, self.display)


def _second_scenario(base: Scenario) -> str:
    """An example of a file that extends `base`, and lowers a hazard if it has one."""
    settable = [each for each in base.parameters.values() if not each.is_derived]
    hazards = [each for each in settable if isinstance(each.declaration, Hazard)]
    lines = [f"extends: {base.name}" + ".yaml" * (base.name not in bundled_scenarios())]
    lines += [f"parameters:\n  {each.name}: {{scale: 0.8}}" for each in (hazards or settable)[:1]]
    return "\n".join(lines)
