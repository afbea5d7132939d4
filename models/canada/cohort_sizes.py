"""Cohort sizes are inputs. This lets them follow a change in fertility, or warns."""

from __future__ import annotations

import numpy as np

from eventsim import (
    YEAR,
    InputError,
    Integer,
    Module,
    Needs,
    Parameter,
    Steps,
    before_run,
    starts,
    warn,
)
from eventsim.typing import Changed, Tables

from .births import Births
from .fertility import OLDEST, YOUNGEST, Fertility
from .lexis import FIRST_COHORT, LAST_YEAR
from .states import Resident
from .vital_statistics import FIRST_YEAR, VitalStatistics


class CohortSizes(Module):
    """Weighs those born in Canada by how far the simulated fertility is from the usual."""

    defaults = "data/cohort_sizes.yaml"
    births = Needs(Births)
    fertility = Needs(Fertility)
    statistics = Needs(VitalStatistics)
    recompute_from = Integer(
        minimum=FIRST_COHORT + OLDEST,
        doc="The first year of birth to recompute. It takes a first pass.",
    )
    usual_births = Parameter(
        over=[YEAR],
        minimum=0,
        unit="people a year",
        doc="Births to residents at the default fertility and immigration.",
    )

    @before_run
    def check_mothers(self) -> None:
        cohorts = self.births.first_cohort, self.births.last_cohort
        if self.recompute_from <= LAST_YEAR and cohorts != (FIRST_COHORT, LAST_YEAR):
            raise InputError("recomputing cohorts needs their mothers, so simulate every cohort.")

    @before_run
    def warn_of_fixed_cohorts(self, changed: Changed) -> None:
        names = changed(self.fertility)
        names += [name for name in changed(self.births) if "immigra" in name]
        if names and self.recompute_from > LAST_YEAR:
            warn(
                f"`{names[0]}` is changed, but the numbers born are inputs and do not follow. To "
                "recompute them, set `cohort_sizes.recompute_from` to the first year that differs."
            )

    @Parameter(over=[YEAR], default=1, beyond="hold", basis="calibrated")
    def growth(self, tables: Tables) -> Steps:
        """Each cohort's size, relative to the input."""
        years = np.arange(FIRST_COHORT, LAST_YEAR + 2)
        growth = np.ones(len(years) - 1)
        if self.recompute_from > LAST_YEAR:
            return Steps(growth, years)
        counts = tables["births_by_age"]
        by_natives = counts["births_to_canadian_born"].unstack().to_numpy()
        all_births = counts["births"].unstack().to_numpy().sum(axis=1)
        for year in range(self.recompute_from, LAST_YEAR + 1):
            # A smaller cohort of girls has fewer children in its turn.
            by_age = growth[year - FIRST_COHORT - np.arange(YOUNGEST, OLDEST)]
            mothers = by_age.reshape(-1, 5).mean(axis=1)
            births = all_births[year - FIRST_YEAR] + by_natives[year - FIRST_YEAR] @ (mothers - 1)
            growth[year - FIRST_COHORT] = births / self.usual_births[year]
        return Steps(growth, years)

    @starts
    def weigh(self, p: Resident) -> None:
        if p.dominant and not p.born_abroad:
            p.weight *= self.growth[p.born]
