"""Births, immigration and emigration, by a cohort-component reconstruction of the population.

Each year the population is carried forward under the model's own rules. Where an age group then
falls short, immigrants make it up, and where it is too large, emigration rises. So both flows also
stand for temporary residents, and for errors and breaks in the published counts.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...common.arrays import Floats, bands, pooled
from ...common.building import Files, along, array, first_ages
from ...common.dates import JULY
from ...common.frames import SEXES
from ..states import YEARS_TO_CITIZENSHIP
from .files import ASSUMED, YEARS, at, default_of, steps_of
from .population import AGES, FIRST_COUNTED, GROUPS

_YEARS_RECENT = 10
_JULY_TO_JUNE = bands(np.append(YEARS - JULY, YEARS[-1] + JULY + np.arange(2)))
"""The year that ends on each 1 July, and one more."""


@dataclass
class People:
    """By sex and age on 1 July. `residents` starts with immigrants, by years since landing."""

    residents: Floats
    """Then come those who landed longer ago, and last the Canadian-born."""
    returning: Floats
    """Immigrants and then the Canadian-born, who are abroad and will come back."""
    emigrants: float = 0.0


class Reconstruction:
    def __init__(self, files: Files, mortality: Floats, wanted: Floats) -> None:
        self._wanted = wanted
        self._mortality = mortality[:, : len(AGES)]
        risks = steps_of("emigration", "immigrant_risk", range(_YEARS_RECENT + 2))
        # In a year from July to July, people spend half their time at each of two durations.
        self._risks = np.append((risks[:-1] + risks[1:]) / 2, 1)[:, None, None]
        self._landing_risk = risks[0]
        self._citizens = np.clip(np.arange(_YEARS_RECENT + 2) + 1.5 - YEARS_TO_CITIZENSHIP, 0, 1)[
            :, None, None
        ]
        self._returning, self._return_rate = (
            default_of("emigration", name) for name in ("returning", "return_rate")
        )
        flows = (
            files.read("migration_agegroup_sex_2000_2024")
            .assign(age=lambda t: first_ages(t["age_group"]))
            .dropna()
        )
        landed, left = (
            array(
                flows[flows["flow"] == flow],
                "persons",
                sex=SEXES,
                age=GROUPS,
                year=range(2000, 2025),
            ).sum(axis=-1)
            for flow in ("immigrants", "net_emigration")
        )
        exposed = pooled(wanted, GROUPS, 1)[..., at(2000) : at(2025)].sum(axis=-1)
        self._usual_emigration = (
            np.maximum(left, 0) / exposed * ASSUMED["gross_over_net_emigration"]
        )
        self.births, self.immigrants = self._first_cohorts(files, landed[:, AGES // 5])
        self.emigration = np.zeros((2, len(GROUPS), len(YEARS)))
        self.emigrants = np.zeros(len(YEARS))
        self.population = np.zeros_like(wanted)
        people = People(np.zeros((_YEARS_RECENT + 2, 2, len(AGES))), np.zeros((2, 2, len(AGES))))
        for year in range(len(YEARS)):
            if year > at(FIRST_COUNTED):
                self._meet_target(people, year)
            people = self._step(people, year)
            self.population[..., year], self.emigrants[year] = (
                people.residents.sum(axis=0),
                people.emigrants,
            )

    def _dying(self, year: int) -> Floats:
        """The hazard that each cohort accumulates up to 1 July of the year, by its age then."""
        before, now = self._mortality[..., max(year - 1, 0)], self._mortality[..., year]
        younger = np.roll(3 * before + now, 1, axis=1)
        younger[:, 0] = 0
        return np.asarray((younger + before + 3 * now) / 8)

    def _first_cohorts(self, files: Files, pattern: Floats) -> tuple[Floats, Floats]:
        """Births by reverse survival of the first count or of infants; and early immigrants."""
        dying = np.stack([self._dying(year) for year in range(len(YEARS))], axis=-1)
        births = self._wanted[:, 0] * np.exp(dying[:, 0])
        official = array(files.read("births_2000_2024"), "births", sex=SEXES, year=YEARS - 1)
        births = np.where(np.isnan(official), births, official)
        immigrants, first = np.zeros_like(dying), at(FIRST_COUNTED)
        for cohort in range(first + 1):
            ages = np.arange(first - cohort + 1)
            path = dying[:, ages, cohort + ages]
            counted = self._wanted[:, ages[-1], first]
            abroad = counted * along(ASSUMED["foreign_born_in_1921"], ages[-1])
            births[:, cohort] = (counted - abroad) * np.exp(path.sum(axis=1))
            landings = pattern[:, ages] * along(ASSUMED["early_immigration"], YEARS[cohort + ages])
            surviving = np.exp(path / 2 - np.cumsum(path[:, ::-1], axis=1)[:, ::-1])
            immigrants[:, ages, cohort + ages] = (
                landings * (abroad / (landings * surviving).sum(axis=1))[:, None]
            )
        return births, immigrants

    def _leaving(self, year: int) -> Floats:
        """Like `_dying`, for the emigration of the Canadian-born."""
        rates = self.emigration[:, AGES // 5, year]
        return np.asarray((rates + np.pad(rates, [(0, 0), (1, 0)])[:, :-1]) / 2)

    def _staying(self, year: int) -> Floats:
        """The share of the year's immigrants who are still there at its end."""
        exposure = np.where(AGES == 0, 2 / 3, 1 / 2)
        return np.asarray(
            np.exp(-exposure * (self._dying(year) + self._landing_risk * self._leaving(year)))
        )

    def _step(self, people: People, year: int) -> People:
        surviving = np.exp(-self._dying(year))
        residents, returning = (
            np.roll(each, 1, axis=-1) for each in (people.residents, people.returning)
        )
        residents[..., 0] = returning[..., 0] = 0
        residents[-1, :, 0] = self.births[:, year]
        leaving = residents * -np.expm1(-self._risks * self._leaving(year))
        meaning_to = leaving * self._citizens * self._returning
        away = np.array([meaning_to[:-1].sum(axis=0), meaning_to[-1]])
        back = returning * -np.expm1(-self._return_rate) + away * -np.expm1(-self._return_rate / 2)
        residents -= leaving
        residents[-2:] += back
        residents[-2] += residents[-3]
        residents[1:-2] = residents[:-3].copy()
        residents *= surviving
        landed = self.immigrants[..., year]
        residents[0] = landed * self._staying(year)
        soon_gone = landed * -np.expm1(-self._landing_risk * self._leaving(year) / 2)
        emigrants = (leaving * np.sqrt(surviving)).sum() + soon_gone.sum()
        return People(residents, (returning + away - back) * surviving, emigrants)

    def _meet_target(self, people: People, year: int) -> None:
        open_to = (ASSUMED["oldest_migrant"] > AGES) & (year >= AGES)
        risks = np.roll((people.residents * self._risks).sum(axis=0), 1, axis=-1)
        counts = np.roll(people.residents.sum(axis=0), 1, axis=-1)
        risks[:, 0] = counts[:, 0] = self.births[:, year]
        at_risk = np.maximum(pooled(risks, GROUPS, 1), 1)
        self.emigration[..., year] = (
            self._usual_emigration * np.maximum(pooled(counts, GROUPS, 1), 1) / at_risk
        )

        def shortfall() -> Floats:
            found = self._step(people, year).residents.sum(axis=0)
            return np.asarray((self._wanted[..., year] - found) * open_to)

        for _ in range(6):
            self.emigration[..., year] += np.maximum(-pooled(shortfall(), GROUPS, 1), 0) / at_risk
        short = shortfall()
        needed, lacking = np.maximum(pooled(short, GROUPS, 1), 0), np.maximum(short, 0)
        shares = needed / np.maximum(pooled(lacking, GROUPS, 1), 1e-9)
        self.immigrants[..., year] = lacking * shares[:, AGES // 5] / self._staying(year)


def build(files: Files, mortality: Floats, wanted: Floats) -> Floats:
    """Give the reconstructed population."""
    found = Reconstruction(files, mortality, wanted)

    def extended(values: Floats) -> Floats:
        return np.concatenate([values, values[..., -1:]], axis=-1)

    files.write("births.births", extended(found.births).T.round(), 6, year=_JULY_TO_JUNE, sex=SEXES)
    oldest = ASSUMED["oldest_migrant"]
    landed = np.moveaxis(extended(found.immigrants)[:, :oldest], 1, 2).round()
    files.write("births.immigrants", landed, 6, sex=SEXES, year=_JULY_TO_JUNE, age=range(oldest))
    counted = slice(at(FIRST_COUNTED) + 1, None)
    rates = np.moveaxis(found.emigration[..., counted], 1, 2)
    files.write(
        "emigration.rate",
        rates,
        3,
        sex=SEXES,
        year=_JULY_TO_JUNE[:-1][counted],
        age=bands(GROUPS, open_end=True),
    )
    calendar = (found.emigrants + extended(found.emigrants)[1:]) / 2
    decades = np.arange(FIRST_COUNTED, YEARS[-1] + 2, 10)
    files.write("targets/emigrants", pooled(calendar, at(decades[:-1]), 0), period=bands(decades))
    return found.population
