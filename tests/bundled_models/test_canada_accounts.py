"""Nothing in `canada` creates or loses money, by the exported trajectories alone."""

import os

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest
from lives import TICK, Lives

import eventsim
from eventsim_models.canada import FiscalStep, Holder, books
from eventsim_models.canada.pensions.employer_plans import Membership

pytestmark = pytest.mark.slow
CASES = int(os.environ.get("EVENTSIM_CANADA_ACCOUNTS", "600"))
ASSETS = ["cash", "savings", "rrsp", "house"]
DEBTS = ["mortgage", "second_mortgage", "student_loan"]
FLOWS = ["income", "levies", "consumption"]
OTHER = ["price_changes", "transfers", "outside_transfers"]
CENT = 0.01


def ledger(folder):
    """Everyone's accounts after each moment at which they change."""
    names = [*ASSETS, *DEBTS, *FLOWS, *OTHER, "closed"]
    rows = pq.read_table(folder / "trajectories.parquet", filters=[("name", "in", names)])
    rows = rows.select(["case", "person", "time", "name", "index", "value"]).to_pandas()
    rows["who"], rows["index"] = rows["case"] * 1000 + rows["person"], rows["index"].fillna(0)
    rows = rows.groupby(["who", "time", "name", "index"], observed=True)["value"].last()
    cells = rows.unstack(["name", "index"]).sort_index().groupby("who").ffill().fillna(0)
    found = cells.T.groupby("name", observed=True).sum().T.reindex(columns=names, fill_value=0)
    found["wealth"] = found[ASSETS].sum(axis=1) - found[DEBTS].sum(axis=1)
    found["statement"] = (
        np.isfinite(found.pop("closed"))
        & rows.xs("closed", level="name").droplevel("index").reindex(found.index).notna()
    )
    return found


def changes(found, columns):
    return found[columns] - found[columns].groupby("who").shift(fill_value=0)


def unexplained(found):
    kept = (found["income"] - found["levies"] - found["consumption"]) * found["statement"]
    return changes(found, "wealth") - kept - changes(found, OTHER).sum(axis=1)


@pytest.fixture(scope="module", params=[(CASES, False), (150, True)], ids=["default", "whole"])
def run(request, tmp_path_factory):
    cases, whole = request.param
    out = tmp_path_factory.mktemp("canada") / "run"
    settings = {"families.whole_lives": True, "case_ends_with": "everyone"} if whole else {}
    eventsim.run("canada", cases=cases, track=cases, set=settings, out=out)
    return ledger(out), Lives(out)


def at(frame, moments, of=None):
    who = np.asarray(moments["who"] if of is None else of).astype(np.int64)
    return frame.reindex(pd.MultiIndex.from_arrays([who, moments["time"]]), fill_value=0)


def test_every_change_in_wealth_is_accounted_for(run):
    found, _ = run
    assert found["statement"].sum() > 20_000
    assert (found[[*ASSETS[1:], *DEBTS, *FLOWS, *OTHER]].abs() > 1000).any().all()
    assert unexplained(found).abs().max() < CENT
    assert found["cash"].abs().max() < CENT
    assert (found[[*ASSETS[2:], *DEBTS, "consumption"]] > -CENT).all(axis=None)
    between = changes(found, FLOWS)[~found["statement"]]
    assert (between == 0).all(axis=None)


def test_transfers_within_a_case_add_up_to_nothing(run):
    moved = changes(run[0], "transfers").reset_index()
    assert moved.groupby([moved["who"] // 1000, "time"])["transfers"].sum().abs().max() < CENT


def test_a_couple_who_part_lose_only_the_cost_of_selling(run):
    found, lives = run
    partings = pd.concat(lives.rows(f"separations.{name}") for name in ("break_up", "separation"))
    partings["other"] = lives.state("partner", partings, shift=-TICK)
    partings = partings.dropna(subset="other")
    moved = changes(found, ["wealth", *OTHER])
    # Someone who then leaves the case has a last statement at that moment.
    moved["wealth"] -= (found["income"] - found["levies"] - found["consumption"]) * found[
        "statement"
    ]
    both = at(moved, partings).to_numpy() + at(moved, partings, partings["other"]).to_numpy()
    wealth, prices, transfers, outside = both.T
    assert (prices < -1000).sum() > 10
    assert np.abs(transfers).max() < CENT
    assert np.abs(wealth - prices - outside).max() < CENT
    # Only a debt beyond the limit of credit is written off.
    assert outside.min() > -CENT and (outside > CENT).mean() < 0.05


def test_an_estate_goes_whole_to_the_partner(run):
    found, lives = run
    deaths = lives.rows("mortality.death")
    assert at(found, deaths)[[*ASSETS, *DEBTS]].abs().max(axis=None) < CENT
    deaths = deaths.assign(heir=lives.state("partner", deaths, shift=-TICK)).dropna(subset="heir")
    moved = changes(found, OTHER)
    left, received = -at(moved, deaths)["transfers"], at(moved, deaths, deaths["heir"])["transfers"]
    assert (left > 10_000).sum() > 20
    assert np.abs(left.to_numpy() - received.to_numpy()).max() < CENT
    assert at(moved, deaths)["outside_transfers"].min() > -CENT


def test_the_widowed_get_their_partners_pensions(run):
    _, lives = run
    deaths = lives.rows("mortality.death").query("time > 1968")
    deaths = deaths.assign(heir=lives.state("partner", deaths, shift=-TICK)).dropna(subset="heir")
    deaths = deaths[lives.present(deaths, deaths["heir"])]
    earned = lives.state("cpp_base", deaths)
    passed_on = lives.state("late_base", deaths, deaths["heir"]) >= earned
    assert (earned > 200).sum() > 20
    # The rest had too few years of contributions, which only the young can build much on.
    assert passed_on[(earned > 200) & (deaths["age"] > 60) & (deaths["time"] > 2010)].mean() > 0.95
    in_pay = lives.state("membership", deaths) == Membership.IN_PAY
    before, after = (
        lives.state("inherited_pension", deaths, deaths["heir"], shift) for shift in (-TICK, 0)
    )
    assert in_pay.sum() > 5
    assert (after - before)[in_pay] == pytest.approx(
        0.6 * lives.state("plan_pension", deaths)[in_pay]
    )


def test_everyone_here_has_a_statement_each_year(run):
    found, _ = run
    closed = found[found["statement"]].reset_index()
    gaps = closed.groupby("who")["time"].diff().dropna()
    assert gaps.max() < 1 + 1e-6


class Leak(eventsim.Module):
    @books(FiscalStep.INCOME)
    def forget_to_book(self, p: Holder) -> None:
        p.savings += 1


def test_a_leak_would_be_found(folder):
    keys = {"cases": 1, "track": 1, "engine": "python", "set": {"births.last_cohort": 1990}}
    eventsim.run("canada", modules=[Leak], out="run", **keys)
    assert unexplained(ledger(folder / "run")).max() == pytest.approx(1)
