"""Building a module for each transition, with the parameters of its family of hazard."""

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
    rate = Hazard(
        over=[DURATION],
        beyond="hold",
        doc="Baseline hazard of the transition, before covariate effects, by years on its clock "
        "(since entry, or in the present state).",
    )

    def hazard(self, t: float, effect: float) -> Wait:
        return self.rate[t] * math.exp(effect)


class _OverAge(Module):
    rate = Hazard(
        over=[AGE],
        beyond="hold",
        doc="Baseline hazard of the transition, before covariate effects, by age.",
    )

    def hazard(self, t: float, effect: float) -> Wait:
        return self.rate * math.exp(effect)


class _Shaped(Module):
    shape = Number(
        minimum=1e-9,
        unit="exponent",
        doc="Shape of the transition's Weibull or log-logistic hazard. Above 1, the hazard starts "
        "by rising.",
    )
    scale = Number(
        minimum=1e-9,
        unit="years",
        doc="Scale of the transition's waiting time, before covariate effects: the median if "
        "log-logistic, or the 63rd percentile if Weibull.",
    )


class _Weibull(_Shaped):
    def hazard(self, t: float, effect: float) -> Wait:
        return weibull(t, self.shape, self.scale) * math.exp(effect)


class _Loglogistic(_Shaped):
    def hazard(self, t: float, effect: float) -> Wait:
        return loglogistic(t, self.shape, self.scale * math.exp(effect))


class _Gompertz(Module):
    level = Number(
        minimum=0,
        unit="per year",
        doc="Gompertz hazard of the transition when its clock reads 0, before covariate effects.",
    )
    slope = Number(
        unit="per year",
        doc="Gompertz slope of the transition: the yearly rise in the logarithm of its hazard.",
    )

    def hazard(self, t: float, effect: float) -> Wait:
        return gompertz(t, self.level, self.slope) * math.exp(effect)


class _Lognormal(Module):
    mu = Number(
        unit="log years",
        doc="Mean of the logarithm of the transition's lognormal waiting time, before covariate "
        "effects.",
    )
    sigma = Number(
        minimum=1e-9,
        unit="log years",
        doc="Standard deviation of the logarithm of the transition's lognormal waiting time.",
    )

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
        __doc__ = f"The transition from `{transition.origin}` to `{transition.destination}`."
        name = transition.name
        effects = Linear(
            people.covariates,
            default={"constant": 0},
            unit="log ratio",
            doc=f"Coefficients of the covariates, which add to the logarithm of the {on}.",
            **SETTING,
        )
        relative_risk = Number(
            1,
            minimum=0,
            unit="ratio",
            doc="Relative risk that multiplies the transition's hazard, such as a treatment's "
            "effect.",
            **SETTING,
        )

        @event(final=structure.absorbs(transition.destination))
        def move(self, p: subject) -> Wait:  # type: ignore[valid-type]
            """A person makes the transition, from its origin state to its destination state."""
            if p.state != origin:  # type: ignore[attr-defined]
                return never()
            wait: Wait = self.hazard(clock(p), self.effects.predictor(p))
            return wait * self.relative_risk

        @move.happens
        def arrive(self, p: Any) -> None:
            p.state = destination

    return Move
