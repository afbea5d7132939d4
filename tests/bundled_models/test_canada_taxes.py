"""Taxes, transfers and private pensions, against examples worked by hand."""

import numpy as np
import pytest
from pytest import approx

import eventsim
from eventsim_models import canada
from eventsim_models.canada import Province, Region


@pytest.fixture(scope="module")
def rules():
    return eventsim.describe("canada").module


def test_federal_tax_on_an_employee(rules):
    federal = rules(canada.FederalTax)
    amounts = federal.amounts(2020, 60_000, wages=60_000)
    assert amounts == 13_229 + 1245
    due = 0.15 * 48_535 + 0.205 * (60_000 - 48_535) - 0.15 * amounts
    assert federal.tax(2020, 60_000, amounts) == approx(due)
    assert federal.tax(2020, 60_000, amounts, in_quebec=True) == approx(0.835 * due)
    assert federal.tax(2020, 14_000, amounts) == 0
    # The return for 2020 prints the tax at the foot of each bracket.
    feet = [federal.on_brackets(2020, each) for each in (48_535, 97_069, 150_473, 214_368)]
    assert feet == approx([7280, 17_230, 31_115, 49_645], abs=1)


def test_federal_amounts(rules):
    amounts = rules(canada.FederalTax).amounts
    assert amounts(2020, 250_000) == 12_298
    assert amounts(2020, (150_473 + 214_368) / 2) == approx((13_229 + 12_298) / 2)
    assert amounts(2020, 50_000, dependant_income=4000) == 2 * 13_229 - 4000
    senior = 13_229 + 7637 - 0.15 * (50_000 - 38_508) + 2000
    assert amounts(2020, 50_000, age=70, pension=30_000) == approx(senior)


def test_exemptions_became_credits_and_surtaxes_came_and_went(rules):
    federal = rules(canada.FederalTax)
    exempt = 0.16 * 21_121 + 0.22 * (30_000 - 5090 - 21_121)
    assert federal.tax(1987, 30_000, 5090) == approx(1.03 * exempt)
    basic = federal.on_brackets(1995, 100_000) - 0.16 * 6000
    assert federal.tax(1995, 100_000, 6000) == approx(1.03 * basic + 0.05 * (basic - 12_500))
    assert federal.tax(1916, 100_000, 0) == 0


def test_provincial_tax(rules):
    tax = rules(canada.ProvincialTax).tax
    assert tax(2026, Province.AB, 80_000) == approx(0.08 * (61_200 - 22_769) + 0.1 * 18_800)
    assert tax(2026, Province.QC, 18_000) == 0
    basic = 0.0505 * (53_891 - 12_989) + 0.0915 * 53_894 + 0.1116 * 12_215
    surtax = 0.2 * (basic - 5818) + 0.36 * (basic - 7446)
    assert tax(2026, Province.ON, 120_000) == approx(basic + surtax)
    assert tax(2036, Province.ON, 120_000 * 1.02**10) == approx((basic + surtax) * 1.02**10, 2e-3)


def test_another_dollar_never_lowers_tax_or_costs_more_than_itself(rules):
    federal, provincial = rules(canada.FederalTax), rules(canada.ProvincialTax)
    random = np.random.default_rng(1)
    for _ in range(500):
        year, age = int(random.integers(1900, 2101)), random.uniform(18, 90)
        province, income = Province(random.integers(13)), random.lognormal(11, 1.5)
        first, second = (
            federal.tax(year, each, federal.amounts(year, each, age))
            + provincial.tax(year, province, each)
            for each in (income, income + 1)
        )
        assert 0 <= first <= second < first + 0.6


def test_refundable_credits(rules):
    rule = rules(canada.TaxCredits)
    families = {
        (9000, 1, 0): 296,
        (12_591, 1, 0): 296 + 60,
        (30_000, 1, 0): 296 + 156,
        (30_000, 1, 1): 2 * 296 + 156,
        (48_507, 2, 2): 2 * 296 + 2 * 156 - 500,
        (90_000, 2, 2): 0,
    }
    assert {each: rule.sales_tax_credit(2020, *each) for each in families} == approx(families)
    index = rules(canada.Economy).cost_of_living[1985]
    assert rule.child_tax_credit(1985, 60_000 * index, 2) == approx((1800 - 500) * index)
    assert rule.child_tax_credit(1993, 0, 2) == rule.sales_tax_credit(1985, 0, 2, 2) == 0


def test_child_benefits(rules):
    benefits = rules(canada.ChildBenefits)
    families = {
        (30_000, 2, 0): 2 * 6765,
        (55_000, 1, 1): 6765 + 5708 - 0.135 * (55_000 - 31_711),
        (90_000, 2, 0): 2 * 6765 - 4995 - 0.057 * (90_000 - 68_708),
        (68_708, 0, 5): 5 * 5708 - 8509,
        (300_000, 1, 0): 0,
    }
    assert {each: benefits.tested(2020.6, *each) for each in families} == approx(families, abs=1)
    universal = [benefits.universal(year, 1, 2) for year in (1944, 2010, 2015.5, 2017)]
    assert universal == [0, 1200, 1920 + 2 * 720, 0]
    assert benefits.tested(1992, 0, 1, 1) == 0 < benefits.universal(1992, 1, 1)


def test_the_deduction_for_child_care_is_the_least_of_three(rules):
    deduction = rules(canada.ChildCare).deduction
    cases = [(9000, 60_000), (20_000, 60_000), (20_000, 15_000)]
    assert [deduction(2020, *each, 1, 1) for each in cases] == approx([9000, 13_000, 10_000], 1e-4)


def test_employment_insurance(rules):
    ei = rules(canada.Ei)
    premiums = [ei.premium(2020, 30_000), *(ei.premium(2020, 90_000, each) for each in Region)]
    assert premiums == approx([474, 856.36, 650.40])
    assert [ei.benefit(2020, pay) for pay in (26_000, 90_000)] == approx([275, 573], abs=0.5)
    assert [ei.weeks(2019, hours) for hours in (599, 600, 1210, 2500)] == [0, 17, 28.5, 40]
    assert ei.premium(1940, 1000) == ei.benefit(1940, 1000) == 0


def test_parental_benefits(rules):
    parental = rules(canada.ParentalBenefits)
    assert [parental.weeks(year, 1000) for year in (1971, 1972, 1990, 2001)] == [0, 15, 25, 50]
    assert [parental.weeks(year, 100, Region.QUEBEC) for year in (2005, 2006)] == [0, 50]
    found = [parental.benefit(2020, 100_000, region) for region in Region]
    assert found == approx([573, 0.625 * 78_500 / 52], abs=0.5)


def test_a_defined_benefit(rules):
    pension, average = (
        rules(canada.EmployerPlans).defined_pension,
        rules(canada.Economy).yearly_wage,
    )
    assert pension(2020, 30, 80_000, 0.02, integrated=False) == approx(48_000)
    assert pension(2020, 30, 40_000, 0.02, integrated=True) == approx(30 * 0.014 * 40_000)
    assert pension(2020, 30, 80_000, 0.02, True) == approx(48_000 - 0.18 * average(2020))


def test_registered_savings(rules):
    rrsp = rules(canada.Rrsp)
    cases = [(50_000, 0), (200_000, 0), (50_000, 6000), (50_000, 10_000)]
    assert [rrsp.new_room(2020, *each) for each in cases] == approx([9000, 27_230, 3000, 0])
    assert rrsp.new_room(1956, 5000) == 0
    found = [rrsp.fund_payment(age, 100_000) for age in (65, 71, 80, 99)]
    assert found == approx([4000, 5280, 6820, 20_000])


@pytest.mark.slow
def test_hours_respond_to_a_tax_only_when_asked_to():
    def hours(**keys):
        cohort = {"births.first_cohort": 1990, "births.last_cohort": 1990, "end": 2045}
        cohort |= {"modules.add": "hours_response", **keys}
        table = eventsim.run("canada", set=cohort, cases=6, engine="python")["chosen_hours"]
        table = table.query("sex == 'all'").pivot(index="year", columns="measure", values="value")
        return table.dropna()

    dearer = {"federal_tax.rates": {"shift": 0.3, "from": 2030}}
    base, reform = hours(), hours(**dearer)
    frozen = hours(**dearer, **{"hours_response.responds": False})
    assert reform.loc[:2029].equals(base.loc[:2029])
    assert (reform["hours"] <= base["hours"]).all()
    assert 0.02 < 1 - reform["hours"].loc[2032:].sum() / base["hours"].loc[2032:].sum() < 0.2
    for each in (base, reform):
        assert list(each["frozen_hours"]) == pytest.approx(list(frozen["hours"]))
