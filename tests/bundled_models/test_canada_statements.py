"""Scripted lives through the simulator, whose yearly statements are worked by hand."""

import math

import pytest
from pytest import approx
from statutory import selected
from support import final, rows

import eventsim
from eventsim import YEAR, Choice, Module, Needs, Number, Parameter, Wait, at, at_once, event, never
from eventsim_models import canada
from eventsim_models.canada import DisabilityLevel, Earner, Levy, Residence, Source, Work
from eventsim_models.canada.pensions.cpp_survivors import Survivor
from eventsim_models.common.dates import WEEKS

FRAME = [canada.Economy, canada.FiscalYear, canada.Accounts, canada.Schooling, canada.Jobs]
PENSIONS = [canada.Earnings, canada.Cpp, canada.CppSurvivors, canada.Oas, canada.Gis]


class Script(Module):
    """Someone in Ontario who is paid a multiple of each year's ceiling from 18 until they stop."""

    cpp, jobs = Needs(canada.Cpp), Needs(canada.Jobs)
    born, stops, lands, dies = Number(1950), Number(65), Number(0), Number(100)
    multiple = Parameter(over=[YEAR], default=1)
    work = Choice(Work, default=Work.EMPLOYEE)

    @eventsim.starts(priority=10)
    def be_born(self, p: Earner) -> None:
        p.begin(born=self.born)
        p.kin, p.province = True, canada.Province.ON
        p.residence = Residence.FUTURE_IMMIGRANT if self.lands else Residence.RESIDENT

    @event(priority=2)
    def landing(self, p: Earner) -> Wait:
        return never() if p.resident else at(p.born + self.lands)

    @landing.happens
    def land(self, p: Earner) -> None:
        p.residence = Residence.RESIDENT

    def _terms(self, p: Earner) -> tuple[Work, float]:
        if not (p.resident and 18 <= p.age < self.stops):
            return Work.NOT_EMPLOYED, p.weekly_wage
        return self.work, self.multiple[p.time] * self.cpp.ceiling(p.year) / WEEKS

    @event(priority=3)
    def contract(self, p: Earner) -> Wait:
        return never() if (p.work, p.weekly_wage) == self._terms(p) else at_once()

    @contract.happens
    def sign(self, p: Earner) -> None:
        work, wage = self._terms(p)
        if work != p.work:
            self.jobs.move(p, work, laid_off=True)
        p.weekly_wage = wage

    @event(fatal=True)
    def death(self, p: Earner) -> Wait:
        return at(p.born + self.dies)


def live(*more, until, **script):
    changes = {f"script.{key}": value for key, value in script.items()}
    changes |= {"cpp.take_up": {"breaks": [60, 65], "value": [[0, 1], [0, 1]]}}
    keys, modules = {"start": 1900, "end": until}, [*FRAME, *PENSIONS, Script, *more]
    return eventsim.run(keys, modules=modules, set=changes, cases=1, track=1, engine="python")


def statement(results, year, item):
    found = rows(results, "income" if isinstance(item, Source) else "levies")
    found = found[(found["index"] == item) & (found["time"] < year + 1)]
    return found["value"].iloc[-1] if len(found) else 0


def test_a_life_at_the_ceiling_brings_the_maximum_pension():
    maxima = selected("cpp_maxima").set_index("year")
    for year, published in maxima.loc[range(1976, 2019, 7), "retirement"].items():
        results = live(born=year - 65 + (year % 12 + 0.5) / 12, until=year + 1)
        first = rows(results, "cpp_pension").query("value > 0")["value"].iloc[0]
        assert first / 12 == approx(published, rel=0.001)


def test_an_employees_year():
    taxes = canada.Ei, canada.FederalTax, canada.TaxCredits
    results = live(*taxes, born=1980.5, multiple=60_000 / 58_700, until=2021)
    cpp, ei = 0.0525 * (58_700 - 3500), 856.36
    tax = 0.15 * 48_535 + 0.205 * 11_465 - 0.15 * (13_229 + 1245 + cpp + ei)
    items = Source.WAGES, Levy.CPP, Levy.EI, Levy.FEDERAL_TAX, Source.TAX_CREDIT
    assert [statement(results, 2020, each) for each in items] == approx([60_000, cpp, ei, tax, 0])
    consumed = rows(results, "consumption").query("time < 2021")["value"].iloc[-1]
    assert consumed == approx(60_000 - cpp - ei - tax)


def test_the_self_employed_pay_both_shares_and_no_premiums():
    results = live(canada.Ei, born=1980.5, work="self_employed", until=2019)
    assert statement(results, 2018, Levy.CPP) == approx(2 * 2593.80)
    assert statement(results, 2018, Levy.EI) == 0


def test_a_lay_off_brings_benefits_for_forty_weeks():
    results = live(canada.Ei, born=1980.1, stops=39, multiple=2, until=2021)
    assert statement(results, 2019, Source.EI) == approx(40 * 0.55 * 53_100 / 52)
    assert statement(results, 2020, Source.EI) == 0


def test_an_immigrant_gets_a_partial_pension_and_a_supplement_that_makes_it_up():
    results = live(born=1950.5, lands=44.5, stops=0, until=2023)
    paid = {
        name: rows(results, name).query("time < 2022.3")["value"].iloc[-1]
        for name in ("oas", "gis")
    }
    assert paid == approx({"oas": 6 * 648.67, "gis": 12 * 968.86 + 6 * 648.67})
    late = live(born=1950.5, lands=60.2, stops=0, until=2023)
    assert math.floor(rows(late, "oas").query("value > 0")["time"].min()) == 2020
    assert final(late, "oas_share") == [0.25]


def test_a_high_earners_pension_is_clawed_back():
    results = live(born=1955.5, stops=70, multiple=1.2, until=2024)
    income = [statement(results, 2023, each) for each in (Source.WAGES, Source.CPP, Source.OAS)]
    assert income[::2] == approx([1.2 * 66_600, 3 * (687.56 + 691 + 698.60 + 707.68)])
    assert statement(results, 2023, Levy.OAS_RECOVERY) == approx(0.15 * (sum(income) - 86_912))
    assert statement(results, 2023, Levy.CPP) == statement(results, 2023, Source.GIS) == 0


def test_the_supplement_follows_last_years_income():
    results = live(born=1951, multiple=0.3, until=2019)
    assert statement(results, 2016, Source.GIS) < 0.3 * statement(results, 2017, Source.GIS)
    lost = 0.5 * statement(results, 2017, Source.CPP)
    most = statement(live(born=1951, stops=0, until=2019), 2018, Source.GIS)
    top_up_lost = 0.25 * (2 * lost - 2000)
    assert statement(results, 2018, Source.GIS) == approx(most - lost - top_up_lost, abs=24)


@pytest.mark.parametrize(("dies", "lump_sum"), [(40.25, 2500), (17.5, 0)])
def test_a_last_return_at_death(dies, lump_sum):
    results = live(born=2019.5 - dies, dies=dies, until=2021)
    assert statement(results, 2019, Source.WAGES) == approx(57_400 / 2 if lump_sum else 0)
    assert statement(results, 2019, Source.CPP) == lump_sum
    # The lump sum is left, and not consumed.
    assert final(results, "savings")[0] >= lump_sum


class Widowed(Module):
    """At 40, with no children."""

    level = Choice(DisabilityLevel, default=DisabilityLevel.NONE)

    @event
    def loss(self, p: Survivor) -> Wait:
        return at(p.born + 40)

    @loss.happens
    def inherit(self, p: Survivor) -> None:
        p.late_base, p.widowed_on, p.age_when_alone = 500.0, p.time, p.age
        p.disability_level = self.level


def test_a_young_survivor_with_a_severe_disability_gets_an_unreduced_pension():
    def paid(chosen):
        class AtLevel(Widowed):
            level = Choice(DisabilityLevel, default=chosen)

        return statement(live(AtLevel, born=1970.5, until=2013), 2012, Source.CPP)

    none, mild, moderate, severe, institution = map(paid, DisabilityLevel)
    assert none == mild == moderate > 0
    assert severe == institution == approx(2 * none)
