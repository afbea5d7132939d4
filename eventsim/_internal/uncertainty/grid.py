"""The public function `grid`, which simulates the same people at every combination of values."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Unpack

import numpy as np
import pandas as pd

from ..comparison.arms import Request, StudyOptions, cost_effectiveness, outcome_table, simulated
from ..comparison.comparison_page import add_inputs
from ..comparison.pairing import labelled, matched
from ..errors import InputError, warn
from ..execution.progress import Progress
from ..report.translations import text
from ..results.reliability import is_lopsided, with_marks
from ..results.replicates import standard_errors
from ..results.result_table import ResultTable
from ..scenario.arguments import value_lists
from ..scenario.comparison_keys import ECONOMICS
from ..scenario.layers import ScenarioLike
from ..scenario.summaries import in_brief
from ..studies.study import Study
from ..studies.study_folder import Output
from . import uncertainty_page
from .design import Variants

_MOST_POINTS = 10_000


def grid(
    scenario: ScenarioLike,
    *others: ScenarioLike,
    over: Mapping[str, Sequence[Any]],
    **options: Unpack[StudyOptions],
) -> Study:
    """Simulate the same people at every combination of the values of some settings.

    Each combination is a point of the grid. Further scenarios are run at every point too, with
    their paired differences from the first, so policies can be crossed with possible futures.

    Args:
        scenario: The base scenario: a bundled name, the path of a YAML file, or a mapping with the
            keys of a scenario file.
        *others: Further scenarios, to compare with the base at each point.
        over: The values to try for each key or parameter, as in `{"mortality.rate": [0.1, 0.2]}`.
            Keys and values are written as for `set`. A grid can have up to 10,000 points.
        **options: Any of these keywords.

            - `out`: The folder for the report and the CSV files. Without it, nothing is written.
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
        A study whose `tables` and summary `outcomes` have a column for each key of `over`, then
        each cell's `value` and `se`. With `others` they also have `difference` and `difference_se`,
        the summary `inputs` lists how the scenarios differ, and there is a summary
        `cost_effectiveness` if a scenario has that key.

    Raises:
        InputError: A scenario or an option is at fault, or `out` cannot be used; `over` is empty,
            repeats a value or makes too many points; or the scenarios do not simulate the same
            people.
        ModelError: One of the scenarios' modules has a mistake.

    Examples:
        Life expectancy at three constant death rates:

        >>> import eventsim
        >>> study = eventsim.grid(
        ...     "cohort",
        ...     over={"mortality.rate": [0.1, 0.2, 0.5]},
        ...     outcomes=["life_expectancy.life_expectancy"],
        ...     cases=500,
        ...     engine="python",
        ... )
        >>> study["outcomes"]["value"].round().tolist()
        [10.0, 5.0, 2.0]
    """
    with Request.of(options) as request:
        return GridStudy([scenario, *others], request, value_lists(over)).study()


class GridStudy:
    """One grid, for `grid` and the command line. Creating it checks every value in `over`."""

    def __init__(
        self, sources: Sequence[ScenarioLike], request: Request, over: Mapping[str, Sequence[Any]]
    ) -> None:
        self._variants, self._request = Variants(sources, request), request
        self._output = Output(request.out, "grid", force=request.force)
        if not over:
            raise InputError(
                "say what the grid is over, as in --over mortality.rate.scale=0.9,1,1.1."
            )
        for key, values in over.items():
            if not values:
                raise InputError(f"give `{key}` a list of values.")
            if len({*map(_label, values)}) < len(values):
                raise InputError(f"`{key}` is given one value twice.")
        if math.prod(map(len, over.values())) > _MOST_POINTS:
            raise InputError(f"a grid can have at most {_MOST_POINTS:,} points.")
        self._points = [dict(zip(over, e, strict=True)) for e in itertools.product(*over.values())]
        self._numbers = {
            key: {_label(each): each for each in values}
            for key, values in over.items()
            if all(type(each) in (int, float) for each in values)
        }
        # Each value is tried before anything runs.
        for step in range(max(map(len, over.values()))):
            self._variants.at({key: values[step % len(values)] for key, values in over.items()})
        for key, values in over.items() if len(sources) > 1 else ():
            if problem := self._variants.lost_differences(key, values[:2]):
                warn(problem)

    def study(self) -> Study:
        """Run every scenario at every point, and write the study."""
        request, first = self._request, self._variants.at(self._points[0])
        keys, several, inputs = list(self._points[0]), len(first.names) > 1, first.inputs()
        parts: dict[str, list[pd.DataFrame]] = {}
        summaries: dict[str, list[pd.DataFrame]] = {}
        with Progress(shown=request.progress) as progress:
            for done, point in enumerate(self._points):
                arms, labels = self._variants.at(point), {k: _label(x) for k, x in point.items()}
                left = len(self._points) - done
                passes = [request.passes(each, progress, left) for each in arms.scenarios]
                progress.stage(f"Point {done + 1:,} of {len(self._points):,}")
                tables = list(map(simulated, passes))
                if not done:
                    outcomes = arms.outcomes(tables, request.outcomes)
                for name in request.wanted(tables):
                    own = [each.get(name) for each in tables]
                    parts.setdefault(name, []).extend(_stacked(labels, arms.names, own))
                own = [*outcome_table(outcomes, tables)]
                summaries.setdefault("outcomes", []).extend(_stacked(labels, arms.names, own))
                if (economics := arms.economics(tables)) is not None:
                    frame = cost_effectiveness(arms.names, *economics)
                    summaries.setdefault(ECONOMICS, []).append(labelled(labels, frame, {}))
        found, frames = (
            {name: pd.concat(each, ignore_index=True) for name, each in group.items()}
            for group in (summaries, parts)
        )
        line = text("study.grid_line", points=len(self._points), cases=first.info["cases"])
        page = first.page("grid", line)
        uncertainty_page.add_grid_outcomes(page, found["outcomes"], outcomes, keys)
        if ECONOMICS in found:
            uncertainty_page.add_grid_economics(page, found[ECONOMICS], keys)
        if several:
            add_inputs(page, inputs)
        uncertainty_page.add_grid_tables(page, frames, keys, several=several)
        info = first.info | {"over": keys, "notes": []}
        for frame in (*found.values(), *frames.values()):
            for key, numbers in self._numbers.items():
                frame[key] = frame[key].map(numbers)
        return self._output.finish(page, info, found | {"inputs": inputs}, frames)


def _label(value: Any) -> str:
    return in_brief(value) or "null"


def _stacked(
    point: Mapping[str, str], names: Sequence[str], tables: Sequence[ResultTable | None]
) -> Iterator[pd.DataFrame]:
    """A frame of one table for each scenario at a point, with any differences from the base."""
    base = tables[0]
    for number, (name, own) in enumerate(zip(names, tables, strict=True)):
        if own is None:
            continue
        columns = {"value": own.values, "se": own.errors}
        change = np.full_like(own.samples, np.nan)
        if number and base is not None:
            ours, theirs = matched(base.cells, own.cells)
            change[:, theirs] = own.samples[:, theirs] - base.samples[:, ours]
        if len(tables) > 1:
            columns |= {"difference": change[0], "difference_se": standard_errors(change)}
        frame = labelled({**point, "scenario": name}, own.cells, columns)
        yield with_marks(frame, own.unreliable | is_lopsided(change))
