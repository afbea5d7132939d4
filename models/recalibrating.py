"""The command `eventsim recalibrate`, which refits the three models of Gaudette (2013)."""

from __future__ import annotations

import os
import warnings
from pathlib import Path
from typing import Annotated, Any

import typer
import yaml

import eventsim
from eventsim import ConvergenceError, EventsimWarning, InputError

from .care_demand import calibration as demand
from .health_spending import calibration as spending

__all__ = ["recalibrated"]

_DIGITS = 6


def recalibrate(
    scenario: Annotated[str, typer.Argument(help="A scenario, or its bundled name.")],
    out: Annotated[Path, typer.Option(help="A new scenario file, which extends that one.")],
) -> None:
    """Fit care_demand, care_waiting_times or health_spending to the targets in its parameters."""
    if out.exists():
        raise InputError(f"{out} is there already, so it is left alone.")
    values = recalibrated(scenario)
    notes = {"basis": "calibrated", "source": "eventsim recalibrate"}
    parameters = {name: {"value": value, **notes} for name, value in values.items()}
    out.parent.mkdir(parents=True, exist_ok=True)
    keys = {"extends": _as_seen_from(out, scenario), "parameters": parameters}
    text = yaml.safe_dump(keys, sort_keys=False, default_flow_style=None, width=200)
    out.write_text(text, encoding="utf-8")
    print(*(f"{name}: {value:g}" for name, value in values.items()), sep="\n")
    print(f"Next: eventsim run {out}")


def _as_seen_from(out: Path, scenario: str) -> str:
    if not (path := Path(scenario)).exists():
        return scenario
    near = path.resolve().drive == out.resolve().drive
    return Path(os.path.relpath(path, out.parent) if near else path.resolve()).as_posix()


def recalibrated(scenario: Any, set: dict[str, Any] | None = None) -> dict[str, float]:  # noqa: A002
    """Fit a scenario to the targets among its parameters, as `eventsim recalibrate` does.

    Args:
        scenario: A scenario of `care_demand`, `care_waiting_times` or `health_spending`, in any
            form that `eventsim.describe` takes.
        set: Changes to make to the scenario before the fit, by dotted name.

    Returns:
        The fitted value of each parameter, by its full name, ready to pass as `set` to a run.

    Raises:
        InputError: The scenario is faulty, is of another model, or makes a fitted parameter change
            over time.
        ConvergenceError: The fit does not reach its targets.
    """
    with warnings.catch_warnings(action="ignore", category=EventsimWarning):
        try:
            described = eventsim.describe(scenario, set=set)
        except ConvergenceError:
            # The market need not clear before it has been fitted.
            described = eventsim.describe(
                scenario, set={**(set or {}), "care_economy.tolerance": 2}
            )
    fits = {"care_economy": _care_economy, "health_spending": _health_spending}
    for name in (each for each in described.modules["name"] if each in fits):
        found = fits[name](described.module(name))
        return {f"{name}.{key}": float(f"{value:.{_DIGITS}g}") for key, value in found.items()}
    raise InputError("this is for models whose people choose. For others, use `calibrate`.")


def _care_economy(own: Any) -> dict[str, float]:
    economy = demand.calibrate(own.economy, own.survey, own.observed).economy
    found = {name: getattr(economy, name) for name in demand.FITTED_ACCOUNTS}
    return found | {name: getattr(economy.health, name) for name in demand.FITTED}


def _health_spending(own: Any) -> dict[str, float]:
    dated = ("preventive_effect", "curative_effect", "curative_growth")
    for name in (each for each in dated if getattr(own, each).values.size > 1):
        raise InputError(f"`health_spending.{name}` changes over time. Recalibrate its base.")
    problem, trends = spending.calibrate(own.problem, own.trends, own.start, own.targets)
    found = {"discount_factor": problem.discount_factor, "care_power": problem.care_power}
    return found | {name: getattr(trends, name)[0] for name in dated}
