"""What can be said about a file of event histories, and the model to fit to it."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from ..datafiles.file_options import FileOptions, Finite, Section, Text, Texts, as_list

Family = Literal[
    "cox", "piecewise", "exponential", "weibull", "gompertz", "lognormal", "loglogistic"
]
Clock = Literal["time", "age", "duration"]
Breaks = Annotated[list[Annotated[Finite, Field(ge=0)]], BeforeValidator(as_list)]


class ModelKeys(Section):
    """For all transitions, or for one."""

    model: Family | None = None
    clock: Clock | None = None
    covariates: Texts | None = None
    breaks: Breaks | None = None
    """Where a piecewise model's rate changes, in years of its clock."""


def _by_name(value: Any) -> Any:
    named = value if isinstance(value, dict) else dict.fromkeys(map(str, as_list(value)))
    return {name: keys or {} for name, keys in named.items()}


class FitKeys(FileOptions, ModelKeys):
    """The keys from `id` to `entered` name columns."""

    file: Text
    id: Text | None = None
    start: Text | None = None
    stop: Text | None = None
    length: Text | None = None
    """Instead of `stop`. Without `start`, a person's rows follow each other from 0."""
    state: Text | None = None
    to: Texts = []
    """The state that a row ends in: from the first of these that is not empty."""
    status: Text | None = None
    """0 where a row is censored."""
    visit: Text | None = None
    """The time at which `state` was seen."""
    weight: Text | None = None
    age: Text | None = None
    """In years, at the start of a person's first row."""
    born: Text | None = None
    entered: Text | None = None
    """When a person's first state began."""
    reached: dict[Text, Annotated[Texts, Field(min_length=2, max_length=2)]] = {}
    """For a file with a row for each person: each state's columns of time and status."""
    unit: Literal["years", "months", "weeks", "days"] = "years"
    time_scale: Literal["elapsed", "age", "calendar"] | None = None
    states: Texts = []
    """All that there are. The first is where people start, if the file does not say."""
    censored: Texts | None = None
    """What `to` says where a row is censored."""
    gaps: Literal["close", "censor"] | None = None
    """Whether a row lasts until the person's next starts, or a gap between them is unobserved."""
    exact: Texts = []
    """With visits, the states such as death whose times are exact."""
    transitions: Annotated[dict[str, ModelKeys], BeforeValidator(_by_name)] = {}
    """All that there are, as in `well -> ill`, each with any keys of its own."""
    categorical: Texts = []
    """Covariates whose numbers are codes."""
    reference: dict[str, Text] = {}
    """The level that a covariate's others are set against."""
    frequency: bool = False
    """Whether weights count people, rather than make up for the sampling."""
    by: Texts | None = None
    """The categorical covariates that the tables and the diagnostic are by."""
    horizon: Annotated[Finite, Field(gt=0, le=1000)] | None = None
    """The years for which the scenario follows people."""
