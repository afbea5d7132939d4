"""What care costs, at Quebec's prices of 2012."""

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
    FIRST, SECOND, THIRD, FOURTH = range(4)


class Billed(User):
    """In dollars a year, as the latest survey found."""

    generalist_cost: float = 0.0
    specialist_cost: float = 0.0
    hospital_cost: float = 0.0
    home_care_cost: float = 0.0
    facility_cost: float = 0.0
    years_surveyed: float = 0.0
    """The time that that survey stands for."""

    @property
    def care_cost(self) -> float:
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
        doc="Spending, in dollars of 2012.",
    )


class CareCosts(Module):
    """Each survey's use of care is priced, and scaled to public spending."""

    defaults = "data/care_costs.yaml"
    use = Needs(CareUse)
    quartic = Parameter(
        by=[Service, Sex, Power], unit="dollars", doc="The cost of a year's visits or nights."
    )
    most = Parameter(by=[Service], minimum=0, doc="The quantity beyond which cost stays level.")
    hospital_extra = Linear(
        {"from_70": lambda p: p.age >= _OLD_AGE, **DISEASES},
        by=[Sex],
        unit="dollars",
        doc="What is added for anyone who stays in hospital.",
    )
    scaling = Parameter(by=[Service], minimum=0, doc="A factor from those to public spending.")
    alignment = Parameter(
        by=[Service], minimum=0, doc="A further one, as this population is not the paper's."
    )
    facility = Number(minimum=0, unit="dollars a year", doc="A place in a facility.")
    home_care = Number(minimum=0, unit="dollars an hour", doc="Formal home care.")

    @Parameter(by=[Service, Sex], over=[Axis("quantity")], unit="dollars", basis="observed")
    def curve(self) -> Steps:
        """The quartic, held level from where it turns down: its top terms are printed rounded."""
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
        """On each service, in a year from 2011 to 2013."""
        spent = tables["care_costs"].xs(("quebec", "all"), level=("region", "age_group"))
        names = {f"{each.label}s": each.label for each in Service}
        means = spent.loc[2011:2013, list(names)].mean().rename(names)
        return means.rename_axis("service").to_frame("spending")
