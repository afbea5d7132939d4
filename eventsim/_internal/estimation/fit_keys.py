"""The keys of `fit`: how to read a file of event histories, and which model to fit to it."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from ..datafiles.file_options import FileOptions, Finite, Section, Text, Texts, as_list

FamilyName = Literal[
    "cox", "piecewise", "exponential", "weibull", "gompertz", "lognormal", "loglogistic"
]
ClockName = Literal["time", "age", "duration"]
Breaks = Annotated[list[Annotated[Finite, Field(ge=0)]], BeforeValidator(as_list)]


class ModelKeys(Section):
    """The model to fit, either to all transitions or to one."""

    model: FamilyName | None = None
    """The form of the hazard. By default cox; piecewise with `breaks`; exponential for visits."""
    clock: ClockName | None = None
    """The time that the hazard varies by: since the origin, age, or duration in the state."""
    covariates: Texts | None = None
    """The columns of numbers or categories that the hazard depends on."""
    breaks: Breaks | None = None
    """The times at which a piecewise model's rate changes, in years on its clock."""


def _by_name(value: Any) -> Any:
    named = value if isinstance(value, dict) else dict.fromkeys(map(str, as_list(value)))
    return {name: keys or {} for name, keys in named.items()}


class FitKeys(FileOptions, ModelKeys):
    """How to read a file of event histories, and the model to fit to it."""

    file: Text
    """The file of event histories."""
    id: Text | None = None
    """The column that identifies each person."""
    start: Text | None = None
    """The column of the time at which each row starts."""
    stop: Text | None = None
    """The column of the time at which each row ends."""
    length: Text | None = None
    """The column of each row's length, instead of `stop`. Without `start`, rows follow from 0."""
    state: Text | None = None
    """The column of the state during each row, or the state seen at a visit."""
    to: Texts = []
    """The column of the state that each row ends in. Of several, the first that is not empty."""
    status: Text | None = None
    """The column that says whether each row ends in an event, such as 1, or is censored, as 0."""
    visit: Text | None = None
    """The column of the time at which `state` was seen, in a file with a row for each visit."""
    weight: Text | None = None
    """The column of sampling weights or, with `frequency`, of counts of people."""
    age: Text | None = None
    """The column of each person's age in years at the start of their first row."""
    born: Text | None = None
    """The column of each person's date or time of birth."""
    entered: Text | None = None
    """The column of the time at which each person's first state began."""
    reached: dict[Text, Annotated[Texts, Field(min_length=2, max_length=2)]] = {}
    """For a file with a row for each person: each state's columns of time and status."""
    unit: Literal["years", "months", "weeks", "days"] = "years"
    """The unit of the file's times, unless they are dates."""
    time_scale: Literal["elapsed", "age", "calendar"] | None = None
    """What the file's times are: time elapsed since a person's origin, ages, or calendar time."""
    states: Texts = []
    """All of the states. The first is where people start, if the file does not say."""
    censored: Texts | None = None
    """The values of `to` or `status` that mean that a row is censored."""
    gaps: Literal["close", "censor"] | None = None
    """Whether a row lasts until the person's next row starts (close), or the gap is unobserved."""
    exact: Texts = []
    """In a file of visits, the states such as death whose times of entry are known exactly."""
    transitions: Annotated[dict[str, ModelKeys], BeforeValidator(_by_name)] = {}
    """All of the transitions, as in `well -> ill`, each with any model keys of its own."""
    categorical: Texts = []
    """The covariates whose numbers are codes for categories."""
    reference: dict[str, Text] = {}
    """The reference level of each categorical covariate, if it is not the first in order."""
    frequency: bool = False
    """Whether the weights are counts of identical people, rather than sampling weights."""
    by: Texts | None = None
    """The categorical covariates that divide the scenario's tables and the diagnostic."""
    horizon: Annotated[Finite, Field(gt=0, le=1000)] | None = None
    """The number of years for which the fitted scenario follows people."""

    @property
    def all_covariates(self) -> list[str]:
        """The covariates' columns, each once: the shared ones, then each transition's own."""
        sections = (self, *self.transitions.values())
        return list(dict.fromkeys(name for each in sections for name in each.covariates or ()))
