"""On models written at random, the engines agree, and the tables equal a naive recount."""

import os

import numpy as np
import pytest
from random_models import RandomModel, Recount
from support import on_both_engines, simulate, slow, write

import eventsim

SEEDS = range(int(os.environ.get("EVENTSIM_RANDOM_MODELS", "12")))


@pytest.mark.parametrize("seed", [*SEEDS[:1], *map(slow, SEEDS[1:])])
def test_same_lives_and_recounted_tables(seed, folder):
    model = RandomModel(seed)
    write("model.py", model.source)
    results = on_both_engines("model.py", cases=40, **model.settings)
    assert results.info["counts"]["people"] > 60
    for name, table in model.tables.items():
        recount = Recount(table, results.trajectories)
        assert sum(recount.totals.values()) > 0
        for *labels, measure, value, _ in results[name].itertuples(index=False):
            cell = tuple(map(str, labels))
            if measure not in ("median", "gini"):
                assert value == pytest.approx(recount.totals[cell, measure], abs=1e-8), (
                    cell,
                    measure,
                )
            elif cell in recount.money:
                median, gini = recount.median_and_gini(cell)
                exact = (
                    pytest.approx(median, rel=0.02)
                    if measure == "median"
                    else pytest.approx(gini, abs=0.02)
                )
                assert value == exact


@pytest.mark.parametrize("seed", SEEDS[:6])
def test_spells_and_the_panel_cover_each_life_once_and_agree(seed, folder):
    model = RandomModel(seed)
    write("model.py", model.source)
    results = simulate("model.py", cases=15, engine="python", **model.settings)
    lives, who = results.trajectories, ["case", "person"]
    entry, end = (lives[lives["name"] == name].set_index(who)["time"] for name in ("entry", "exit"))
    lengths = (end - entry).sort_index().loc[lambda years: years > 0]
    states = [name for name, each in results._record.catalogue.variables.items() if each.levels]
    spells, panel = results.spells(states, everyone=True), results.panel(states, everyone=True)
    spells = spells.assign(exposure=spells["stop"] - spells["start"]).query("exposure > 0")
    panel = panel.query("exposure > 0")
    for frame in (spells, panel):
        np.testing.assert_allclose(frame.groupby(who)["exposure"].sum(), lengths, atol=1e-9)
    joined = panel.merge(spells, on=who, suffixes=("", "_spell"))
    within = joined.query("start <= age < stop")
    assert len(within) == len(panel)
    for name in states:
        assert within[name].equals(within[f"{name}_spell"])
    assert eventsim.browse(results).html.count('"numbers": [0, 1, 2') == 1
