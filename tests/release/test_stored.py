"""What format version 1 stored opens, whole. Never write `stored/version_1` again: add to it."""

import json
import shutil
import warnings
from pathlib import Path

import pandas as pd
import pytest
import reworded
from support import assert_same_lives, cli, write

import eventsim
from eventsim import EventsimWarning, InputError

STORED = Path(__file__).parents[1] / "stored" / "version_1"
RUNS = pytest.mark.parametrize("name", ["own_run", "cohort_run"])


@pytest.fixture(autouse=True)
def stored(folder):
    shutil.copytree(STORED, folder, dirs_exist_ok=True)


def assert_same_tables(stored, now):
    """But for the errors, which as stored include the differences between the starting rows."""
    for name, table in stored.items():
        ours, theirs = (each.drop(columns="se") for each in (now[name], table))
        pd.testing.assert_frame_equal(ours, theirs, rtol=1e-8, atol=1e-9, obj=name)


def edit_info(run, **keys):
    path = Path(run, "run.json")
    write(path, json.dumps(json.loads(path.read_bytes()) | keys))


@RUNS
def test_its_tables_and_lives_open(name):
    results = eventsim.open_run(name)
    assert sorted(results) == sorted(path.stem for path in Path(name, "tables").iterdir())
    for table in results:
        written = pd.read_csv(f"{name}/tables/{table}.csv", float_precision="round_trip")
        pd.testing.assert_frame_equal(
            results[table][["value", "se"]], written[["value", "se"]].astype(float)
        )
    assert results.trajectories["case"].unique().tolist() == [0, 1, 2]
    assert len(results.trajectories) == len(pd.read_parquet(f"{name}/trajectories.parquet"))
    assert results.spells()["case"].nunique() == results.panel()["case"].nunique() == 3


@RUNS
def test_it_makes_pages_and_exports(name, visit):
    assert visit(eventsim.report(name).save("report.html")).locator(".headline").count()
    assert visit(eventsim.browse(name, stored=True).save("lives.html")).locator("svg").count()
    for kind, out in {"xlsx": "all.xlsx", "csv": "a", "parquet": "b", "openmpp": "c"}.items():
        assert all(path.stat().st_size for path in eventsim.export(name, kind, out))


@pytest.mark.parametrize("source", ["own_run", "scenario/reform.yaml"])
def test_the_run_and_its_scenario_give_the_same_results_again(source, engine):
    stored, again = eventsim.open_run("own_run"), eventsim.run(source, engine=engine)
    assert_same_tables(stored, again)
    assert_same_lives(stored.trajectories, again.trajectories)


def test_it_can_be_replayed_validated_extended_and_compared():
    assert "smoking.death" in cli("replay", "own_run", "--case", 40)
    assert eventsim.validate("own_run").cells["expected"].tolist() == [80, 76]
    same = eventsim.compare("own_run", {"extends": "own_run"})
    assert same["outcomes"]["difference"].abs().max() < 1e-6 and len(same["individuals"]) == 200
    assert same["outcomes"]["difference_se"].max() < 1e-6
    assert eventsim.open_run("own_run").marked("lives")["unreliable"].isna().all()
    assert len(eventsim.uncertainty("own_run", sets=3)["outcomes"])


def test_a_bundled_models_run_is_paired_even_once_that_model_has_another_table(monkeypatch):
    from eventsim_models.cohort import Births

    gained = eventsim.Table(eventsim.Age([0, 50]), years=eventsim.Exposure())
    monkeypatch.setattr(Births, "gained", gained, raising=False)
    reform = {"extends": "cohort_run", "parameters": {"mortality.rate": {"scale": 0.5}}}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*(other code|code has changed)", EventsimWarning)
        study = eventsim.compare("cohort_run", reform, engine="python")
    found, stored = study.tables["life_expectancy"], eventsim.open_run("cohort_run")
    assert found["base"].tolist() == pytest.approx(stored["life_expectancy"]["value"].tolist())
    assert (found["difference"] > 0).all() and "gained" not in study.tables


def test_other_ends_of_lines_and_another_release_do_not_stop_a_replay():
    for path in Path("own_run").rglob("*.*"):
        if path.suffix in (".py", ".yaml", ".csv", ".json"):
            path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    edit_info("own_run", versions={"eventsim": "0.0.1"})
    assert len(eventsim.replay("own_run", 40))
    edit_info("own_run", engine_revision=0)
    with pytest.warns(EventsimWarning, match="which was by eventsim 0.0.1"):
        eventsim.replay("own_run", 40)


def test_a_later_format_is_refused():
    edit_info("own_run", eventsim_format=2)
    with pytest.raises(InputError, match="a later eventsim"):
        eventsim.open_run("own_run")
    with pytest.raises(InputError, match="a later eventsim"):
        eventsim.run({"eventsim_format": 2, "extends": "cohort"})


@pytest.mark.skipif(not reworded.released("README.md"), reason="git lacks the released commit")
def test_rewording_a_bundled_model_leaves_its_released_runs_replayable():
    listed = json.loads(reworded.REWORDED.read_bytes())
    assert listed == reworded.current(), "Run `python tests/release/reworded.py`."


def test_a_change_of_code_is_no_rewording():
    same = reworded.without_wording
    assert same('rate = Number(1, doc="Old")') == same('"""New."""\nrate = Number(1, unit="%")')
    assert same('rate = Number(1, doc="Old")') != same('rate = Number(2, doc="Old")')
