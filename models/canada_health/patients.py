"""Setting the states that the health equations of `compas` read, from a life in `canada`."""

from __future__ import annotations

from eventsim import Module, Needs, Parameter, Shares, Wait, at_once, draw, event, follows, never

from ..canada import Disability, DisabilityLevel, WithHealth
from ..canada.states import Province
from ..compas import Patient, Timing
from ..compas.states import FIRST_AGE, Care, Limitations, Region
from .years import Prevalence


class Insured(WithHealth, Patient):
    """A person with both the states of `canada` and the health states of `compas`."""

    @property
    def home_region(self) -> Region:
        """The `compas` region of the person's province. Territories count with the Prairies."""
        if self.province < Province.QC:
            return Region.ATLANTIC
        if self.province <= Province.ON:
            return Region.QUEBEC if self.province == Province.QC else Region.ONTARIO
        return Region.BRITISH_COLUMBIA if self.province == Province.BC else Region.PRAIRIES


class Patients(Module):
    """Enters people into the health equations of `compas` at age 30. Their limitations and
    long-term care follow their level of disability in `canada`.
    """

    defaults = "data/patients.yaml"
    prevalence = Needs(Prevalence)
    limitations = Shares(
        Limitations,
        by=[DisabilityLevel],
        unit="relative weight",
        doc="Distribution of limitations (cognitive, and in basic or instrumental activities of "
        "daily living), by level of disability.",
    )
    home_care = Parameter(
        by=[DisabilityLevel],
        minimum=0,
        maximum=1,
        unit="share",
        doc="Share of people who receive home care, by level of disability.",
    )

    @event
    def thirtieth_birthday(self, p: Insured) -> Wait:
        """A person turns 30, and enters the health equations of `compas`."""
        return at_once() if p.age >= FIRST_AGE and not (p.followed or p.in_background) else never()

    @thirtieth_birthday.happens
    def enter(self, p: Insured) -> None:
        p.entrant, p.immigrant = True, p.born_abroad
        self.note_address(p)
        p.trigger(Timing.enrolment)

    @event(priority=1)
    def new_address(self, p: Insured) -> Wait:
        """A person's region or residence is updated for the health equations, after a move."""
        moved = p.followed and (p.region != p.home_region or p.away == p.resident)
        return at_once() if moved else never()

    @new_address.happens
    def note_address(self, p: Insured) -> None:
        p.region, p.away = p.home_region, not p.resident

    @follows(Timing.enrolment)
    @follows(Disability.worsening)
    @follows(Disability.recovery)
    @follows(Disability.admission)
    def assess(self, p: Insured) -> None:
        p.disability = self.limitations.draw(p.disability_level)
        if p.disability_level == DisabilityLevel.INSTITUTION:
            p.care = Care.FACILITY
        else:
            p.care = (
                Care.HOME_CARE if draw.chance(self.home_care[p.disability_level]) else Care.NONE
            )
