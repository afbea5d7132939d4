"""Moves between provinces."""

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
"""The Julys between which each province's growth is aligned."""


class Moves(Module):
    """Moves between provinces. A partner and dependent children follow."""

    defaults = "data/moves.yaml"
    births = Needs(Births)
    rate = Parameter(
        by=[Province, Province],
        over=[YEAR],
        unit="per year",
        minimum=0,
        beyond="hold",
        doc="Moves from one province to another, for each resident of the first.",
    )
    level = Number(minimum=0, doc="What makes the relative risks average 1.")
    net_gain = Parameter(
        by=[Province],
        over=[YEAR],
        minimum=1e-3,
        beyond="hold",
        doc="About how much further moves multiply a province's population in each period.",
    )
    age_risk = Parameter(over=[AGE], minimum=0, after="hold", doc="The relative risk by age.")
    family_risk = Parameter(by=[FamilyType], minimum=0, doc="That by type of family.")
    education_risk = Parameter(by=[Education], minimum=0, doc="That by education.")
    pull_home = Number(minimum=0, doc="That of a move to the province of birth or landing.")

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
        """The hazard of any move, by province and province of birth."""
        (flows, years), [ages] = self._flows(), self.age_risk.edges
        return Steps(flows.sum(axis=-1)[:, :, None] * self.age_risk.values[:, None], ages, years)

    @Shares(Province, by=[Province, Province], over=[YEAR], basis="calibrated")
    def destination(self) -> Steps:
        """Where such a move goes."""
        return Steps(*self._flows())

    @event
    def move(self, p: Canadian) -> Wait:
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
        doc="People who leave each province for another.",
    )

    @derived_table
    def province_shares(self, tables: Tables) -> Frame:
        """Each province's share of Canada as a period starts, and that share's growth in it."""
        import pandas as pd

        people = tables["population_by_province"]["population"].unstack()
        shares = people.drop(columns="all").div(people["all"], axis=0).loc[PERIODS]
        labels = bands(np.array(PERIODS) + JULY)
        first, last = (
            part.set_axis(labels).rename_axis("period") for part in (shares[:-1], shares[1:])
        )
        both = {"share": first, "growth": last / first}
        return pd.DataFrame({name: each.stack(future_stack=True) for name, each in both.items()})
