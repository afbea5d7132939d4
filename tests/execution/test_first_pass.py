"""Cut points and parameters that depend on the whole population."""

import math
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import *

import eventsim
from eventsim import *


class Earner(Person):
    income: float = 0.0
    benefit: float = 0.0


class Incomes(Module):
    people = Number(1000)
    share = Number(0.5)

    @starts
    def earn(self, p: Earner) -> None:
        p.sex = draw.sex()
        p.income = draw.lognormal(10 + p.sex, 1)
        p.benefit = max(self.line[p.sex] - p.income, 0)

    @event(fatal=True)
    def death(self, p: Earner) -> Wait:
        return when(p.age, 1)

    @Parameter(by=[Sex])
    def line(self, tables):
        return self.share * tables["incomes"]["median"].to_numpy()

    def is_poor(self, p: Earner) -> bool:
        return p.income < self.line[p.sex]

    @before_run
    def look(self, changed):
        if self.share > 1:
            raise InputError("the line must be below the median.")
        if changed(self) == ["incomes.people"]:
            warnings.warn("another population", EventsimWarning, stacklevel=1)

    incomes = Table(
        By(Person.sex),
        median=Quantile(Exposure(Earner.income), 0.5),
        poor=Exposure(where=is_poor) / Exposure(),
    )
    quintiles = Table(
        By(Earner.income, EqualGroups(5), name="quintile"),
        where=lambda p: p.sex == Sex.FEMALE,
        people=Events(ENTRY),
        income=Mean(Exposure(Earner.income)),
    )


def test_quintiles_and_a_low_income_line():
    results = simulate(Incomes, cases=50_000, track=0, cases_stand_for="incomes.people")
    assert_near(cell(results, "incomes", "poor", sex="male"), stats.norm.cdf(math.log(0.5)))
    people = results["quintiles"].query("measure == 'people'")["value"].to_numpy()
    assert people == pytest.approx(people.mean(), rel=0.005)
    assert people.sum() == pytest.approx(500, rel=4 / math.sqrt(50_000))
    edges = stats.norm.ppf(np.linspace(0, 1, 6))
    for number, share in enumerate(np.diff(stats.norm.cdf(edges - 1)), 1):
        # The standard error takes the cuts as given, so their own error is allowed for too.
        found = cell(results, "quintiles", "income", quintile=number)
        assert found.value == pytest.approx(
            5 * share * math.exp(10.5), rel=4 * 1.5 / math.sqrt(25_000)
        )
    assert_near(cell(results, "quintiles_quintile_cuts", "top_of_4"), math.exp(10 + edges[4]))


def test_the_engines_agree():
    on_both_engines(Incomes, cases=40)


def test_a_stored_run_replays_and_repeats(folder):
    first = eventsim.run(modules=[Incomes], cases=200, track=200, out="run")
    case = rows(first, "benefit").query("value > 0")["case"].iloc[0]
    tracked = first.trajectories.query(f"case == {case}").reset_index(drop=True)
    pd.testing.assert_frame_equal(eventsim.replay("run", case), tracked)
    assert table_bytes(eventsim.run("run", out="again").folder) == table_bytes("run")


def test_a_scenario_can_fix_the_line_and_ask_for_quantiles():
    table = {"by": {"benefit": {"quantiles": 4, "of": "entry"}}, "measures": {"people": "entry"}}
    with pytest.warns(EventsimWarning, match="equal groups of `benefit` are empty: 2, 3"):
        results = simulate(Incomes, cases=4000, incomes__line=10_000, tables__t=table)
    poor = (final(results, "income") < 10_000).sum()
    assert (final(results, "benefit") > 0).sum() == poor
    # Most have no benefit, and people with one value are never divided.
    assert list(results["t"]["value"]) == [4000 - poor, 0, 0, poor]


def test_cuts_follow_the_parameters_of_a_first_pass():
    by = {"benefit": {"quantiles": 2, "of": "entry"}}
    table = {"by": by, "where": {"benefit": ">0"}, "measures": {"people": "entry"}}
    lower, upper = simulate(Incomes, cases=4000, track=0, tables__t=table)["t"]["value"]
    assert lower > 400 and lower == pytest.approx(upper, rel=0.03)


def test_a_module_can_look_the_scenario_over():
    with pytest.raises(InputError, match="below the median"):
        simulate(Incomes, incomes__share=2)
    with pytest.warns(EventsimWarning, match="another population"):
        simulate(Incomes, cases=50, incomes__people=5, incomes__share=0.5)
