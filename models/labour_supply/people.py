"""The workers of `labour_supply`, and their wages."""

from __future__ import annotations

import math

from eventsim import Module, Number, Person, draw, starts

WEEKS = 52


class Worker(Person):
    """A person who could work, with an hourly wage and any other income."""

    wage: float = 0.0
    """Wage in dollars an hour. For someone who does not work, it is the wage that they could earn.
    """
    other_income: float = 0.0
    """Income other than earnings, before tax, in dollars a year."""
    observed_hours: float = math.nan
    """Weekly hours of work that a starting population gives for the person, or else NaN."""

    def gross_income(self, hours: float) -> float:
        """Income before taxes and benefits, in dollars a year, from working `hours` a week."""
        return self.other_income + self.wage * hours * WEEKS


class Wages(Module):
    """Lognormal hourly wages, for anyone whose wage a starting population does not give."""

    defaults = "data/wages.yaml"
    median = Number(
        minimum=0.01,
        unit="dollars an hour",
        doc="Median of the lognormal distribution of hourly wages.",
    )
    spread = Number(
        minimum=0, unit="log dollars", doc="Standard deviation of the logarithm of hourly wages."
    )

    @starts
    def earn(self, p: Worker) -> None:
        p.sex, p.wage = draw.sex(), draw.lognormal(math.log(self.median), self.spread)
