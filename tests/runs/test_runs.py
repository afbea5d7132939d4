"""The command line, the run folder, and the same from Python."""

import json
import shutil
import subprocess
import sys

import pandas as pd
import pytest
from support import cell, cli, fresh_cli, table_bytes, write

import eventsim
from eventsim import InputError

TOBACCO = """
    from eventsim import Module, Number, Person, multiplies
    from eventsim_models.cohort import Mortality

    class Tobacco(Module):
        risk = Number(2)

        @multiplies(Mortality.death)
        def excess(self, p: Person) -> float:
            return self.risk
"""


def test_the_run_folder(folder):
    output = cli(
        "run", "cohort", "--cases", 2000, "--seed", 4, "--track", 3, "--threads", 2, "--out", "run"
    )
    assert "life_expectancy" in output
    assert sorted(
        path.relative_to("run").as_posix()
        for path in folder.joinpath("run").relative_to(folder).rglob("*.*")
    ) == [
        "dictionary.json",
        "inputs/canada_2021_2023.csv",
        "replicates.npz",
        "report.html",
        "run.json",
        "scenario.yaml",
        "tables/deaths_by_age.csv",
        "tables/life_expectancy.csv",
        "tables/life_table.csv",
        "trajectories.parquet",
    ]
    info = json.loads((folder / "run" / "run.json").read_text())
    assert (info["eventsim_format"], info["cases"], info["seed"], info["threads"]) == (
        1,
        2000,
        4,
        2,
    )
    table = (folder / "run" / "tables" / "life_table.csv").read_text().splitlines()
    assert table[0] == "sex,age,measure,value,se"
    assert "female,0,lx,1,0" in table
    assert "male,110+,mx,," in table


def test_python_gives_what_the_folder_holds(folder):
    in_memory = eventsim.run("riskpaths", cases=500, track=5)
    assert list(folder.iterdir()) == []
    cli("run", "riskpaths", "--cases", 500, "--track", 5)
    stored = eventsim.open_run("runs/riskpaths")
    assert list(stored) == list(in_memory)
    for name in stored:
        pd.testing.assert_frame_equal(stored[name], in_memory[name], check_exact=True)
    pd.testing.assert_frame_equal(stored.trajectories, in_memory.trajectories, check_exact=True)
    with pytest.raises(KeyError, match="Did you mean `births_by_union`"):
        stored["birth_by_union"]


def test_a_run_can_be_repeated_and_replayed_without_its_inputs(folder):
    write("work/tobacco.py", TOBACCO)
    write("work/rates.csv", "sex,age,mx\nfemale,0+,0.01\nmale,0+,0.02")
    write(
        "work/s.yaml",
        "extends: cohort\nmodules: {add: [tobacco.py:Tobacco]}\n"
        "parameters: {mortality.rate: {file: rates.csv}}",
    )
    first = eventsim.run("work/s.yaml", cases=300, track=10, out="first", set={"tobacco.risk": 3})
    shutil.rmtree("work")
    eventsim.run("first/scenario.yaml", out="second")
    assert table_bytes("first") == table_bytes("second")
    tracked = first.trajectories.query("case == 7").reset_index(drop=True)
    pd.testing.assert_frame_equal(eventsim.replay("first", 7), tracked)
    death = tracked.query("name == 'mortality.death'")["age"].item()
    assert f"{death:.4f}  mortality.death  alive=false" in cli("replay", "first", "--case", 7)
    assert "there is no case 300" in cli("replay", "first", "--case", 300, status=2)


@pytest.mark.parametrize(
    "reference", ["tobacco.py:Tobacco", "tobacco.py", "my_package.tobacco:Tobacco", "tobacco"]
)
def test_modules_from_a_file_an_import_path_or_an_entry_point(reference, folder):
    write("tobacco.py", TOBACCO)
    write("site/my_package/tobacco.py", TOBACCO)
    write("site/my_package-1.dist-info/METADATA", "Name: my-package\nVersion: 1")
    write(
        "site/my_package-1.dist-info/entry_points.txt",
        "[eventsim.modules]\ntobacco = my_package.tobacco:Tobacco",
    )
    write(
        "s.yaml",
        f"extends: cohort\nmodules: {{add: [{reference}]}}\nparameters: {{mortality.rate: 0.05}}",
    )
    fresh_cli("run", "s.yaml", "--cases", 20_000, "--out", "run", PYTHONPATH=str(folder / "site"))
    found = cell(eventsim.open_run("run"), "life_expectancy", "life_expectancy", sex="all")
    assert abs(found.value - 10) < 4 * found.se


def test_list():
    lines = [line.split()[:2] for line in cli("list").splitlines()]
    assert all(
        [kind, name] in lines for kind in ("scenario", "model") for name in ("cohort", "riskpaths")
    )


def test_results_are_never_overwritten_by_accident(folder):
    eventsim.run("cohort", cases=10, out="run")
    before = table_bytes("run")
    with pytest.raises(InputError, match="holds a run already"):
        eventsim.run("cohort", cases=20, out="run")
    assert table_bytes("run") == before
    eventsim.run("cohort", cases=20, out="run", force=True)
    assert table_bytes("run") != before


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["run", "chort"], "no scenario `chort`. Did you mean `cohort`?"),
        (
            ["run", "cohort", "--cases", "0"],
            "--cases: `cases` should be greater than or equal to 1",
        ),
        (["run", "cohort", "--threads", "0"], "threads must be 1 or more"),
        (["run", "cohort", "--set", "seed"], "--set seed: write it as KEY=VALUE"),
        (["run", "cohort", "--set", "mortality.rat=1"], "Did you mean `mortality.rate`?"),
        (["run", "cohort", "--engine", "fast"], "'fast' is not one of"),
        (["run", "mine.py"], "mine.py is a module"),
        (["replay", "nowhere", "--case", "1"], "nowhere is not a run"),
        (["export", ".", "--format", "pdf", "--out", "x"], "no format `pdf`"),
    ],
)
def test_bad_arguments_exit_with_2_and_write_nothing(arguments, expected, folder):
    assert expected in cli(*arguments, status=2)
    assert list(folder.iterdir()) == []


def test_exported_times_read_back_exactly(folder):
    in_memory = eventsim.run("cohort", cases=200, track=200).trajectories
    eventsim.run("cohort", cases=200, track=200, out="run")
    assert (pd.read_parquet("run/trajectories.parquet")["time"] == in_memory["time"]).all()
    assert (in_memory["time"] % 1).nunique() > 200


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.slow
def test_memory_stays_level(folder):
    def peak(last_id, cases):
        write("people.csv", f"id,age\n1,95\n{last_id},99")
        script = (
            "import eventsim\n"
            "keys = {'starting_population': {'file': 'people.csv'}}\n"
            f"eventsim.run('cohort', cases={cases}, set=keys, threads=2)\n"
            "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
        )
        return int(subprocess.check_output([sys.executable, "-c", script]))

    peak(2, 2)  # Compiling takes more than running.
    assert peak(10**12, 10**7) < 1.1 * peak(2, 10**5)


def test_a_modules_imports_leave_the_slow_libraries_alone():
    script = "from eventsim import *\nimport sys\nprint(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "eventsim._internal.estimation.fit" in loaded
    assert {"lifelines", "numba", "plotly", "scipy.optimize", "scipy.stats"}.isdisjoint(loaded)
