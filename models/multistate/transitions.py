"""A module for each transition, with the parameters of its kind of hazard."""

# Annotations here name classes that are made for each scenario, so they must not be postponed.

import math
from collections.abc import Callable
from typing import Any

from eventsim import (
    AGE,
    DURATION,
    Hazard,
    Linear,
    Module,
    Number,
    Wait,
    event,
    gompertz,
    loglogistic,
    lognormal,
    never,
    weibull,
)

from .people import People
from .structure import Structure, Transition

SETTING: Any = {"basis": "assumed", "source": "A setting"}
_CLOCKS: dict[str, Callable[[Any], float]] = {
    "time": lambda p: p.elapsed,
    "age": lambda p: p.age,
    "duration": lambda p: p.duration,
}


class _OverDuration(Module):
    rate = Hazard(over=[DURATION], beyond="hold", doc="Before the effects.")

    def hazard(self, t: float, effect: float) -> Wait:
        return self.rate[t] * math.exp(effect)


class _OverAge(Module):
    rate = Hazard(over=[AGE], beyond="hold", doc="Before the effects.")

    def hazard(self, t: float, effect: float) -> Wait:
        return self.rate * math.exp(effect)


class _Shaped(Module):
    shape = Number(minimum=1e-9, doc="Above 1, the hazard starts by rising.")
    scale = Number(minimum=1e-9, unit="years", doc="The typical time, before the effects.")


class _Weibull(_Shaped):
    def hazard(self, t: float, effect: float) -> Wait:
        return weibull(t, self.shape, self.scale) * math.exp(effect)


class _Loglogistic(_Shaped):
    def hazard(self, t: float, effect: float) -> Wait:
        return loglogistic(t, self.shape, self.scale * math.exp(effect))


class _Gompertz(Module):
    level = Number(minimum=0, unit="per year", doc="The hazard when its clock reads 0.")
    slope = Number(unit="per year", doc="The growth of its logarithm.")

    def hazard(self, t: float, effect: float) -> Wait:
        return gompertz(t, self.level, self.slope) * math.exp(effect)


class _Lognormal(Module):
    mu = Number(doc="The mean of the logarithm of the time in years, before the effects.")
    sigma = Number(minimum=1e-9, doc="Its standard deviation.")

    def hazard(self, t: float, effect: float) -> Wait:
        return lognormal(t, self.mu + effect, self.sigma)


_FAMILIES = {"weibull": _Weibull, "gompertz": _Gompertz}
_FAMILIES |= {"lognormal": _Lognormal, "loglogistic": _Loglogistic}


def transition_module(transition: Transition, structure: Structure, people: People) -> Any:
    origin, destination = people.state(transition.origin), people.state(transition.destination)
    in_steps = _OverAge if transition.clock == "age" else _OverDuration
    family: Any = _FAMILIES.get(transition.hazard, in_steps)
    clock, subject = _CLOCKS[transition.clock], people.person
    on = "time to the move" if transition.hazard.startswith("log") else "hazard"

    class Move(family):  # type: ignore[misc]
        __doc__ = f"A move from {transition.origin} to {transition.destination}."
        name = transition.name
        effects = Linear(
            people.covariates,
            default={"constant": 0},
            doc=f"On the logarithm of the {on}.",
            **SETTING,
        )
        relative_risk = Number(1, minimum=0, doc="A further factor on the hazard.", **SETTING)

        @event(final=structure.absorbs(transition.destination))
        def move(self, p: subject) -> Wait:  # type: ignore[valid-type]
            if p.state != origin:  # type: ignore[attr-defined]
                return never()
            wait: Wait = self.hazard(clock(p), self.effects.predictor(p))
            return wait * self.relative_risk

        @move.happens
        def arrive(self, p: Any) -> None:
            p.state = destination

    return Move
