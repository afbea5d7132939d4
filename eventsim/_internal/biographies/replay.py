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
    """Simulate one case of a run again, tracked or not, and give its trajectory."""
    record = record_of(run)
    check_case(case, record.info["cases"])
    scenario = record.scenario
    if obstacle := Cases(record).obstacle:
        warn(f"{obstacle}, so this may not be the life that the run had.")
    frame: pd.DataFrame = simulated(scenario, int(case), engine).to_pandas()
    return frame
