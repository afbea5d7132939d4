"""A profile counts exactly, and changes nothing."""

import pandas as pd
import pytest
from support import fresh_cli, table_bytes

import eventsim
from eventsim import *


class Walker(Person):
    steps: int = 0
    sweat: float = 0.0


class Walking(Module):
    @event
    def step(self, p: Walker) -> Wait:
        return when(p.age, p.steps + 1) if p.steps < 5 else never()

    @step.happens
    def count(self, p: Walker) -> None:
        p.steps += 1

    taken = Table(steps=Events(step))
    still = Table(years=Exposure())


class Toiling(Module):
    @follows(Walking.step)
    def toil(self, p: Walker) -> None:
        for _ in range(2000):
            p.sweat += draw.uniform()


def test_counts_are_exact_and_time_goes_to_the_busy_module():
    options = {"modules": [Walking, Toiling], "cases": 3000, "set": {"end": 10}, "threads": 2}
    profile = eventsim.run(profile=True, **options).profile.set_index(["name", "part"])
    counts = profile[["events", "reevaluations", "actions"]] / 3000
    assert counts.loc["walking", "step"].tolist() == [5, 6, 0]
    assert counts.loc["walking", "count"].tolist() == [0, 0, 5]
    assert counts.loc["toiling", "toil"].tolist() == [0, 0, 5]
    assert counts.loc["taken", ""].tolist() == [0, 0, 5]
    assert counts.loc["still", ""].tolist() == [0, 1, 1]
    assert profile.index[0] == ("toiling", "toil")
    assert profile["share"].sum() == pytest.approx(1)


def test_the_command_changes_no_table(folder):
    plain = eventsim.run("riskpaths", cases=20_000, out="plain")
    output = fresh_cli("run", "riskpaths", "--cases", 20_000, "--out", "run", "--profile")
    assert "module unions" in output and "table fertility_by_age" in output
    assert table_bytes("run") == table_bytes("plain")
    stored = eventsim.open_run("run").profile
    assert stored["events"].sum() == plain.info["counts"]["events"]
    again = eventsim.run("riskpaths", cases=20_000, profile=True).profile
    keys = ["kind", "name", "part"]
    counts = (e.set_index(keys).sort_index().iloc[:, :3] for e in (stored, again))
    pd.testing.assert_frame_equal(*counts, check_index_type=False)
    with pytest.raises(InputError, match="has no profile"):
        _ = plain.profile
    eventsim.run("riskpaths", cases=10, out="run", force=True)
    assert not (folder / "run" / "profile.csv").exists()


def test_a_profile_that_a_spreadsheet_saved_again_is_not_misread(folder):
    eventsim.run("riskpaths", cases=100, profile=True, out="run")
    path = folder / "run" / "profile.csv"
    path.write_bytes(path.read_bytes().replace(b",", b";"))
    with pytest.raises(InputError, match="has changed since the run"):
        _ = eventsim.open_run("run").profile


class Ranking(Module):
    ranked = Table(By(Walker.steps, EqualGroups(2)), years=Exposure())


def test_a_first_pass_is_left_out():
    results = eventsim.run(modules=[Walking, Ranking], cases=100, set={"end": 10}, profile=True)
    assert results.profile["events"].sum() == 500


def test_the_python_engine_has_none():
    with pytest.raises(InputError, match="needs the compiled engine"):
        eventsim.run("cohort", engine="python", profile=True)
