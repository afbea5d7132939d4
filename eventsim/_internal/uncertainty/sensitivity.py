"""The public function `sensitivity`, which moves one factor at a time to its low and high ends."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Unpack

import numpy as np
import pandas as pd

from ..comparison.arms import Request, StudyOptions, simulated
from ..comparison.comparison_page import add_inputs
from ..comparison.outcomes import CellSum
from ..errors import InputError
from ..execution.progress import Progress
from ..model.lookups import Floats
from ..report.translations import Pair, text
from ..results.replicates import standard_errors
from ..results.result_table import ResultTables
from ..scenario.arguments import names_of, value_lists
from ..scenario.layers import ScenarioLike
from ..scenario.parameters.uncertainties import End
from ..scenario.summaries import in_brief
from ..studies.study import Study
from ..studies.study_folder import Output
from .design import Variants, keep_uncertain
from .uncertainty_page import add_tornadoes

_SIDES = {"low": -1, "high": 1}


def sensitivity(
    scenario: ScenarioLike,
    *others: ScenarioLike,
    over: Mapping[str, Sequence[Any]] | None = None,
    parameters: Sequence[str] = (),
    **options: Unpack[StudyOptions],
) -> Study:
    """Find which inputs matter most, by moving one at a time to a low and a high value.

    By default the factors are the scenario's uncertainties. Each moves to its 2.5th and 97.5th
    percentiles, or to its ends if it is uniform or triangular. Every run simulates the same people,
    and the report draws a tornado chart for each outcome that moves.

    Args:
        scenario: The base scenario: a bundled name, the path of a YAML file, or a mapping with the
            keys of a scenario file.
        *others: Further scenarios. With any, the outcomes are their differences from the base, and
            their net benefit if a scenario has the key `cost_effectiveness`.
        over: A low and a high value for each key or parameter to vary, written as for `set`. They
            apply to every scenario. With `over`, only the uncertainties in `parameters` are varied.
        parameters: The names of the uncertain parameters to vary. By default all of them, unless
            `over` is given.
        **options: Any of these keywords. `tables` is refused, since only outcomes are kept.

            - `out`: The folder for the report and the CSV files. Without it, nothing is written.
            - `cases`: The number of cases in each run. By default the first scenario's.
            - `seed`: The random seed of every scenario. By default the first scenario's.
            - `set`: Changes to make in every scenario, by key or parameter, as for `run`.
            - `names`: A name for each scenario, in order. By default its file's or bundled name;
              mappings are called `base` and `reform`.
            - `outcomes`: The cells to summarise, each like `"table.measure, year=2040"`. By default
              the model's headline figures.
            - `threads`: The number of threads to simulate on. By default one for each core.
            - `scheduler`: A Dask scheduler's address, or a `Client`, to simulate on a cluster.
            - `engine`: `"compiled"` (the default) or `"python"`.
            - `force`: Whether to replace an earlier study of this kind in `out`.
            - `progress`: Whether to show progress. By default it is not shown.

    Returns:
        A study whose summary `sensitivity` has a row for each outcome and factor: the outcome's
        `central`, `low` and `high` values, the paired standard errors of the two changes, and the
        `swing`, which is the range of the three values. The summary `inputs` lists how the
        scenarios differ.

    Raises:
        InputError: A scenario or an option is at fault, or `out` cannot be used; there is nothing
            to vary, or no outcome; a key of `over` does not have two values, is `cases` or `seed`,
            or erases a difference between the scenarios; or the scenarios do not simulate the same
            people.
        ModelError: One of the scenarios' modules has a mistake.

    Examples:
        Life expectancy at a constant death rate of 0.2 a year, and at a low and a high rate:

        >>> import eventsim
        >>> study = eventsim.sensitivity(
        ...     {"extends": "cohort", "parameters": {"mortality.rate": 0.2}},
        ...     over={"mortality.rate": [0.1, 0.5]},
        ...     outcomes=["life_expectancy.life_expectancy"],
        ...     cases=500,
        ...     engine="python",
        ... )
        >>> study["sensitivity"][["factor", "central", "low", "high"]].round().to_dict("records")
        [{'factor': 'mortality.rate', 'central': 5.0, 'low': 10.0, 'high': 2.0}]
    """
    if options.get("tables"):
        raise InputError("`sensitivity` writes no tables. Name cells with `outcomes`.")
    with Request.of(options) as request:
        return OneWay(
            [scenario, *others], request, value_lists(over or {}), names_of(parameters)
        ).study()


class _Variant(NamedTuple):
    """The results with one factor at one of its ends, and that end's setting as text."""

    factor: str
    setting: str
    results: Floats


class OneWay:
    """One sensitivity study, for `sensitivity` and the command line."""

    def __init__(
        self,
        sources: Sequence[ScenarioLike],
        request: Request,
        over: Mapping[str, Sequence[Any]],
        parameters: Sequence[str],
    ) -> None:
        self._variants, self._request, self._over = Variants(sources, request), request, over
        self._output = Output(request.out, "sensitivity", force=request.force)
        for key, values in over.items():
            if len(values) != 2:
                raise InputError(f"give `{key}` a low and a high value.")
            if key in ("cases", "seed"):
                raise InputError(f"every run needs the same `{key}`, so it cannot be varied here.")
            if problem := self._variants.lost_differences(key, values):
                raise InputError(f"{problem} To vary it in one, give it an `uncertainty` there.")
        self._arms = arms = self._variants.at({})
        self._factors: list[str] = []
        self._kinds: dict[str, tuple[Pair, bool]] = {}
        """Each outcome's label, and whether it is a percentage."""
        self._notes: list[str] = []
        if parameters or not over:
            keep_uncertain(arms, parameters)
            each_one = [each.uncertainties for each in arms.scenarios]
            self._factors = list(dict.fromkeys(name for e in each_one for name in e.factors()))
            supplied = dict.fromkeys(name for each in each_one for name in each.supplied_sets)
            self._notes = [f"`{name}` is given as sets, so has no ends" for name in supplied]
            for end in (End(name, side) for name in self._factors for side in _SIDES.values()):
                for each in each_one:
                    each.varied(end)
        if not self._factors and not over:
            raise InputError(
                "there is nothing to vary. Give a parameter an `uncertainty`, or use --over."
            )

    def _measure(self, tables: list[ResultTables]) -> Floats:
        """The outcomes, or with several scenarios their differences from the base's.

        There is a row for each jackknife sample, and a column for each scenario and outcome.
        """
        found = [CellSum([each.keys], tables, None).samples() for each in self._outcomes]
        if (economics := self._arms.economics(tables)) is not None:
            costs, effects, threshold = economics
            found.insert(0, threshold * effects.samples() - costs.samples())
        results = np.moveaxis(np.array(found), -1, 0)
        results = results[1:] - results[0] if len(tables) > 1 else results
        return results.reshape(-1, results.shape[-1]).T

    def _ends(self, progress: Progress) -> Iterator[tuple[str, str, list[ResultTables]]]:
        """Simulate the centre, then each factor's two ends. Yields the name, setting and tables."""
        arms, request = self._arms, self._request
        count = 1 + 2 * (len(self._factors) + len(self._over))
        passes = [request.passes(each, progress, count) for each in arms.scenarios]
        progress.stage(f"Simulating {count:,} variants of {arms.info['cases']:,} cases", count)
        yield "", "", list(map(simulated, passes))
        for end in (End(name, side) for name in self._factors for side in _SIDES.values()):
            varied = [each.uncertainties.varied(end) for each in arms.scenarios]
            for each, own in zip(arms.scenarios, varied, strict=True):
                each.parameters.assign(own.steps)
            numbers = [f"{e.numbers[end.factor]:.4g}" for e in varied if end.factor in e.numbers]
            yield end.factor, (numbers or [""])[-1], list(map(simulated, passes))
        for key, value in ((key, value) for key, values in self._over.items() for value in values):
            scenarios = self._variants.at({key: value}).scenarios
            passes = [request.passes(each, progress, 1) for each in scenarios]
            yield key, in_brief(value), list(map(simulated, passes))

    def study(self) -> Study:
        """Run the centre and both ends of every factor, and write the study."""
        arms, inputs = self._arms, self._arms.inputs()
        found: list[_Variant] = []
        with Progress(shown=self._request.progress) as progress:
            for factor, setting, tables in self._ends(progress):
                if not found:
                    self._name_outcomes(tables)
                found.append(_Variant(factor, setting, self._measure(tables)))
                progress.reach(len(found))
        results = [(name, kind) for name in arms.names[1:] or arms.names for kind in self._kinds]
        cells = pd.DataFrame(results, columns=["scenario", "outcome"])
        pairs = zip(found[1::2], found[2::2], strict=True)
        frame = pd.concat(_swings(cells, found[0].results, *pair) for pair in pairs)
        frame = frame.rename_axis("result").sort_values(
            ["result", "swing"], ascending=[True, False]
        )
        page = arms.page("sensitivity", arms.line)
        add_tornadoes(page, frame, self._kinds, arms.names[0])
        if len(arms.names) > 1:
            add_inputs(page, inputs)
        summaries = {"sensitivity": frame.reset_index(drop=True), "inputs": inputs}
        return self._output.finish(page, arms.info | {"notes": self._notes}, summaries)

    def _name_outcomes(self, tables: list[ResultTables]) -> None:
        arms = self._arms
        self._outcomes = arms.outcomes(tables, self._request.outcomes)
        if arms.economics(tables) is not None:
            self._kinds["net_benefit"] = text("column.net_benefit"), False
        self._kinds |= {each.name: (each.label, each.percent) for each in self._outcomes}
        if not self._kinds:
            raise InputError("this model has no headline figures. Name a cell with --outcome.")


def _swings(cells: pd.DataFrame, central: Floats, low: _Variant, high: _Variant) -> pd.DataFrame:
    """One factor's rows of the summary: each outcome at the centre and at the factor's ends."""
    frame = cells.assign(factor=low.factor, low_setting=low.setting, high_setting=high.setting)
    frame["central"] = central[0]
    for side, each in zip(_SIDES, (low, high), strict=True):
        frame[side], frame[f"{side}_se"] = each.results[0], standard_errors(each.results - central)
    return frame.assign(swing=np.ptp([central[0], low.results[0], high.results[0]], axis=0))
