"""Which of the dominant person's relatives are simulated, and whom children live with."""

from __future__ import annotations

from eventsim import (
    DEATH,
    By,
    Headcount,
    Integer,
    Module,
    Sex,
    Switch,
    Table,
    Wait,
    Year,
    at,
    at_once,
    event,
    follows,
    never,
    starts,
)

from ..common.dates import JULY
from .leaving_home import LAST_AGE
from .lexis import FIRST_FULL_YEAR, LAST_YEAR
from .states import Canadian, Legal, Relative, Resident


def _has_children_at_home(p: Relative) -> bool:
    return p.has_dependants or (p.partner is not None and p.partner.has_dependants)


class Families(Module):
    """Decides which relatives are simulated as people in a case. Other partners and children exist
    only as states, such as marital status and parity.
    """

    defaults = "data/families.yaml"
    partners = Switch(
        doc="Whether partners are simulated as people. If not, a union is only a state."
    )
    generations = Integer(
        minimum=0,
        maximum=3,
        unit="generations",
        doc="Number of generations of descendants to simulate as people: 0 for none, 1 for "
        "children, 2 for grandchildren too.",
    )

    whole_lives = Switch(
        doc="Whether to simulate relatives' whole lives, even where they cannot affect the case's "
        "dominant person."
    )

    def simulates_partner_of(self, p: Relative) -> bool:
        return self.partners and p.kin and (p.dominant or p.generation < self.generations)

    def simulates_children_of(self, p: Relative | None) -> bool:
        return p is not None and p.kin and p.generation < self.generations

    @starts(priority=1)
    def place(self, p: Relative) -> None:
        p.in_background = 0 < p.generation == self.generations and not self.whole_lives

    @event(final=True, priority=-1)
    def lost_from_view(self, p: Relative) -> Wait:
        """A relative who cannot affect the dominant person stops being simulated: one of the
        youngest generation on leaving home, or a former partner once no tie is left.
        """
        if p.dominant or self.whole_lives or p.partner is not None or len(p.dependants) > 0:
            return never()
        if p.kin:
            return never() if p.at_home or p.generation < self.generations else at_once()
        if p.legal == Legal.SEPARATED or p.pregnant:
            return never()
        if p.sex == Sex.FEMALE:
            return at_once()
        if p.former_partner is not None and p.former_partner.pregnant:
            return never()
        # A father may yet have to take his children in, but not in the dominant person's life.
        if p.former_partner is not None and p.former_partner.dominant:
            return at_once()
        return at(max(p.last_birth + LAST_AGE, p.born), if_past="now")

    @follows(DEATH)
    def part(self, p: Canadian) -> None:
        """The dead live with nobody, and their children go to the other parent."""
        p.lives_with = None
        for child in p.dependants:
            other = child.father if child.mother is p else child.mother
            if other is not None and other.alive:
                self.take_in(child, other)
            else:
                child.lives_with = None

    def take_in(self, child: Canadian, parent: Canadian) -> None:
        child.lives_with = parent
        child.settle_beside(parent)
        child.bring_family()

    family_types = Table(
        Year(FIRST_FULL_YEAR, LAST_YEAR),
        By(Relative.family_type, margin=True),
        where=Resident.resident,
        people=Headcount(yearly=JULY),
        with_children=Headcount(yearly=JULY, where=_has_children_at_home),
        doc="Number of residents on 1 July, in all and with children at home, by year and place "
        "in a family.",
    )
