"""A model of smoking and its effect on mortality. Every number is made up: put in your own.

A module declares parameters and events. scenario.yaml adds this module to the bundled `cohort`
model, and gives values to the parameters that have no default.
"""

from eventsim import (
    AGE,
    Categories,
    Hazard,
    Module,
    Parameter,
    Person,
    Sex,
    Wait,
    event,
    multiplies,
    never,
)
from eventsim_models.cohort import Mortality


class Habit(Categories):
    """Whether a person has never smoked, smokes, or has given up."""

    NEVER, CURRENT, FORMER = range(3)


class Smoker(Person):
    """A person with the state that this module adds. Everyone has it, and starts at `NEVER`."""

    habit: Habit = Habit.NEVER


class Smoking(Module):
    """Taking up smoking, giving it up for good, and the higher death rate of those who smoked."""

    start_rate = Hazard(by=[Sex], over=[AGE], doc="Hazard of starting to smoke, by sex and age.")
    quit_rate = Hazard(default=0.03, doc="Hazard of giving up smoking.", basis="assumed")
    death_risk = Parameter(by=[Habit], doc="Relative risk of death, by habit.", minimum=0)

    @event
    def start(self, p: Smoker) -> Wait:
        """A person who has never smoked starts, at a rate that depends on sex and age.

        An event's method gives the wait until it happens: here a hazard, or `never()`. eventsim
        asks again whenever a state that the method read, such as `habit`, changes.
        """
        return self.start_rate[p.sex] if p.habit == Habit.NEVER else never()

    @start.happens
    def take_up(self, p: Smoker) -> None:
        """When `start` happens, the person becomes a current smoker."""
        p.habit = Habit.CURRENT

    @event
    def stop(self, p: Smoker) -> Wait:
        """A current smoker gives up for good."""
        return self.quit_rate if p.habit == Habit.CURRENT else never()

    @stop.happens
    def give_up(self, p: Smoker) -> None:
        """When `stop` happens, the person becomes a former smoker."""
        p.habit = Habit.FORMER

    @multiplies(Mortality.death)
    def excess_mortality(self, p: Smoker) -> float:
        """The relative risk by which smoking multiplies the `cohort` model's hazard of death."""
        return self.death_risk[p.habit]
