"""Taking a `Hazard`'s rates, or a `Linear` equation's coefficients, from a lifelines model."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Collection
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ...datafiles import words
from ...datafiles.labels import level_of
from ...errors import InputError, Place, warn
from ...model.categories import AGE, DURATION, Axis, Categories
from ...model.equations import Equation, Linear
from ...model.lookups import Floats
from ...model.parameters import Declaration, Hazard
from .survival import MOST_BANDS, as_rates, at_risk

if TYPE_CHECKING:
    from .loader import Loader

_LONGEST_YEARS = 150.0
_HOPELESS = 30.0
"""The cumulative hazard that stands for a survival of zero."""
Covariates = dict[str, Categories]


def without_fitted(
    given: Any, name: str, declared: Declaration[Any], place: Place
) -> tuple[Any, Any]:
    """What was given for a parameter, with plain values in place of any fitted lifelines model.

    The second result is that model, or None.
    """
    keys = given if isinstance(given, dict) else {"value": given}
    # By name, since lifelines is slow to import.
    if not any(cls.__module__.startswith("lifelines.") for cls in type(keys.get("value")).__mro__):
        return given, None
    plain = _keys_from(keys["value"], name, declared, place)
    return plain | keys | {"value": plain["value"]}, keys["value"]


def _keys_from(fitted: Any, name: str, declared: Declaration[Any], place: Place) -> dict[str, Any]:
    """The scenario keys that give a fitted model's values, so that a run folder needs no pickle."""
    about = {"basis": "observed", "source": f"Fitted with lifelines' {type(fitted).__name__}"}
    try:
        if not hasattr(fitted, "event_observed"):
            raise InputError("the model has not been fitted")
        if getattr(fitted, "strata", None):
            raise InputError("the model has strata. Fit each stratum apart")
        if isinstance(declared, Linear) and not declared.by and _is_cox(fitted):
            terms = {term_of(term): float(value) for term, value in fitted.params_.items()}
            return {
                "value": {"constant": -float(fitted.params_ @ _means(fitted)), **terms},
                **about,
            }
        if not isinstance(declared, Hazard) or declared.over not in ((AGE,), (DURATION,)):
            raise InputError(
                "only a `Hazard` over AGE or over DURATION takes a fitted model, or a `Linear` "
                "equation the coefficients of a Cox model"
            )
        starts, rates = _rates(fitted, declared)
    except InputError as error:
        raise InputError(f"`{name}`: {error.message}.", place) from None
    values = {"value": rates.tolist(), "breaks": starts.tolist(), "kind": "rate"}
    return values | {"before": "zero", **about}


def warn_of_unused_effects(loaders: Collection[Loader]) -> None:
    """Warn if a hazard is from a regression with covariates whose effects no equation applies."""
    given = [
        (each, entry) for each in loaders for entry in each.entries if entry.fitted is not None
    ]
    in_equations = [e.fitted for each, e in given if isinstance(each.declaration, Equation)]
    for loader, entry in given:
        unused = _left_out(entry.fitted, loader.declaration)
        if unused and not any(each is entry.fitted for each in in_equations):
            warn(
                f"`{loader.name}` is the hazard of someone with the usual {', '.join(unused)}. "
                "For other people's, give the Cox model to a `Linear` equation too."
            )


def _left_out(fitted: Any, declared: Declaration[Any]) -> list[str]:
    """The covariates of a fitted regression that the hazard does not vary by."""
    is_regression = _is_cox(fitted) or hasattr(fitted, "predict_cumulative_hazard")
    if not isinstance(declared, Hazard) or not is_regression:
        return []
    profile = _profiles(declared)[0]
    return [term for term in _terms(fitted) if _value_of(term, profile) is None]


def _is_cox(fitted: Any) -> bool:
    return hasattr(fitted, "baseline_cumulative_hazard_") and fitted.params_.index.nlevels == 1


def _terms(fitted: Any) -> list[str]:
    named = fitted.params_.index.get_level_values(-1)
    return [term for term in dict.fromkeys(named) if term != "Intercept"]


def _means(fitted: Any) -> pd.Series:
    means: pd.Series = fitted._norm_mean
    return means


def term_of(name: str) -> str:
    """A formula's name for a term, in eventsim's spelling: `C(sex)[T.male]` is `sex_male`."""
    return re.sub(r"^(?:C\((\w+).*\)|(\w+))\[(?:T\.)?(.*)\]$", r"\1\2_\3", name)


def _profiles(declared: Hazard) -> list[Covariates]:
    by = {name: each for name, each in declared.columns.items() if not isinstance(each, Axis)}
    if len(by) + 1 != len(declared.columns):
        raise InputError("a fitted hazard can be `by` categories only")
    return [dict(zip(by, each, strict=True)) for each in itertools.product(*by.values())]


def _value_of(term: str, profile: Covariates) -> float | None:
    """A term's value for someone with the levels in `profile`, or None if they do not settle it.

    A term named after a dimension is the level's number, and one like `sex_male` is an indicator.
    """
    for name, level in profile.items():
        if words.key(term) == words.key(name):
            return float(level)
        start, rest = term_of(term)[: len(name) + 1], term_of(term)[len(name) + 1 :]
        if start.lower() == f"{name}_" and (found := level_of(rest, type(level), {})) is not None:
            return float(found == level)
    return None


def _rates(fitted: Any, declared: Hazard) -> tuple[Floats, Floats]:
    profiles = _profiles(declared)
    if _is_cox(fitted):
        times, baseline = _cox_baseline(fitted)
        cumulative = np.outer([_relative_risk(fitted, each) for each in profiles], baseline)
    elif hasattr(fitted, "predict_cumulative_hazard"):
        times = _grid(float(fitted.timeline[-1]))
        people = pd.DataFrame([_covariates(fitted, each) for each in profiles])
        cumulative = fitted.predict_cumulative_hazard(people, times=times).to_numpy().T
    else:
        times, curve = _curve(fitted)
        cumulative = np.tile(curve, (len(profiles), 1))
    entries = getattr(fitted, "entries" if _is_cox(fitted) else "entry", None)
    is_smooth = _LONGEST_YEARS in times
    first = 0.0 if entries is None or is_smooth else float(np.min(entries))
    if not (later := times > first).any():
        raise InputError("the model was fitted to no events")
    _check_unit(times[-1])
    starts, rates = as_rates(first, times[later], cumulative[:, later])
    sizes = [len(each) for each in declared.dimensions if not isinstance(each, Axis)]
    return starts, rates.clip(0).reshape(*sizes, -1)


def _check_unit(longest: float) -> None:
    if longest > _LONGEST_YEARS:
        raise InputError(f"the model's times run to {longest:g}, but they must be in years")


def _grid(longest: float) -> Floats:
    """The times at which to evaluate a smooth hazard, for data that run to `longest`.

    They are close together within the data, and closer still near 0, where a hazard may be steep.
    """
    _check_unit(longest)
    within = longest * np.linspace(0, 1, MOST_BANDS * 3 // 4 + 1)[1:] ** 2
    return np.unique([*within, *np.geomspace(longest, _LONGEST_YEARS, MOST_BANDS // 4)])


def _curve(fitted: Any) -> tuple[Floats, Floats]:
    if hasattr(fitted, "_fitted_parameter_names"):
        times = _grid(float(fitted.timeline[-1]))
        if breaks := list(getattr(fitted, "breakpoints", ())):
            times = np.array([*breaks, *np.linspace(breaks[-1], _LONGEST_YEARS, 11)[1:]])
        return times, fitted.cumulative_hazard_at_times(times).to_numpy()
    if hasattr(fitted, "survival_function_"):
        curve = -np.log(fitted.survival_function_.iloc[:, 0].clip(lower=math.exp(-_HOPELESS)))
    elif hasattr(fitted, "cumulative_hazard_"):
        curve = fitted.cumulative_hazard_.iloc[:, 0]
    else:
        raise InputError(f"a {type(fitted).__name__} does not estimate a hazard")
    return _at_events(curve)


def _at_events(curve: Any) -> tuple[Floats, Floats]:
    rising = curve[np.diff(curve, prepend=0) > 0]
    return rising.index.to_numpy(float), rising.to_numpy(float)


def _cox_baseline(fitted: Any) -> tuple[Floats, Floats]:
    """The event times, and Breslow's cumulative baseline hazard at the means of the covariates."""
    if getattr(fitted, "entry_col", None) is None:
        return _at_events(fitted.baseline_cumulative_hazard_.iloc[:, 0])
    # lifelines' own takes no account of late entry.
    risks = fitted._predicted_partial_hazards_
    stop, weights = risks["T"].to_numpy(float), risks["W"].to_numpy(float)
    events = pd.Series(weights * risks["E"].to_numpy(float)).groupby(stop).sum()
    times = events.index.to_numpy(float)[events > 0]
    exposed = at_risk(fitted.entries.to_numpy(float), stop, weights * risks["P"].to_numpy(), times)
    return times, np.cumsum(events.to_numpy()[events > 0] / exposed)


def _relative_risk(fitted: Any, profile: Covariates) -> float:
    values = {term: _value_of(term, profile) for term in _terms(fitted)}
    known = {term: x - _means(fitted)[term] for term, x in values.items() if x is not None}
    return math.exp(sum(fitted.params_[term] * x for term, x in known.items()))


def _covariates(fitted: Any, profile: Covariates) -> dict[str, Any]:
    """The covariates with which a parametric regression predicts the hazard for a `profile`.

    Covariates that the profile does not settle are at their medians.
    """
    row: dict[str, Any] = fitted._central_values.iloc[0].to_dict()
    for column, usual in row.items():
        if (value := _value_of(column, profile)) is not None:
            if isinstance(usual, str):
                raise InputError(f"fit the model with `{column}` as a number, or as indicators")
            row[column] = value
    return row
