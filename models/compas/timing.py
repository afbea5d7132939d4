"""How time passes in `compas`: continuously, or in the paper's two-year steps."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from eventsim import Categories, Choice, Module, Wait, at, draw, event, follows, never, starts
from eventsim.typing import CloglogPredictor

from .states import Patient

Action = TypeVar("Action", bound=Callable[[Any, Any], None])
INTERVAL = 2.0
"""The years between the waves of the survey that the equations were estimated on."""


class Mode(Categories):
    """Whether changes in health happen in continuous time, or in two-year steps."""

    CONTINUOUS, STEPPED = range(2)


class Timing(Module):
    """The two-yearly review of each person's health, and whether changes wait for it.

    A review draws the next obesity, disability and long-term care. In continuous time these
    changes come at a random moment before the next review, and hazards act at once. In steps,
    everything but death waits for the next review.
    """

    defaults = "data/timing.yaml"
    mode = Choice(
        Mode,
        doc="Whether changes in health happen at any moment (continuous), or only at two-yearly "
        "reviews (stepped), as in the published COMPAS.",
    )

    @property
    def stepped(self) -> bool:
        return self.mode == Mode.STEPPED

    def enrol(self, p: Patient) -> None:
        p.followed, p.enrolled_on, p.next_review = True, p.time, p.time

    @event
    def enrolment(self, p: Patient) -> Wait:
        """The health equations of `compas` start to apply to a person. Only another module
        triggers this event, as one in the scenario `canada_health` does at age 30.
        """
        return never()

    @enrolment.happens
    def begin_following(self, p: Patient) -> None:
        self.enrol(p)

    @event
    def review(self, p: Patient) -> Wait:
        """A person's two-yearly review draws any change in obesity, disability or care."""
        return at(p.next_review)

    @review.happens
    def start_interval(self, p: Patient) -> None:
        p.next_review += INTERVAL

    def date_of_change(self, p: Patient) -> float:
        """The date of a change that a review has just drawn: at random, or at the next review."""
        return p.next_review if self.stepped else draw.uniform(p.time, p.next_review)

    def hazard(self, equation: CloglogPredictor, p: Patient) -> Wait:
        if self.stepped:
            return equation.hazard_as_of(p, p.next_review - INTERVAL)
        return equation.hazard(p)


def at_enrolment(priority: int) -> Callable[[Action], Action]:
    """Declare an action that sets up someone who is `followed`, from their start or from later."""
    first, later = starts(priority=priority), follows(Timing.enrolment, priority=priority)
    return lambda action: first(later(action))
