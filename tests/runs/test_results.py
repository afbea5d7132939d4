"""`Results` as a notebook's user keeps, copies and misuses it."""

import copy
import pickle

import pandas as pd
import pytest
from support import assert_same_lives

import eventsim
from eventsim import EventsimWarning, InputError


def run(**options):
    return eventsim.run("cohort", cases=50, track=3, engine="python", **options)


@pytest.mark.parametrize("out", [None, "run"])
def test_a_pickled_copy_has_the_tables_lives_and_report(out, folder):
    results = run(out=out)
    again = pickle.loads(pickle.dumps(results))
    pd.testing.assert_frame_equal(again["life_table"], results["life_table"])
    assert_same_lives(again.spells(), results.spells())
    assert "life_table" in eventsim.report(again).html
    assert results == results and again != results
    assert_same_lives(eventsim.replay(copy.deepcopy(results), 9), eventsim.replay(results, 9))
    if out:
        assert_same_lives(eventsim.replay(again, 9), eventsim.replay(results, 9))
    else:
        with pytest.raises(InputError, match="lost its model"):
            eventsim.replay(again, 9)
        with pytest.warns(EventsimWarning, match="only its tracked cases"):
            assert again.spells(cases=2)["case"].nunique() == 2


def test_it_never_gives_the_lives_of_a_run_that_replaced_it(folder):
    first, opened = run(out="run"), eventsim.open_run("run")
    run(out="run", force=True)
    assert len(first.spells()) == 3
    run(out="run", force=True, set={"mortality.rate": {"scale": 2}})
    for use in (lambda: first.trajectories, opened.spells, lambda: eventsim.replay(opened, 1)):
        with pytest.raises(InputError, match="now holds another run"):
            use()


def test_it_outlasts_a_change_of_working_directory(folder, monkeypatch):
    results = run(out="run")
    monkeypatch.chdir(folder.parent)
    assert results.folder == folder / "run" and len(results.spells()) == 3


def test_arguments_of_the_wrong_kind():
    for use, problem in (
        (lambda: run(set=["mortality.rate=0.1"]), "`set` is a mapping"),
        (lambda: eventsim.report({}), "not a dict"),
        (lambda: run().panel(case=1), "as `numbers`"),
    ):
        with pytest.raises(InputError, match=problem):
            use()
