"""Births in Canada and immigration, which decide who each case is."""

from __future__ import annotations

import math

import numpy as np

from eventsim import (
    AGE,
    YEAR,
    Age,
    Axis,
    By,
    Categories,
    Headcount,
    InputError,
    Integer,
    Module,
    Number,
    Parameter,
    Person,
    Sex,
    Shares,
    Steps,
    Table,
    Wait,
    Year,
    at,
    before_run,
    event,
    never,
    starts,
)

from ..common.arrays import Floats, merged
from ..common.dates import JULY
from .lexis import FIRST_COHORT, FIRST_FULL_YEAR, LAST_YEAR
from .states import COHORT, YEARS_TO_CITIZENSHIP, Canadian, Province, Residence, Resident

WAIT = Axis("wait")
PROVINCES_KNOWN_FROM = 1951.5
_JULYS = np.arange(FIRST_COHORT - 1, LAST_YEAR + 2) + JULY
_AGES = np.arange(101)


class Origin(Categories):
    CANADA, ABROAD = range(2)


class Births(Module):
    """Births and immigration. Each case is drawn from everyone who ever lives in Canada, and is
    given a sex, a date and place of birth, and any date of landing.

    Years run from July to June, so that a cohort has one age on each 1 July.
    """

    defaults = "data/births.yaml"
    first_cohort = Integer(
        unit="calendar year", doc="The first year of birth to simulate.", minimum=FIRST_COHORT
    )
    last_cohort = Integer(
        unit="calendar year", doc="The last year of birth to simulate.", maximum=LAST_YEAR
    )
    births = Parameter(
        by=[Sex],
        over=[YEAR],
        doc="Number of births in Canada, by sex and year (July to June).",
        unit="people a year",
        minimum=0,
    )
    immigrants = Parameter(
        by=[Sex],
        over=[AGE, YEAR],
        unit="people a year",
        minimum=0,
        beyond="zero",
        doc="Number of immigrants who settle in Canada for the first time, by sex, age on the "
        "next 1 July, and year.",
    )
    immigration_level = Parameter(
        over=[YEAR],
        minimum=0,
        unit="ratio",
        doc="Factor on the number of immigrants, by year of landing. It changes the weights of "
        "cases, so every simulated life stays the same.",
    )
    birth_shares = Parameter(
        by=[Province],
        over=[YEAR],
        minimum=0,
        beyond="hold",
        unit="relative weight",
        doc="Each province's share of births in Canada, by year.",
    )
    landing_shares = Parameter(
        by=[Province],
        over=[YEAR],
        minimum=0,
        beyond="hold",
        unit="relative weight",
        doc="Each province's share of immigrants as they land, by year.",
    )
    early_provinces = Parameter(
        by=[Province],
        minimum=0,
        unit="ratio",
        doc="Factor on each province's share of births and of immigrants before July 1951.",
    )

    @before_run
    def check_cohorts(self) -> None:
        if self.first_cohort > self.last_cohort:
            raise InputError("`births.first_cohort` is after `births.last_cohort`.")

    def _birth_dates(self) -> Floats:
        return np.unique(
            np.clip(_JULYS, self.first_cohort, max(self.last_cohort, self.first_cohort) + 1)
        )

    def _arrivals(self) -> Floats:
        """Immigrants by sex, cohort and age. Those who come after the last year are left out."""
        by_year = np.pad(self.immigrants.on(_AGES, _JULYS), [(0, 0), (0, 0), (0, len(_AGES))])
        cohorts = np.searchsorted(_JULYS, self._birth_dates()[:-1], "right") - 1
        found: Floats = by_year[:, _AGES[:-1], cohorts[:, None] + _AGES[:-1]]
        return found

    def _cohorts(self) -> Floats:
        """People by origin, sex and cohort."""
        dates = self._birth_dates()
        yearly = np.array([self.births.on(dates), self._arrivals().sum(axis=-1)])
        return np.asarray(yearly * np.diff(dates), np.float64)

    @Number(unit="people", basis="calibrated")
    def people(self) -> float:
        """Number of people whom the cases stand for: all births and immigrants in the cohorts."""
        return float(self._cohorts().sum())

    @Shares(Origin, unit="people", basis="calibrated")
    def origin(self) -> Floats:
        """Distribution of cases by origin: born in Canada or abroad."""
        return np.array(self._cohorts().sum(axis=(1, 2)))

    @Shares(Sex, by=[Origin], unit="people", basis="calibrated")
    def sex(self) -> Floats:
        """Distribution of cases by sex, for those born in Canada and those born abroad."""
        return np.array(self._cohorts().sum(axis=2))

    @Shares(YEAR, by=[Origin, Sex], unit="people", basis="calibrated")
    def birth_date(self) -> Steps:
        """Distribution of cases by date of birth, for each origin and sex."""
        return Steps(self._cohorts(), self._birth_dates())

    @Shares(WAIT, by=[Sex], over=[COHORT], after="hold", unit="relative weight", basis="calibrated")
    def arrival(self) -> Steps:
        """Distribution of immigrants by years from the 1 July before their birth to their landing,
        for each sex and birth cohort.
        """
        return Steps(self._arrivals(), self._birth_dates(), _AGES)

    def _by_province(self, shares: Floats, years: Floats) -> Steps:
        factors = np.where(years[:-1, None] < PROVINCES_KNOWN_FROM, self.early_provinces.values, 1)
        return Steps(shares.T * factors, years)

    @Shares(Province, over=[YEAR], unit="relative weight", basis="assumed")
    def birth_province(self) -> Steps:
        """Distribution of births by province and year, with `births.early_provinces` applied."""
        years = merged(self.birth_shares.edges[0], [-math.inf, PROVINCES_KNOWN_FROM, math.inf])
        return self._by_province(self.birth_shares.on(years), years)

    @Shares(Province, over=[YEAR], unit="relative weight", basis="assumed")
    def landing_province(self) -> Steps:
        """Distribution of immigrants by province of landing and year, with the factors in
        `births.early_provinces` applied.
        """
        years = merged(self.landing_shares.edges[0], [-math.inf, PROVINCES_KNOWN_FROM, math.inf])
        return self._by_province(self.landing_shares.on(years), years)

    @starts(priority=10)
    def be_born(self, p: Canadian) -> None:
        if not p.dominant:
            return
        origin = self.origin.draw()
        p.kin, p.sex = True, self.sex.draw(origin)
        p.begin(born=self.birth_date.draw(origin, p.sex))
        if origin == Origin.CANADA:
            p.province = p.birth_province = self.birth_province.draw(p.born)
            return
        july, wait = math.floor(p.born - JULY) + JULY, self.arrival.draw(p.sex, p.born)
        # Infants land between their birth and the next July.
        arrives = july + wait if wait >= 1 else p.born + wait * (july + 1 - p.born)
        self.make_immigrant(p, arrives, self.landing_province.draw(arrives))
        p.weight *= self.immigration_level[arrives]

    def make_immigrant(self, p: Resident, arrives: float, province: Province) -> None:
        """Set up someone who is born abroad."""
        p.born_abroad, p.citizen, p.residence = True, False, Residence.FUTURE_IMMIGRANT
        p.arrives, p.province, p.birth_province = arrives, province, province

    @event(priority=1)
    def immigration(self, p: Canadian) -> Wait:
        """An immigrant lands in Canada, with any partner and dependent children."""
        if p.residence == Residence.FUTURE_IMMIGRANT and p.heads_household:
            return at(p.arrives, if_past="now")
        return never()

    @immigration.happens
    def land(self, p: Canadian) -> None:
        p.residence = Residence.RESIDENT
        p.bring_family()

    @event
    def citizenship(self, p: Resident) -> Wait:
        """An immigrant who lives in Canada becomes a citizen, three years after landing."""
        if p.citizen or not p.resident:
            return never()
        return at(p.arrives + YEARS_TO_CITIZENSHIP, if_past="now")

    @citizenship.happens
    def naturalise(self, p: Resident) -> None:
        p.citizen = True

    population = Table(
        Year(FIRST_FULL_YEAR, LAST_YEAR),
        By(Person.sex, margin=True),
        Age(range(0, 101, 5), name="age_group", margin=True),
        where=Resident.resident,
        population=Headcount(yearly=JULY),
        doc="Number of residents of Canada on 1 July, by year, sex and age group.",
    )
    province_by_age = Table(
        Year(2001, LAST_YEAR),
        By(Resident.province),
        Age(range(0, 91, 5), name="age_group"),
        where=Resident.resident,
        population=Headcount(yearly=JULY),
        doc="Number of residents on 1 July, by year, province and age group.",
    )
    population_by_province = Table(
        Year(1951, LAST_YEAR),
        By(Resident.province, margin=True),
        where=Resident.resident,
        population=Headcount(yearly=JULY),
        born_abroad=Headcount(yearly=JULY, where=Resident.born_abroad),
        doc="Number of residents on 1 July, in all and born abroad, by year and province. Years "
        "before 1971 lack the people born before 1872.",
    )
