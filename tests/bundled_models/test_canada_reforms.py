"""`canada`'s tables of money, and what its reforms do to them."""

import numpy as np
import pandas as pd
import pytest
from support import ROOT

import eventsim

pytestmark = pytest.mark.slow
REFORMS = {"canada_oas_67": 2030, "canada_no_cpp_enhancement": 2019, "canada_gis_increase": 2028}
FIRST, *OTHERS = REFORMS.items()
CASES, TRACKED = 8000, 300


def wide(results, table):
    frame = results[table]
    dimensions = list(frame.columns[:-3])
    return frame.pivot(index=dimensions, columns="measure", values="value")


@pytest.fixture(scope="module")
def base():
    return eventsim.run("canada", cases=CASES, track=TRACKED)


def test_the_tables_with_fixed_names(base):
    employment, pensions = wide(base, "employment"), wide(base, "public_pensions")
    assert employment.index.names == ["year", "sex", "age_group"]
    assert 0.55 < employment.loc[(2019, "all", "all"), "employment_rate"] < 0.68
    assert pensions.index.names == ["year", "programme"]
    assert set(pensions.index.unique("programme")) == {"oas", "gis", "allowance", "cpp_qpp"}
    each = pensions["spending"] / pensions["recipients"]
    # A full pension came to $7,272 in 2019, and some are partial.
    assert 0.85 * 7272 < each[2019, "oas"] < 7272
    prices = (pensions["spending"] / pensions["spending_constant"]).xs("oas", level="programme")
    assert [prices[2020], prices[2050] / prices[2040]] == pytest.approx([1, 1.02**10])


def test_quintiles_share_out_each_cohort(base):
    lives = wide(base, "lifetime_accounts").loc[("1950-1959", "all", "all")]
    fifths, whole = lives.drop("all"), lives.loc["all"]
    assert list(fifths["people"]) == pytest.approx([whole["people"] / 5] * 5)
    assert fifths.drop(columns="people").mean().to_dict() == pytest.approx(
        whole.drop("people").to_dict()
    )
    assert fifths["earnings"].is_monotonic_increasing
    assert fifths["gis"].iloc[0] > 5 * fifths["gis"].iloc[-1]
    rates = wide(base, "replacement_rates").loc[("1950-1959", "all", "all")].drop("all")
    assert rates["oas_and_gis"].is_monotonic_decreasing


@pytest.mark.parametrize(("name", "starts"), [FIRST, *OTHERS])
def test_a_reform_changes_nothing_before_it_starts_and_only_money_after(base, name, starts):
    assert len((ROOT / "scenarios" / f"{name}.yaml").read_text().splitlines()) < 15
    reform = eventsim.run(name, cases=CASES, track=TRACKED)
    earlier = [each.trajectories.query(f"time < {starts}") for each in (base, reform)]
    assert len(earlier[0]) > 500_000
    pd.testing.assert_frame_equal(
        *(each.reset_index(drop=True) for each in earlier), check_exact=True
    )
    for table in ("population", "marital_status", "employment", "earnings_distribution"):
        pd.testing.assert_frame_equal(base[table], reform[table])
    old, new = (wide(each, "programmes") for each in (base, reform))
    assert np.allclose(old.loc[: starts - 1], new.loc[: starts - 1], rtol=1e-12)
    ratios = new.loc[2050:].groupby("programme").sum() / old.loc[2050:].groupby("programme").sum()
    spending, contributions = ratios["spending"], ratios["contributions"]
    if name == "canada_oas_67":
        # Two of the 24 or so years that are lived from 65.
        assert 0.9 < spending["oas"] < 0.94
        assert spending["cpp_qpp"] == 1
    elif name == "canada_gis_increase":
        # More people come to qualify, too.
        assert 1.1 < spending["gis"] < 1.3
        assert spending["oas"] == 1
    else:
        assert 4.95 / 5.95 - 0.08 < contributions["cpp_qpp"] < 5.4 / 6.4
        assert spending["cpp_qpp"] < 0.9 and spending["gis"] > 1.1


def test_money_changes_nobodys_life(base):
    without = eventsim.run("canada_without_money", cases=CASES)
    for table in without:
        pd.testing.assert_frame_equal(base[table], without[table])


def test_relatives_who_are_left_out_make_no_difference(base):
    whole = eventsim.run("canada", cases=CASES, set={"families.whole_lives": True})
    for table in base:
        pd.testing.assert_frame_equal(base[table], whole[table], obj=table)
