"""OpenM++'s own RiskPaths, on a copy of the database that lies beside its executable."""

from __future__ import annotations

import os
import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

from .answers import Answers

_CASES, _FEW, _MEAN_AGE, _CHILDLESS = 1_000_000, 100, 0, 1


def run(executable: Path, folder: Path) -> Answers:
    database = shutil.copyfile(database_of(executable), folder / "RiskPaths.sqlite")
    connection = f"Database={database}; Timeout=86400; OpenMode=ReadWrite;"
    command = [executable.resolve(), "-OpenM.Database", connection, "-Parameter.SimulationCases"]

    def seconds_for(cases: int) -> float:
        before = _children_seconds()
        subprocess.run(
            [*map(str, command), str(cases)], cwd=folder, check=True, capture_output=True
        )
        return _children_seconds() - before

    # Starting and saving are left out, as they are for eventsim.
    fixed = seconds_for(_FEW)
    seconds, found = seconds_for(_CASES + _FEW) - fixed, _cohort_fertility(database)
    return Answers({"mean_age": found[_MEAN_AGE], "childless": found[_CHILDLESS]}, _CASES, seconds)


def database_of(executable: Path) -> Path:
    return executable.with_name("RiskPaths.sqlite")


def _children_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def _cohort_fertility(database: Path) -> dict[int, float]:
    """Of the latest run. Values that an earlier run had too are stored under that one."""
    with closing(sqlite3.connect(database)) as connection:
        table, run = connection.execute(
            "SELECT db_expr_table, base_run_id FROM table_dic JOIN run_table USING (table_hid) "
            "WHERE table_name = 'T05_CohortFertility' "
            "AND run_id = (SELECT MAX(run_id) FROM run_lst)"
        ).fetchone()
        query = f'SELECT expr_id, expr_value FROM "{table}" WHERE run_id = ?'
        return dict(connection.execute(query, (run,)))
