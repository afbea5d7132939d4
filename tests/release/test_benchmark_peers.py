"""The benchmark's peers are the same model, and one that is not gets no time."""

import os
import sqlite3
import sys
from contextlib import closing

import pytest
from support import write

import eventsim
from benchmarks.peers import comparing, openmpp, spells, with_simpy
from benchmarks.peers.answers import Answers


@pytest.fixture(scope="module")
def ours():
    return eventsim.run("riskpaths", cases=200_000)


def figures_of_simpy(ours, cases=50_000):
    answers = Answers(spells.tabulate(with_simpy.simulate(cases, seed=1), cases), cases, 2.0)
    return {each.name: each for each in comparing.figures("SimPy", [(1e6, answers)], ours)}


def test_a_peer_that_agrees_is_timed(ours):
    assert figures_of_simpy(ours)["eventsim against SimPy"].value == 40


def test_a_peer_with_another_model_is_not(ours, monkeypatch):
    monkeypatch.setattr(spells, "RISKS", [1.2 * risk for risk in spells.RISKS])
    [distance] = figures_of_simpy(ours).values()
    assert distance.verdict.startswith("MISSES")


def test_an_undefined_answer_does_not_agree(ours):
    assert Answers({"mean_age": 22.12, "childless": float("nan")}, 1000, 1).distance(ours) > 4


@pytest.mark.skipif(os.name == "nt", reason="the stand-in is a script")
def test_openmpp_runs_on_a_copy_of_its_database(folder):
    script = f"""
        #!{sys.executable}
        import sqlite3, sys
        options = dict(zip(sys.argv[1::2], sys.argv[2::2]))
        assert options["-Parameter.SimulationCases"] in ("100", "1000100")
        file = options["-OpenM.Database"].split(";")[0].removeprefix("Database=")
        sqlite3.connect(file).executescript(
            "INSERT INTO run_lst VALUES (3); INSERT INTO run_table VALUES (3, 5, 2);"
        )
    """
    program = write("bin/RiskPaths", script)
    program.chmod(0o755)
    with closing(sqlite3.connect("bin/RiskPaths.sqlite")) as database:
        database.executescript("""
            CREATE TABLE table_dic (table_hid, table_name, db_expr_table);
            CREATE TABLE run_lst (run_id);
            CREATE TABLE run_table (run_id, table_hid, base_run_id);
            CREATE TABLE v5 (run_id, expr_id, expr_value);
            INSERT INTO table_dic VALUES (4, 'T04', 'v4'), (5, 'T05_CohortFertility', 'v5');
            INSERT INTO run_lst VALUES (1), (2);
            INSERT INTO run_table VALUES (1, 5, 1), (2, 5, 2);
            INSERT INTO v5 VALUES (1, 0, 30), (1, 1, 0.5), (2, 0, 22.1), (2, 1, 0.07);
        """)
    before = openmpp.database_of(program).read_bytes()
    assert openmpp.run(program, folder).values == {"mean_age": 22.1, "childless": 0.07}
    assert openmpp.database_of(program).read_bytes() == before
