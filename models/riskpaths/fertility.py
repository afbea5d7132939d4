"""First pregnancy in RiskPaths, and the tables of fertility."""

from eventsim import (
    AGE,
    ENTRY,
    Age,
    By,
    Events,
    Exposure,
    Hazard,
    Mean,
    Module,
    Parameter,
    Table,
    Wait,
    event,
    never,
)

from .states import AGE_GROUPS, SOURCE, UnionStatus, Woman


class Fertility(Module):
    """A woman's first pregnancy, whose hazard depends on her age and union status."""

    baseline = Hazard(
        over=[AGE],
        default={"file": "pregnancy.csv"},
        doc="Baseline hazard of first pregnancy, by age. The baseline is a woman in the first "
        "three years of her first union.",
        source=SOURCE,
        basis="observed",
    )
    union_risk = Parameter(
        by=[UnionStatus],
        default={"file": "pregnancy_by_union.csv"},
        minimum=0,
        unit="ratio",
        doc="Relative risk of first pregnancy, by union status, against the first three years of a "
        "first union.",
        source=SOURCE,
        basis="observed",
    )

    @event
    def pregnancy(self, p: Woman) -> Wait:
        """A childless woman has her first pregnancy."""
        if not p.childless:
            return never()
        return self.baseline * self.union_risk[p.union_status]

    @pregnancy.happens
    def conceive(self, p: Woman) -> None:
        p.childless = False

    fertility_by_age = Table(
        Age(range(15, 41)),
        rate=Events(pregnancy) / Exposure(),
        rate_if_childless=Events(pregnancy) / Exposure(where=Woman.childless),
        doc="First pregnancies per woman-year, by age: among all women, and among childless women.",
    )
    fertility_by_union = Table(
        Age(AGE_GROUPS, name="age_group"),
        By(Woman.union_status),
        where=Woman.childless,
        rate=Events(pregnancy) / Exposure(),
        doc="First pregnancies per woman-year lived childless, by age group and union status.",
    )
    cohort_fertility = Table(
        mean_age=Mean(Events(pregnancy, value=Woman.age)),
        childless=1 - Events(pregnancy) / Events(ENTRY),
        mothers=Events(pregnancy) / Events(ENTRY),
        doc="Mean age at first pregnancy in years, and the shares of women who stay childless and "
        "who become mothers.",
    )
    births_by_union = Table(
        By(Woman.union_status, margin=True),
        pregnancies=Events(pregnancy),
        doc="Number of first pregnancies, by the woman's union status at the time.",
    )
