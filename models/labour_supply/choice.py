"""The choice of working hours: a conditional logit over a few levels of weekly hours."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from eventsim import (
    ENTRY,
    EXIT,
    Array,
    Axis,
    By,
    Categories,
    Events,
    Gini,
    InputError,
    Mean,
    Module,
    Needs,
    Number,
    Parameter,
    Person,
    Switch,
    Table,
    before_run,
    draw,
    follows,
)
from eventsim.typing import Measure

from .people import Worker
from .taxes import StatusQuo, Taxes

_MOST_CHOICES, _TRIES = 25, 2000
_DOLLARS, _HOURS = 10_000, 10


class Term(Categories):
    """The terms of utility. Income is in $10,000 a year, and leisure in 10 hours a week."""

    INCOME, INCOME_SQUARED, LEISURE, LEISURE_SQUARED, INCOME_BY_LEISURE, WORKING = range(6)


class Chooser(Worker):
    """A worker with preferences, and with the hours and income that follow from their choice."""

    errors = Array(_MOST_CHOICES, 0.0)
    """Random (Gumbel) utility of each level of hours to the person. A reform leaves it unchanged.
    """
    taste: float = 0.0
    """The person's own taste for leisure, added to the leisure coefficient of utility."""
    captive: bool = False
    """Whether the person is held to one level of hours, as in a Dogit model, and cannot choose."""
    unexplained: bool = False
    """Whether no draw of preferences explained the person's observed hours, which then stay fixed.
    """
    frozen_hours: float = 0.0
    """Weekly hours that the person works under the status quo."""
    frozen_income: float = 0.0
    """Net income under the rules in force if hours stay at the status quo's, in dollars a year."""
    hours: float = 0.0
    """Weekly hours that the person works under the rules in force."""
    income: float = 0.0
    """Income after taxes and benefits under the rules in force, in dollars a year."""


def _mean(value: Callable[[Any], Any] | float) -> Measure:
    return Mean(Events(EXIT, value=value))


class LabourSupply(Module):
    """Each person's choice of weekly working hours, by a conditional logit.

    People choose under the rules of `status_quo` and, if `responds` is on, again under `taxes`.
    """

    defaults = "data/labour_supply.yaml"
    taxes = Needs(Taxes)
    status_quo = Needs(StatusQuo)
    responds = Switch(
        doc="Whether people choose their hours again under a tax reform. If off, hours are frozen "
        "at the status quo's."
    )
    step = Number(
        minimum=0.5,
        unit="hours a week",
        doc="Gap between the levels of weekly hours that people choose from, which start at 0.",
    )
    most = Number(
        minimum=0,
        unit="hours a week",
        doc="Upper limit on the weekly hours that people can choose to work.",
    )
    time = Number(
        minimum=0,
        unit="hours a week",
        doc="Weekly time that a person divides between work and leisure.",
    )
    preferences = Parameter(
        by=[Term],
        unit="utility",
        doc="Coefficients of the quadratic utility of income (in $10,000 a year) and leisure (in "
        "10 hours a week), by term.",
    )
    taste_spread = Number(
        minimum=0,
        unit="utility",
        doc="Standard deviation, between people, of the leisure coefficient of utility.",
    )
    captivity = Parameter(
        over=[Axis("hours")],
        minimum=0,
        beyond="zero",
        unit="odds",
        doc="Odds of being held to a level of weekly hours rather than choosing freely, by hours, "
        "as in a Dogit model.",
    )

    @before_run
    def check_choices(self) -> None:
        if self.choices() > _MOST_CHOICES:
            raise InputError(f"`step` and `most` make more than {_MOST_CHOICES} choices of hours.")

    def choices(self) -> int:
        return int(self.most / self.step + 1e-9) + 1

    def utility(self, income: float, hours: float, taste: float) -> float:
        b, y, leisure = self.preferences, income / _DOLLARS, (self.time - hours) / _HOURS
        of_income = y * (b[Term.INCOME] + b[Term.INCOME_SQUARED] * y)
        slope = b[Term.LEISURE] + taste + b[Term.LEISURE_SQUARED] * leisure
        of_leisure = leisure * (slope + b[Term.INCOME_BY_LEISURE] * y)
        return of_income + of_leisure + b[Term.WORKING] * (hours > 0)

    def _best(self, p: Chooser, reformed: bool) -> float:
        best, most = 0.0, -math.inf
        for choice in range(self.choices()):
            hours = choice * self.step
            if reformed:
                income = self.taxes.net_income(p, hours)
            else:
                income = self.status_quo.net_income(p, hours)
            worth = self.utility(income, hours, p.taste) + p.errors[choice]
            if worth > most:
                best, most = hours, worth
        return best

    def _draw_hours(self, p: Chooser) -> float:
        p.taste, p.captive = draw.normal() * self.taste_spread, False
        held_to, odds = 0.0, 1.0
        for choice in range(self.choices()):
            p.errors[choice] = draw.gumbel()
            odds += self.captivity[choice * self.step]
            if draw.chance(self.captivity[choice * self.step] / odds):
                held_to, p.captive = choice * self.step, True
        return held_to if p.captive else self._best(p, False)

    @follows(ENTRY)
    def choose(self, p: Chooser) -> None:
        p.frozen_hours = self._draw_hours(p)
        if not math.isnan(p.observed_hours):
            # Draws are kept only if they explain the choice that was seen.
            nearest = min(int(p.observed_hours / self.step + 0.5), self.choices() - 1) * self.step
            tries = 1
            while p.frozen_hours != nearest and tries < _TRIES:
                p.frozen_hours, tries = self._draw_hours(p), tries + 1
            p.unexplained, p.frozen_hours = p.frozen_hours != nearest, nearest
        is_free = self.responds and not p.captive and not p.unexplained
        p.hours = self._best(p, True) if is_free else p.frozen_hours
        p.frozen_income = self.taxes.net_income(p, p.frozen_hours)
        p.income = self.taxes.net_income(p, p.hours)

    work = Table(
        By(Person.sex, margin=True),
        hours=_mean(Chooser.hours),
        frozen_hours=_mean(Chooser.frozen_hours),
        working=_mean(lambda p: p.hours > 0),
        frozen_working=_mean(lambda p: p.frozen_hours > 0),
        unexplained=_mean(Chooser.unexplained),
        doc="Mean weekly hours and share in work, by sex, as chosen and with hours frozen at the "
        "status quo's; and the share whose observed hours the model cannot explain.",
    )
    budget = Table(
        revenue=_mean(lambda p: p.gross_income(p.hours) - p.income),
        frozen_revenue=_mean(lambda p: p.gross_income(p.frozen_hours) - p.frozen_income),
        income=_mean(Chooser.income),
        frozen_income=_mean(Chooser.frozen_income),
        gini=Gini(Events(EXIT, value=lambda p: max(p.income, 0.0))),
        frozen_gini=Gini(Events(EXIT, value=lambda p: max(p.frozen_income, 0.0))),
        doc="Mean taxes less benefits and mean net income, in dollars a year per person, and the "
        "Gini coefficient of net income: as chosen, and with hours frozen at the status quo's.",
    )
    hours_worked = Table(
        By(Chooser.hours, [*range(0, 61, 5), math.inf], bounded=True),
        people=Events(EXIT),
        doc="Number of people, by weekly hours of work.",
    )
