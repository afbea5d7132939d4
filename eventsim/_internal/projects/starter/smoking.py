"""Smoking, and what it does to mortality. Every number here is made up: put in your own."""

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
    NEVER, CURRENT, FORMER = range(3)


class Smoker(Person):
    habit: Habit = Habit.NEVER


class Smoking(Module):
    """Taking up smoking and giving it up."""

    start_rate = Hazard(by=[Sex], over=[AGE], doc="First daily smoking.")
    quit_rate = Hazard(default=0.03, doc="Giving up for good.", basis="assumed")
    death_risk = Parameter(by=[Habit], doc="Risk of death relative to never smoking.", minimum=0)

    @event
    def start(self, p: Smoker) -> Wait:
        return self.start_rate[p.sex] if p.habit == Habit.NEVER else never()

    @start.happens
    def take_up(self, p: Smoker) -> None:
        p.habit = Habit.CURRENT

    @event
    def stop(self, p: Smoker) -> Wait:
        return self.quit_rate if p.habit == Habit.CURRENT else never()

    @stop.happens
    def give_up(self, p: Smoker) -> None:
        p.habit = Habit.FORMER

    @multiplies(Mortality.death)
    def excess_mortality(self, p: Smoker) -> float:
        return self.death_risk[p.habit]
