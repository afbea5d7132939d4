"""`replay`: one case of a finished run, simulated again."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pandas as pd

from ..errors import warn
from ..execution.workers import Engine
from ..results.run_record import record_of
from ..scenario.arguments import Folder
from ..scenario.case_selection import check_case
from .run_cases import Cases, simulated

if TYPE_CHECKING:
    from ..runs.results import Results


def replay(run: Folder | Results, case: int, *, engine: Engine = "python") -> pd.DataFrame:
    """Simulate one case of a finished run again, and give its trajectory.

    Any case can be replayed exactly, whether or not it was tracked. This runs the model's code. If
    that code has changed since the run, a warning says that the life may differ.

    Args:
        run: A run's `Results`, or the path of its folder.
        case: The number of the case, counting from 0.
        engine: `python` or `compiled`. It need not be the engine that made the run.

    Returns:
        A frame with a row for each person's start, each event, and each change of a state or link,
        in order of time. Its columns are those of `Results.trajectories`.

    Raises:
        InputError: The run or its scenario cannot be read, it has no such case, or it was pickled
            without a folder.
        ModelError: A module has a mistake.

    Examples:
        >>> import eventsim
        >>> results = eventsim.run("cohort", cases=100, engine="python")
        >>> life = eventsim.replay(results, case=42)
        >>> list(life.loc[life["kind"] == "event", "name"])
        ['entry', 'mortality.death', 'exit']
    """
    record = record_of(run)
    check_case(case, record.info["cases"])
    scenario = record.scenario
    if obstacle := Cases(record).obstacle:
        warn(f"{obstacle}, so this may not be the life that the run had.")
    frame: pd.DataFrame = simulated(scenario, int(case), engine).to_pandas()
    return frame
