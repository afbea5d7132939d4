"""Unions in RiskPaths. A woman has up to two, and none forms or ends after a first pregnancy."""

from eventsim import (
    AGE,
    DURATION,
    Age,
    Events,
    Exposure,
    Hazard,
    Module,
    Table,
    Wait,
    event,
    never,
    when,
)

from .states import AGE_GROUPS, SOURCE, UnionOrder, UnionStatus, Woman

EARLY_YEARS = 3


class Unions(Module):
    """Formation and dissolution of a childless woman's first and second unions."""

    first_formation = Hazard(
        over=[AGE],
        default={"file": "first_union.csv"},
        doc="Hazard of forming a first union, by age.",
        source=SOURCE,
        basis="observed",
    )
    second_formation = Hazard(
        over=[DURATION],
        default={"file": "second_union.csv"},
        doc="Hazard of forming a second union, by years since the first union ended.",
        source=SOURCE,
        basis="observed",
    )
    dissolution = Hazard(
        by=[UnionOrder],
        over=[DURATION],
        default={"file": "dissolution.csv"},
        doc="Hazard of a union ending, by union order (first or second) and duration in years.",
        source=SOURCE,
        basis="observed",
    )

    @event
    def first_union(self, p: Woman) -> Wait:
        """A childless woman forms her first union."""
        if p.childless and p.union_status == UnionStatus.NEVER_IN_UNION:
            return self.first_formation
        return never()

    @first_union.happens
    def form_first(self, p: Woman) -> None:
        p.union_status = UnionStatus.EARLY_FIRST_UNION

    @event
    def third_anniversary(self, p: Woman) -> Wait:
        """A first union reaches three years, which changes the relative risk of pregnancy."""
        if p.union_status == UnionStatus.EARLY_FIRST_UNION:
            return when(p.duration, EARLY_YEARS)
        return never()

    @third_anniversary.happens
    def mature(self, p: Woman) -> None:
        p.union_status = UnionStatus.LATE_FIRST_UNION

    @event
    def separation(self, p: Woman) -> Wait:
        """A childless woman's first or second union ends."""
        if not (p.childless and p.in_union):
            return never()
        second = p.union_status == UnionStatus.SECOND_UNION
        return self.dissolution[UnionOrder.SECOND if second else UnionOrder.FIRST, p.duration]

    @separation.happens
    def separate(self, p: Woman) -> None:
        second = p.union_status == UnionStatus.SECOND_UNION
        p.union_status = UnionStatus.AFTER_SECOND_UNION if second else UnionStatus.AFTER_FIRST_UNION

    @event
    def second_union(self, p: Woman) -> Wait:
        """A childless woman whose first union has ended forms a second."""
        if p.childless and p.union_status == UnionStatus.AFTER_FIRST_UNION:
            return self.second_formation[p.duration]
        return never()

    @second_union.happens
    def form_second(self, p: Woman) -> None:
        p.union_status = UnionStatus.SECOND_UNION

    first_union_formation = Table(
        Age(AGE_GROUPS, name="age_group"),
        where=lambda p: p.childless and p.union_status == UnionStatus.NEVER_IN_UNION,
        rate=Events(first_union) / Exposure(),
        doc="First unions per woman-year lived childless and never in a union, by age group.",
    )
