"""The public pensions' rules, against the published amounts and examples worked by hand."""

import numpy as np
import pytest
from statutory import WHOLE_TABLES, on_published_amounts, selected, whole
from support import needs_shared

import eventsim
from eventsim_models.canada import Allowance, Cpp, CppSurvivors, Gis, Oas, Spouse
from eventsim_models.canada.pensions.cpp_rules import RECORD_LENGTH, Plan

SPRING_2022 = 2022.3


def rules_of(**changes):
    changes = {key.replace("__", "."): value for key, value in changes.items()}
    return eventsim.describe("canada", set=changes).module


@pytest.fixture(scope="module")
def rules():
    return rules_of()


def pension_of(cpp, born, start, earnings, rearing=()):
    """`earnings` gives each year's, for a whole year, as a share of its ceiling."""
    years = int(born) + 18 + np.arange(RECORD_LENGTH)
    worked = np.clip(np.minimum(years + 1, start) - np.maximum(years, born + 18), 0, 1)
    pay = [
        (int(y), earnings(y) * part * cpp.ceiling(y)) for y, part in zip(years, worked, strict=True)
    ]
    record, enhanced = (
        np.array([entry(*each) for each in pay]) for entry in (cpp.credit, cpp.enhanced_credit)
    )
    earned = cpp.base_pension(start, born, record, np.isin(years, rearing))
    earned += cpp.enhanced_pension(start, born, enhanced)
    return earned * cpp.adjustment(start, start - born)


@needs_shared
@pytest.mark.parametrize("name", WHOLE_TABLES)
def test_the_selected_amounts_are_the_published_ones(name):
    assert len(selected(name).merge(whole(name))) == len(selected(name)) > 10


@on_published_amounts
@pytest.mark.parametrize("month", [0, 7])
def test_the_ceiling_always_earns_the_maximum_pension(rules, published, month):
    maxima = published("cpp_maxima").query("year >= 1976")
    starts = maxima["year"] + month / 12
    found = [pension_of(rules(Cpp), start - 65, start, lambda _: 1) for start in starts]
    assert found == pytest.approx(list(maxima["retirement"]), abs=0.02)


@on_published_amounts
def test_the_first_ten_years_are_phased_in(rules, published):
    """The published figures for those years are for a pension that starts in December."""
    for row in published("cpp_maxima").query("1970 <= year < 1976").itertuples():
        start = row.year + 11 / 12
        found = pension_of(rules(Cpp), start - 65, start, lambda _: 1)
        assert found == pytest.approx(row.retirement, rel=0.015)


@on_published_amounts
def test_the_largest_benefits_on_a_death(rules, published):
    survivors = rules(CppSurvivors)
    for row in published("cpp_maxima").query("year >= 1976").itertuples():
        found = [survivors.pension(row.year, age, row.retirement) for age in (50, 70)]
        assert found == pytest.approx([row.survivor_under_65, row.survivor_65_plus], abs=0.03)
        assert survivors.death_benefit(row.year, row.retirement) == row.death_lump_sum
        both = row.retirement + survivors.pension(row.year, 70, row.retirement, row.retirement)
        assert both == pytest.approx(row.combined_retirement_survivor, abs=0.03)


@on_published_amounts
def test_every_row_of_the_supplements_tables(rules, published):
    gis, allowance = rules(Gis), rules(Allowance)
    spouses = {"single": Spouse.NO_SPOUSE, "spouse_gets_oas": Spouse.OAS}
    spouses |= {"spouse_no_oas": Spouse.NEITHER, "spouse_gets_allowance": Spouse.ALLOWANCE}
    errors = []
    for row in published("gis_by_income").itertuples():
        for income in (row.income_from, row.income_to):
            if row.situation in spouses:
                errors.append(gis.supplement(SPRING_2022, income, spouses[row.situation]) - row.gis)
            if row.allowance >= 0:
                rule = (
                    allowance.for_survivor if row.situation == "survivor" else allowance.for_spouse
                )
                errors.append(rule(SPRING_2022, income) - row.allowance)
    assert len(errors) > (10_000 if published is whole else 100)
    assert np.abs(errors).max() < 0.011


@on_published_amounts
def test_each_published_quarter(rules, published):
    oas, gis, allowance = rules(Oas), rules(Gis), rules(Allowance)
    for row in published("oas_by_quarter").itertuples():
        time = row.year + row.quarter / 4 - 0.1
        found = [oas.pension(time, 65, 40), gis.supplement(time, 0), allowance.for_spouse(time, 0)]
        assert found == pytest.approx([row.oas, row.gis_single, row.allowance], abs=0.011)
        older = np.nan_to_num(row.oas_75_plus, nan=row.oas)
        assert oas.pension(time, 75, 40) == pytest.approx(older, abs=0.011)


def test_a_partial_pension_is_made_up_by_the_supplement(rules):
    oas, gis = rules(Oas), rules(Gis)
    assert oas.pension(SPRING_2022, 66, 9.9) == oas.pension(SPRING_2022, 64.9, 40) == 0
    assert oas.pension(SPRING_2022, 66, 20.9) == pytest.approx(648.67 / 2)
    assert gis.supplement(SPRING_2022, 0, oas_share=0.5) == pytest.approx(968.86 + 648.67 / 2)
    assert gis.supplement(SPRING_2022, 0, oas_share=0) == 0
    assert [oas.pension(year, 67, 40) > 0 for year in (1951, 1967.9, 1968)] == [False, False, True]


def test_the_clawback(rules):
    found = [rules(Oas).recovery(2022, income, 7930) for income in (81_761, 100_000, 200_000)]
    assert found == pytest.approx([0, 0.15 * 18_239, 7930])


def test_who_can_have_the_allowance(rules):
    allowance = rules(Allowance)
    people = [(59.9, 40), (60, 40), (64.9, 10), (65, 40), (62, 9)]
    assert [allowance.is_eligible(2020, *each) for each in people] == [
        False,
        True,
        True,
        False,
        False,
    ]
    assert allowance.for_survivor(1978, 0) == allowance.for_spouse(1974, 0) == 0


def test_contributions(rules):
    cpp = rules(Cpp)
    assert cpp.contribution(1965, 4000) == cpp.contribution(2000, 3400) == 0
    assert cpp.contribution(2018, 30_000, Plan.QPP) == pytest.approx(0.054 * 26_500)
    assert cpp.contribution(2024, 90_000) == pytest.approx(0.0595 * 65_000 + 0.04 * 4700, abs=0.01)


def test_drop_out_years_and_early_and_late_pensions(rules):
    cpp, most = rules(Cpp), 1134.17
    # From 18 to 65 is 47 years, of which 17% are dropped.
    for idle, share in {7: 1, 20: 27 / (47 * 0.83)}.items():
        found = pension_of(cpp, 1953, 2018, lambda year, idle=idle: year >= 1971 + idle)
        assert found == pytest.approx(most * share, abs=0.01)
    for age, factor in {59: 0, 60: 0.64, 70: 1.42}.items():
        found = pension_of(cpp, 2018 - age, 2018, lambda year, end=2083 - age: year < end)
        assert found == pytest.approx(most * factor, abs=0.01)
    assert [cpp.adjustment(1985, 60, plan) for plan in Plan] == pytest.approx([0, 0.7])
    assert cpp.adjustment(1990, 70) == pytest.approx(1.3)


def test_years_with_a_young_child_are_left_out(rules):
    at_home = range(1980, 2000)
    found = [
        pension_of(rules(Cpp), 1953, 2018, lambda year: year not in at_home, rearing)
        for rearing in (at_home, at_home[:10])
    ]
    assert found == pytest.approx([1134.17, 1134.17 * 27 / (37 * 0.83)], abs=0.01)


def test_the_enhancement_comes_to_a_third_of_earnings(rules):
    cpp = rules(Cpp)
    for share, covered in {0.5: 0.5, 2: 85_000 / 74_600}.items():
        found = 12 * pension_of(cpp, 2010, 2075, lambda _, share=share: share)
        assert found == pytest.approx(covered * cpp.average_ceiling(2075) / 3, rel=1e-4)


def test_a_young_survivor(rules):
    survivors = rules(CppSurvivors)
    cases = [(2018, 34), (2018, 40), (2018, 45), (2019, 30)]
    assert [survivors.entitlement(*each) for each in cases] == [0, 0.5, 1, 1]
    # The flat amount of 2018 was 189.31.
    found = [survivors.pension(2018, age, 800, entitlement=0.5) for age in (40, 65)]
    assert found == pytest.approx([(189.31 + 300) / 2, 480], abs=0.01)
    assert survivors.pension(2018, 70, 800, own=1000) == pytest.approx(134.17, abs=0.01)
    assert [survivors.death_benefit(year, 300) for year in (1967, 2018, 2019)] == [0, 1800, 2500]


def test_a_short_record_leaves_nothing(rules):
    qualifies = rules(CppSurvivors).qualifies
    for (died, born), needed in {(1968, 1920): 3, (2000, 1968): 5, (2020, 1950): 10}.items():
        assert qualifies(died, born, needed) and not qualifies(died, born, needed - 1)


def test_the_limit_on_two_pensions_follows_prices_as_they_do(rules):
    most = rules(Cpp).maximum_pension(2030) * 1.02**20
    found = [
        rules(CppSurvivors).pension(2050, 85, most, own, since=2030) for own in (most, most - 99)
    ]
    assert found == pytest.approx([0, 99], abs=1e-6)


def test_every_supplement_falls_to_nothing_as_income_rises(rules):
    random = np.random.default_rng(1)
    for spouse in Spouse:
        for time, share in random.uniform([1976, 0.25], [2100, 1], (20, 2)):
            incomes = np.arange(0, 150_000, 1000) * rules(Gis).economy.prices[time]
            found = [rules(Gis).supplement(time, each, spouse, share) for each in incomes]
            assert found == sorted(found, reverse=True)
            assert found[0] > 0 == found[-1]


def test_amounts_follow_the_scenarios_prices_and_are_never_cut():
    inflation = [{"value": 0.05, "from": 2026}, {"value": -0.01, "from": 2030}]
    changed = rules_of(economy__inflation=inflation, gis__amount={"scale": 1.1, "from": 2028})
    found = [changed(Oas).full_pension(year) for year in (2026.9, 2027, 2030, 2040)]
    assert found == pytest.approx(743.05 * 1.05 ** np.array([0, 1, 4, 4]))
    assert changed(Cpp).ceiling(2028) == pytest.approx(74_600 * (1.05 * 1.01) ** 2)
    expected = (1.1 * (1109.85 - 171.91) + 171.91) * 1.05**2
    assert changed(Gis).supplement(2028, 0) == pytest.approx(expected)


def test_a_misspelt_module(rules):
    with pytest.raises(eventsim.InputError, match="Did you mean `oas`"):
        rules("oass")
