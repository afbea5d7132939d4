"""Migration between provinces."""

from __future__ import annotations

import math

import numpy as np

from eventsim import (
    AGE,
    YEAR,
    By,
    Events,
    Hazard,
    Module,
    Needs,
    Number,
    Parameter,
    Shares,
    Steps,
    Table,
    Wait,
    Year,
    derived_table,
    event,
    never,
)
from eventsim.typing import Frame, Tables

from ..common.arrays import Floats, bands, merged
from ..common.dates import JULY
from .births import Births
from .lexis import FIRST_FULL_YEAR, LAST_YEAR
from .states import Canadian, Education, FamilyType, Province, Resident

PERIODS = [*range(1951, 2022, 5), *range(2024, 2095, 10), LAST_YEAR]
"""The years whose 1 July bounds a period in which each province's growth is aligned."""


class Moves(Module):
    """Migration between provinces. A partner and dependent children move with the person."""

    defaults = "data/moves.yaml"
    births = Needs(Births)
    rate = Parameter(
        by=[Province, Province],
        over=[YEAR],
        unit="per year",
        minimum=0,
        beyond="hold",
        doc="Rate of migration per resident of the province of origin, by origin, destination and "
        "year.",
    )
    level = Number(
        minimum=0,
        unit="ratio",
        doc="Alignment factor on all moves between provinces, which makes their relative risks "
        "average 1.",
    )
    net_gain = Parameter(
        by=[Province],
        over=[YEAR],
        minimum=1e-3,
        beyond="hold",
        unit="ratio",
        doc="Approximate factor by which extra net migration multiplies a province's population "
        "over each period. It aligns the provinces' shares of Canada's population.",
    )
    age_risk = Parameter(
        over=[AGE],
        minimum=0,
        after="hold",
        unit="ratio",
        doc="Relative risk of moving to another province, by age.",
    )
    family_risk = Parameter(
        by=[FamilyType],
        minimum=0,
        unit="ratio",
        doc="Relative risk of moving to another province, by place in a family.",
    )
    education_risk = Parameter(
        by=[Education],
        minimum=0,
        unit="ratio",
        doc="Relative risk of moving to another province, by level of education.",
    )
    pull_home = Number(
        minimum=0,
        unit="ratio",
        doc="Relative risk of moving back to one's province of birth or landing, compared with "
        "other migrants' risk of moving there.",
    )

    def _flows(self) -> tuple[Floats, Floats]:
        """Rates by origin, province of birth, period and destination; and the periods' edges."""
        periods = np.array(PERIODS) + JULY
        years = merged(self.rate.edges[0], self.net_gain.edges[0], periods, [-math.inf, math.inf])
        rates = self.rate.on(years) * (1 - np.eye(len(Province)))[..., None]
        lengths = np.diff(periods)[
            np.clip(np.searchsorted(periods, years[:-1], "right") - 1, 0, len(periods) - 2)
        ]
        gain = np.log(self.net_gain.on(years)) / lengths * (years[:-1] >= periods[0])
        # Multiplying inflows by e**x, and dividing outflows by it, gains 2 sinh(x) times a flow.
        draw = np.exp(np.arcsinh(gain / np.maximum(2 * rates.sum(axis=1), 1e-9)))
        pairs = np.moveaxis(rates * draw / draw[:, None], 1, -1) * self.level
        pull = np.where(np.eye(len(Province), dtype=bool), self.pull_home, 1.0)
        return pairs[:, None] * pull[None, :, None, :], years

    @Hazard(by=[Province, Province], over=[AGE, YEAR], after="hold", basis="calibrated")
    def leaving(self) -> Steps:
        """Baseline hazard of moving to any other province, by province of residence, province of
        birth, age and year.
        """
        (flows, years), [ages] = self._flows(), self.age_risk.edges
        return Steps(flows.sum(axis=-1)[:, :, None] * self.age_risk.values[:, None], ages, years)

    @Shares(
        Province, by=[Province, Province], over=[YEAR], unit="relative weight", basis="calibrated"
    )
    def destination(self) -> Steps:
        """Distribution of the destinations of moves between provinces, by province of residence,
        province of birth and year.
        """
        return Steps(*self._flows())

    @event
    def move(self, p: Canadian) -> Wait:
        """A resident moves to another province, with any partner and dependent children."""
        if p.in_past or not (p.resident and p.heads_household):
            return never()
        risk = self.family_risk[p.family_type] * self.education_risk[p.education]
        return self.leaving[p.province, p.birth_province] * risk

    @move.happens
    def relocate(self, p: Canadian) -> None:
        p.province = self.destination.draw(p.province, p.birth_province, p.time)
        p.bring_family()

    interprovincial_moves = Table(
        Year(FIRST_FULL_YEAR, LAST_YEAR),
        By(Resident.province, margin=True),
        departures=Events(move),
        doc="Number of people who move to another province, by year and province of origin.",
    )

    @derived_table
    def province_shares(self, tables: Tables) -> Frame:
        """Each province's share of Canada's population at the start of each period, and the ratio
        of its share at the end to its share at the start.
        """
        import pandas as pd

        people = tables["population_by_province"]["population"].unstack()
        shares = people.drop(columns="all").div(people["all"], axis=0).loc[PERIODS]
        labels = bands(np.array(PERIODS) + JULY)
        first, last = (
            part.set_axis(labels).rename_axis("period") for part in (shares[:-1], shares[1:])
        )
        both = {"share": first, "growth": last / first}
        return pd.DataFrame({name: each.stack(future_stack=True) for name, each in both.items()})
