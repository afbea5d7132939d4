"""The effects of disability and health utility on mortality."""

from __future__ import annotations

import math

from eventsim import (
    AGE,
    YEAR,
    Categories,
    Choice,
    Module,
    Needs,
    Number,
    Parameter,
    Sex,
    Switch,
    before_run,
    derived_table,
    multiplies,
    warn,
)
from eventsim.typing import Changed, Frame, Tables

from ..mortality import Mortality
from .mean_risks import FROM_AGE, GROUPS, PERIODS, mean_risk, years_by_risk
from .states import DisabilityLevel, WithHealth


class ByDisability(Categories):
    NONE, INSTITUTION, LEVEL = range(3)


class ByUtility(Categories):
    WITHOUT, WITH = range(2)


class HealthAndMortality(Module):
    """Relative risks of death from age 35, by disability and optionally by the Health Utilities
    Index. They are aligned so that overall mortality still matches the life tables.
    """

    defaults = "../data/health_and_mortality.yaml"
    mortality = Needs(Mortality)
    by_disability = Choice(
        ByDisability,
        doc="How disability affects the hazard of death: not at all (`none`), only in an "
        "institution (`institution`), or at every level (`level`).",
    )
    by_utility = Switch(doc="Whether the hazard of death depends on the Health Utilities Index.")
    level_risk = Parameter(
        by=[DisabilityLevel],
        minimum=0,
        unit="ratio",
        doc="Relative risk of death, by level of disability. Used when "
        "`health_and_mortality.by_disability` is `level`.",
    )
    institution_risk = Number(
        minimum=0,
        unit="ratio",
        doc="Relative risk of death in an institution, compared with everyone else. Used when "
        "`health_and_mortality.by_disability` is `institution`.",
    )
    utility_gradient = Number(
        unit="log relative risk",
        doc="Log of the relative risk of death at a Health Utilities Index of 0, compared with "
        "full health. Used when `health_and_mortality.by_utility` is on.",
    )
    alignment = Parameter(
        by=[ByDisability, ByUtility, Sex],
        over=[AGE, YEAR],
        minimum=0,
        beyond="hold",
        unit="ratio",
        doc="Alignment factor that makes the relative risks of death by health average 1, by the "
        "choice of risks, sex, age and year.",
    )

    @before_run
    def warn_of_overlap(self, changed: Changed) -> None:
        social = {"mortality.by_education", "mortality.by_marital_status"}
        # These are on unless changed. Asking for their values would fail if a date changed them.
        if f"{self.name}.by_utility" in changed(self) and social - set(changed(self.mortality)):
            warn(
                "health utility depends on education and on having a partner, so with "
                f"`{self.name}.by_utility` some risk of death is counted twice. Turn off "
                "`mortality.by_education` and `mortality.by_marital_status`."
            )

    def _risk(self, p: WithHealth) -> float:
        risk = math.exp(self.utility_gradient * (1 - p.hui)) if self.by_utility else 1.0
        if self.by_disability == ByDisability.LEVEL:
            return risk * self.level_risk[p.disability_level]
        counts = self.by_disability == ByDisability.INSTITUTION
        admitted = counts and p.disability_level == DisabilityLevel.INSTITUTION
        return risk * self.institution_risk if admitted else risk

    @multiplies(Mortality.death)
    def aligned_risk(self, p: WithHealth) -> float:
        if p.age < FROM_AGE:
            return 1.0
        utility = int(self.by_utility)
        return self._risk(p) * self.alignment[self.by_disability, utility, p.sex, p.age, p.time]

    def social_risk(self, p: WithHealth) -> float:
        return self.mortality.risk(p)

    def joint_risk(self, p: WithHealth) -> float:
        """The relative risk of death by health, education and couple, before any alignment."""
        return self.social_risk(p) * self._risk(p)

    years_by_health_risk = years_by_risk(social_risk, joint_risk)

    @derived_table
    def mean_health_risk(self, tables: Tables) -> Frame:
        """Mean aligned relative risk of death by health, for each sex, period and age group. A
        ratio of 1 means that the life tables are kept.
        """
        import pandas as pd

        choice = self.by_disability, ByUtility(self.by_utility)
        alignment = self.alignment.on(GROUPS, PERIODS)[choice]
        mean = mean_risk(tables["years_by_health_risk"], self.mortality, alignment)
        labels = tuple(each.label for each in choice)
        return pd.concat({labels: mean}, names=["by_disability", "by_utility"])
