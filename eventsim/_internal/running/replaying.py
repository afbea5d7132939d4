"""`replay`: one case of a finished run, simulated again."""

from __future__ import annotations

import pandas as pd

from ..errors import warn
from ..inputs.tracking import check_case
from .arguments import Folder
from .cases import Cases, simulated
from .engines import Engine
from .results import Results, record_of


def replay(run: Folder | Results, case: int, *, engine: Engine = "python") -> pd.DataFrame:
    """Simulate one case of a run again, tracked or not, and give its trajectory."""
    record = record_of(run)
    check_case(case, record.info["cases"])
    scenario = record.scenario
    if obstacle := Cases(record).obstacle:
        warn(f"{obstacle}, so this may not be the life that the run had.")
    frame: pd.DataFrame = simulated(scenario, int(case), engine).to_pandas()
    return frame
