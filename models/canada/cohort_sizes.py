"""Making the sizes of birth cohorts follow a change in fertility or immigration.

The numbers born are inputs. Unless a scenario asks to recompute them, such a change gives a
warning.
"""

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
    """Reweights people born in Canada so that the size of each birth cohort follows a scenario's
    fertility and immigration, from the year `cohort_sizes.recompute_from`.
    """

    defaults = "data/cohort_sizes.yaml"
    births = Needs(Births)
    fertility = Needs(Fertility)
    statistics = Needs(VitalStatistics)
    recompute_from = Integer(
        minimum=FIRST_COHORT + OLDEST,
        unit="calendar year",
        doc="The first year of birth whose cohort size is recomputed from simulated births, which "
        "takes an extra pass over the cases. A year after 2100 turns recomputing off.",
    )
    usual_births = Parameter(
        over=[YEAR],
        minimum=0,
        unit="people a year",
        doc="Number of births to residents at the default fertility and immigration, by year. "
        "Simulated births are divided by it to recompute cohort sizes.",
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

    @Parameter(over=[YEAR], default=1, beyond="hold", unit="ratio", basis="calibrated")
    def growth(self, tables: Tables) -> Steps:
        """Size of each cohort born in Canada, relative to the input `births.births`."""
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
