"""A time or an age that was not simulated gives an empty cell, never a zero."""

import numpy as np
import pandas as pd
import pytest
from support import cell

import eventsim
from eventsim import *
from eventsim.typing import Tables


class Stayers(Module):
    """Nobody dies, so each case lives a year in every year."""

    pay = Number()

    def wage(self, p: Person) -> float:
        return self.pay

    yearly = Table(
        Year(2020, 2050, margin=True),
        years=Exposure(),
        paid=Exposure(wage),
        july=Headcount(yearly=0.5),
        january=Headcount(yearly=0.0),
        nobody=Exposure(where=lambda p: p.age < 0),
    )
    once = Table(
        before=Headcount(date=2000),
        last=Headcount(date=2032),
        later=Headcount(date=2050),
        old=Headcount(age=65),
    )
    ages = Table(Age([0, 5, 65]), years=Exposure())

    @derived_table
    def debt(self, tables: Tables) -> pd.DataFrame:
        return tables["yearly"][["paid"]].drop("all").cumsum()

    @derived_table
    def summary(self, tables: Tables) -> pd.DataFrame:
        paid = tables["yearly"]["paid"].drop("all")
        return pd.DataFrame({"total": [paid.to_numpy().sum()], "late": [2 * paid["2050"]]})


def scenario(pay=1, **keys):
    frame = {"cases": 10, "start": 2025, "end": 2032}
    return {"modules": {"add": [Stayers]}, "parameters": {"stayers.pay": pay}} | frame | keys


def known(results, table, measure):
    frame = results[table].query("measure == @measure").dropna(subset="value")
    return dict(zip(frame.iloc[:, 0], frame["value"], strict=True))


def years(first, last, value):
    return {str(each): value for each in range(first, last + 1)}


def test_cells_outside_the_run_are_empty():
    late = {"measures": {"years": {"of": "exposure", "where": {"time": 2050}}}}
    results = eventsim.run(scenario(tables={"late": late}), engine="python")
    for measure in ("years", "july"):
        assert known(results, "yearly", measure) == years(2025, 2031, 10) | {"all": 70}
    assert known(results, "yearly", "january") == years(2025, 2032, 10) | {"all": 80}
    assert known(results, "yearly", "nobody") == years(2025, 2031, 0) | {"all": 0}
    np.testing.assert_equal(list(results["once"]["value"]), [np.nan, 10, np.nan, np.nan])
    assert known(results, "ages", "years") == {"0-4": 50, "5-64": 20}
    assert results["late"][["value", "se"]].isna().all(axis=None)
    assert cell(results, "debt", "paid", year=2031).value == 70
    assert np.isnan(cell(results, "debt", "paid", year=2050).value)
    np.testing.assert_equal(list(results["summary"]["value"]), [70, np.nan])


def test_ages_beyond_the_oldest_are_empty():
    results = eventsim.run(scenario(end=None, max_age=65), engine="python")
    assert known(results, "ages", "years") == {"0-4": 50, "5-64": 600}
    assert cell(results, "once", "old").value == 10


class Earlier(Module):
    @starts
    def early(self, p: Person) -> None:
        p.begin(born=2022.0)


def test_lives_that_begin_before_the_start_keep_their_years():
    results = eventsim.run(scenario(), modules=[Earlier], engine="python")
    assert known(results, "yearly", "years") == years(2020, 2021, 0) | years(2022, 2031, 10) | {
        "all": 100
    }


def test_a_headline_after_the_end_is_empty():
    headlines = {
        str(year): {"table": "yearly", "measure": "paid", "at": {"year": year}}
        for year in (2030, 2050)
    }
    base = scenario(display={"headlines": {f"in_{n}": each for n, each in headlines.items()}})
    found = eventsim.compare(base, scenario(2), engine="python")["outcomes"]
    assert list(found["outcome"]) == ["yearly.paid, year=2030", "yearly.paid, year=2050"]
    np.testing.assert_equal(
        found[["base", "reform", "difference"]].to_numpy(), [[10, 20, 10], [np.nan] * 3]
    )


@pytest.mark.parametrize("verb", ["compare", "grid"])
def test_a_sum_over_years_is_of_those_that_were_simulated(verb):
    over = {"over": {"seed": [1]}} if verb == "grid" else {}
    outcomes = ["yearly.paid, year=*", "yearly.paid, year=2050"]
    study = getattr(eventsim, verb)(
        scenario(), scenario(2), outcomes=outcomes, engine="python", **over
    )
    np.testing.assert_equal(list(study["outcomes"]["difference"][-2:]), [70, np.nan])


def test_an_individuals_outcome_after_the_end_is_empty():
    outcomes = {"alive": {"of": "headcount", "date": 2050}}
    base = scenario(individuals={"outcomes": outcomes, "income": "alive"})
    study = eventsim.compare(base, scenario(2), engine="python")
    assert study["individuals"]["alive"].isna().all() and study["winners"].empty
    assert "10 of 10 people have no `alive`" in study.info["notes"][0]
