"""The states of a woman in RiskPaths: whether she is childless, and her union status."""

from eventsim import Categories, Person, Spell, derived

SOURCE = "RiskPaths 3.0 (Statistics Canada), as distributed with OpenM++"
AGE_GROUPS = [15 + 2.5 * step for step in range(11)]


class UnionStatus(Categories):
    """A woman's place in her history of unions. A first union is early for three years."""

    NEVER_IN_UNION, EARLY_FIRST_UNION, LATE_FIRST_UNION = range(3)
    AFTER_FIRST_UNION, SECOND_UNION, AFTER_SECOND_UNION = range(3, 6)


class UnionOrder(Categories):
    """Whether a union is a woman's first or her second."""

    FIRST, SECOND = range(2)


class Woman(Person):
    """A woman in RiskPaths, with the states that its modules share."""

    childless: bool = True
    """Whether the woman has yet to have her first pregnancy."""
    union_status: UnionStatus = UnionStatus.NEVER_IN_UNION
    """The woman's union status: never in a union, or in or after her first or second."""

    @derived
    def in_union(self) -> bool:
        """Whether the woman is in a union, either her first or her second."""
        return self.union_status in (
            UnionStatus.EARLY_FIRST_UNION,
            UnionStatus.LATE_FIRST_UNION,
            UnionStatus.SECOND_UNION,
        )

    duration = Spell(in_union)
    """Years since the woman's present union began, or since her last one ended."""
