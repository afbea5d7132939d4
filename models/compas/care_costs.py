"""The cost of health care and long-term care in `compas`, at Quebec's prices of 2012."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from eventsim import (
    Age,
    Axis,
    By,
    Categories,
    Events,
    Linear,
    Module,
    Needs,
    Number,
    Parameter,
    Sex,
    Steps,
    Table,
    Year,
    derived_table,
    follows,
)
from eventsim.typing import Frame, Tables

from ..common.dates import WEEKS
from .care_use import DAYS_IN_A_YEAR, CareUse, Service, User
from .states import DECADES, FIRST_YEAR, LAST_YEAR, Care, Patient
from .terms import DISEASES

_QUANTITIES = np.arange(DAYS_IN_A_YEAR + 2)
_OLD_AGE = 70


class Power(Categories):
    """The powers of the number of visits or nights, in the quartic that gives their cost."""

    FIRST, SECOND, THIRD, FOURTH = range(4)


class Billed(User):
    """A person with the yearly costs of the care that was last drawn for them, in 2012 dollars."""

    generalist_cost: float = 0.0
    """Cost of the person's visits to generalists, in 2012 dollars a year."""
    specialist_cost: float = 0.0
    """Cost of the person's visits to specialists, in 2012 dollars a year."""
    hospital_cost: float = 0.0
    """Cost of the person's nights in hospital, in 2012 dollars a year."""
    home_care_cost: float = 0.0
    """Cost of the person's formal home care, in 2012 dollars a year."""
    facility_cost: float = 0.0
    """Cost of the person's place in a long-term care facility, in 2012 dollars a year."""
    years_surveyed: float = 0.0
    """Years that the latest draw of the person's use of care stands for in totals."""

    @property
    def care_cost(self) -> float:
        """Cost of the person's doctors, hospital and long-term care, in 2012 dollars a year."""
        medical = self.generalist_cost + self.specialist_cost + self.hospital_cost
        return medical + self.home_care_cost + self.facility_cost


def over_surveys(value: Callable[[Any], float]) -> Events:
    """A table's total of a function of the person that gives an amount a year."""
    return Events(CareUse.survey, value=lambda p: value(p) * p.years_surveyed, after=True)


def costs_by_year(first: int, last: int) -> Table:
    total = over_surveys(lambda p: p.care_cost)
    return Table(
        Year(first, last),
        By(Patient.region, margin=True),
        Age(DECADES, name="age_group", margin=True, bounded=True),
        where=Patient.counted,
        generalists=over_surveys(lambda p: p.generalist_cost),
        specialists=over_surveys(lambda p: p.specialist_cost),
        hospitals=over_surveys(lambda p: p.hospital_cost),
        home_care=over_surveys(lambda p: p.home_care_cost),
        facilities=over_surveys(lambda p: p.facility_cost),
        total=total,
        per_head=total / over_surveys(lambda p: 1.0),
        doc="Spending on generalists, specialists, hospitals, home care and facilities, in total "
        "and per head, by year, region and age group, in 2012 dollars.",
    )


class CareCosts(Module):
    """The cost of each person's doctors, hospital stays and long-term care, in 2012 dollars.

    Each draw of the use of care is priced. Doctors and hospitals are scaled to public spending.
    """

    defaults = "data/care_costs.yaml"
    use = Needs(CareUse)
    quartic = Parameter(
        by=[Service, Sex, Power],
        unit="2012 dollars",
        doc="Coefficients of the quartic that gives a year's cost from the number of visits or "
        "nights in hospital, by service, sex and power.",
    )
    most = Parameter(
        by=[Service],
        minimum=0,
        unit="visits or nights a year",
        doc="Number of visits or nights in hospital beyond which cost stops rising, by service.",
    )
    hospital_extra = Linear(
        {"from_70": lambda p: p.age >= _OLD_AGE, **DISEASES},
        by=[Sex],
        unit="2012 dollars",
        doc="Amounts added to the yearly hospital cost of anyone with a stay, for each disease and "
        "for being 70 or over, by sex.",
    )
    scaling = Parameter(
        by=[Service],
        minimum=0,
        unit="ratio",
        doc="Published factor that scales individual costs up to Quebec's public spending, by "
        "service.",
    )
    alignment = Parameter(
        by=[Service],
        minimum=0,
        unit="ratio",
        doc="Factor on costs, on top of `care_costs.scaling`, that aligns the simulated "
        "population's total to Quebec's public spending, by service.",
    )
    facility = Number(
        minimum=0, unit="2012 dollars a year", doc="Cost of a place in a long-term care facility."
    )
    home_care = Number(minimum=0, unit="2012 dollars an hour", doc="Cost of formal home care.")

    @Parameter(by=[Service, Sex], over=[Axis("quantity")], unit="2012 dollars", basis="observed")
    def curve(self) -> Steps:
        """Cost of a year's visits or nights in hospital before scaling, by service, sex and number.
        It follows `care_costs.quartic`, but stays level where that would fall.
        """
        quantities = np.minimum(_QUANTITIES[:-1], self.most.values[:, None])
        powers = quantities[:, None] ** np.arange(1, len(Power) + 1)[:, None]
        costs = self.quartic.values @ powers
        rises = np.diff(costs, prepend=0)
        return Steps(np.cumsum(rises * np.cumprod(rises >= 0, axis=-1), axis=-1), _QUANTITIES)

    def _cost(self, p: Billed, service: Service, quantity: int) -> float:
        if quantity == 0:
            return 0.0
        extra = self.hospital_extra[p.sex].predictor(p) if service == Service.HOSPITAL else 0.0
        cost = max(self.curve[service, p.sex, quantity] + extra, 0.0)
        return cost * self.scaling[service] * self.alignment[service]

    @follows(CareUse.survey)
    def bill(self, p: Billed) -> None:
        p.years_surveyed = self.use.interval
        p.generalist_cost = self._cost(p, Service.GENERALIST, p.generalist_visits)
        p.specialist_cost = self._cost(p, Service.SPECIALIST, p.specialist_visits)
        p.hospital_cost = self._cost(p, Service.HOSPITAL, p.hospital_nights)
        p.home_care_cost = p.formal_hours * WEEKS * self.home_care
        p.facility_cost = self.facility if p.care == Care.FACILITY else 0.0

    care_costs = costs_by_year(FIRST_YEAR, LAST_YEAR)

    @derived_table
    def quebec_spending(self, tables: Tables) -> Frame:
        """Mean yearly spending in Quebec from 2011 to 2013 on generalists, specialists and
        hospitals, in 2012 dollars.
        """
        spent = tables["care_costs"].xs(("quebec", "all"), level=("region", "age_group"))
        names = {f"{each.label}s": each.label for each in Service}
        means = spent.loc[2011:2013, list(names)].mean().rename(names)
        return means.rename_axis("service").to_frame("spending")
