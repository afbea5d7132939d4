"""The keys of a scenario file. Their docstrings are what an editor shows."""

from __future__ import annotations

import math
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from ..datafiles.bands import band_of
from ..datafiles.file_options import (
    CellOptions,
    FileOptions,
    Finite,
    Section,
    Text,
    Texts,
    Whole,
    as_list,
)
from ..model.categories import YEAR
from ..model.lookups import Rule
from ..model.parameters import Basis, Kind

FORMAT_VERSION = 1
_MOST_BREAKS = 100_000


def _from_date(value: Any) -> Any:
    band = band_of(value, YEAR) if isinstance(value, str) else None
    return band.low if band and band.form == "date" else value


Time = Annotated[
    Finite,
    Field(ge=-4000, le=4000),
    BeforeValidator(_from_date, json_schema_input_type=float | str),
]


def _not_zero(value: float) -> float:
    if not value:
        raise ValueError("Input should be other than zero")
    return value


class Range(Section):
    """Evenly spaced cuts."""

    first: Finite = Field(alias="from")
    to: Finite
    step: Annotated[Finite, Field(gt=0)] = 1


def _spelt_out(value: Any) -> Any:
    """`{from: 0, to: 2}` as `[0, 1, 2]`, also within a mapping by axis."""
    if not isinstance(value, dict):
        return value
    if "from" not in value or isinstance(value["from"], list | dict):
        return {name: _spelt_out(each) for name, each in value.items()}
    given = Range.model_validate(value)
    if not 0 <= (count := (given.to - given.first) / given.step) < _MOST_BREAKS:
        raise ValueError(f"Input should rise, and have under {_MOST_BREAKS:,} breaks")
    return [round(given.first + n * given.step, 12) for n in range(int(count + 1e-9) + 1)]


_Breaks = list[float] | dict[str, list[float]] | None
_BreaksOrRanges = list[float] | Range | dict[str, list[float] | Range] | None


class Values(CellOptions):
    value: Any = None
    """One value for every cell, or lists or mappings nested in the order of the dimensions."""
    breaks: Annotated[
        _Breaks, BeforeValidator(_spelt_out, json_schema_input_type=_BreaksOrRanges)
    ] = None
    """Where each band of a list of values starts, or `{from: 0, to: 100}`. The last is open."""
    dimensions: Texts = []
    """The order of the dimensions in an OpenM++ or Modgen file, slowest first."""


class SetKeys(Values):
    """A parameter's values once for each `set`, as from a bootstrap."""

    kind: Kind | None = None
    """Whether a hazard's values are yearly rates, yearly probabilities, or a life table's qx."""


def _as_file(value: Any) -> Any:
    return {"file": value} if isinstance(value, str) else value


Pair = Annotated[list[Finite], Field(min_length=2, max_length=2)]


class Uncertainty(Section):
    """How far off a `scale`, or else a `shift`, or else the values may be."""

    distribution: Literal["normal", "lognormal", "gamma", "beta", "uniform", "triangular"] = (
        "normal"
    )
    sd: Annotated[Finite, Field(ge=0)] | None = None
    """The standard deviation. The number given is the mean."""
    cv: Annotated[Finite, Field(ge=0)] | None = None
    """The standard deviation, as a share of the number."""
    interval: Pair | None = None
    """A 95% interval; or the ends of a uniform or triangular distribution."""
    covariance: Text | None = None
    """A file with the covariance matrix of the values or, if `lognormal`, of their logarithms."""
    sets: Annotated[
        SetKeys | None, BeforeValidator(_as_file, json_schema_input_type=SetKeys | str)
    ] = None
    """A file of the values with a further column, `set`."""


class Setting(Values):
    """A parameter's values, or a change to those that it has so far."""

    kind: Kind | None = None
    """Whether a hazard's values are yearly rates, yearly probabilities, or a life table's qx."""
    scale: Finite | None = None
    """Multiply the values, or a hazard's rates, by this."""
    shift: Finite | None = None
    """Then add this."""
    where: dict[str, Texts] = {}
    """Change only these cells, as in `{sex: male, age: 65+}`."""
    since: Time | None = Field(None, alias="from")
    """Make the change at this calendar time."""
    until: Time | None = None
    """Undo it at this calendar time."""
    phase_in: Annotated[Whole, Field(ge=1, le=200)] | None = None
    """Make it in this many equal yearly steps, the first at `from`."""
    before: Rule | dict[str, Rule] | None = None
    """What the parameter is below its data: one rule, or one for each axis."""
    after: Rule | dict[str, Rule] | None = None
    """What the parameter is above its data."""
    source: Text | None = None
    """Where the values come from."""
    basis: Basis | None = None
    """Whether the values are observed, calibrated or assumed."""
    uncertainty: Uncertainty | None = None
    """What `eventsim uncertainty` and `sensitivity` vary. Other commands pass it over."""


class TotalKeys(Section):
    """A weighted total."""

    of: Texts
    """`exposure`, `entries`, `headcount`, `entry`, `exit`, or events such as `mortality.death`."""
    value: str | None = None
    """A state to add up, instead of counting."""
    where: dict[str, Texts] = {}
    """Count only those in these states, as in `{sex: female, age: 15-49}`."""
    after: bool = False
    """For events: read `value` and `where` once the event has happened."""
    date: Time | None = None
    """For a headcount: at this calendar time."""
    age: Finite | None = None
    """For a headcount: at this exact age."""
    yearly: Annotated[Finite, Field(ge=0, lt=1)] | None = None
    """For a headcount: at this point of each year. 0.5 is 1 July."""
    discount: Finite | None = None
    """A continuous yearly rate at which to discount."""
    discount_to: Literal["entry", "birth"] | Time = "entry"
    """When a discounted amount has its face value."""


def _as_total(value: Any) -> Any:
    if isinstance(value, int | float):
        raise ValueError("Input should be a total such as `exposure` (for a number, use `times`)")
    return {"of": value} if isinstance(value, str | list) else value


class MeasureKeys(TotalKeys):
    """A total, a ratio of two, or a statistic of a total's value."""

    per: Annotated[
        TotalKeys | None, BeforeValidator(_as_total, json_schema_input_type=TotalKeys | str)
    ] = None
    """Divide by this total."""
    times: Finite = 1
    """Multiply by this, as for a rate per 1,000."""
    statistic: Literal["sum", "mean", "median", "gini"] = "sum"
    """What to work out of `value`."""
    quantile: Annotated[Finite, Field(gt=0, lt=1)] | None = None
    """Work out this quantile of `value`."""


class QuantileKeys(Section):
    """Equal groups, cut by a first pass over the cases."""

    quantiles: Annotated[Whole, Field(ge=2, le=1000)]
    """How many groups."""
    of: Annotated[
        TotalKeys | None, BeforeValidator(_as_total, json_schema_input_type=TotalKeys | str)
    ] = None
    """Who counts in finding the cuts. By default, each year lived in the table."""


def _start_of_band(value: Any) -> Any:
    band = band_of(value) if isinstance(value, str) else None
    return band.low if band and band.low > -math.inf else value


Cut = Annotated[Finite, BeforeValidator(_start_of_band, json_schema_input_type=float | str)]
Cuts = dict[str, list[Cut] | Range | QuantileKeys | None]


def _as_mapping(value: Any) -> Any:
    """`[sex, {age: [0, 65]}]` as `{sex: null, age: [0, 65]}`."""
    items = [each if isinstance(each, dict) else {str(each): None} for each in as_list(value)]
    return {name: cuts for each in items for name, cuts in each.items()}


Groups = Annotated[
    Cuts, BeforeValidator(_as_mapping, json_schema_input_type=str | Cuts | list[str | Cuts])
]
_Measure = Annotated[
    MeasureKeys, BeforeValidator(_as_total, json_schema_input_type=MeasureKeys | str | list[str])
]
Measures = Annotated[dict[str, _Measure], Field(min_length=1)]


class TableKeys(Section):
    """A table that is built during the run."""

    by: Groups = {}
    """States, `age` and `year`. A number needs cuts, as in `[sex, {age: [0, 15, 65]}]`."""
    margins: Texts = []
    """The dimensions that also have the level `all`."""
    where: dict[str, Texts] = {}
    """Only those in these states, as in `{sex: female, age: 15-49}`."""
    everyone: bool = False
    """Whether relatives count, as well as dominant people."""
    weighted: bool = True
    """Otherwise everyone counts for one."""
    measures: Measures
    """What each cell holds, by name."""
    doc: Text = ""


class Totals(Values):
    """Known numbers of people."""

    by: Annotated[Texts, Field(min_length=1)]
    """The states, or `age`, that they are by."""


class PopulationKeys(FileOptions):
    """People to start from, a row for each, with columns named after states."""

    file: Text
    weight: Text | None = None
    """The column of weights, if it is not called `weight`."""
    exact_age: bool = False
    """Whether whole ages are exact. Otherwise people are spread evenly over their year of age."""
    missing: Literal["error", "model"] = "error"
    """With `model`, a state whose cell is empty starts as the model would start it."""
    rake: Annotated[
        list[Totals], BeforeValidator(as_list, json_schema_input_type=Totals | list[Totals])
    ] = []
    """Totals that the weights are adjusted to meet."""


class TargetKeys(CellOptions):
    """Known values of a table's measure, for `validate` and `calibrate`."""

    table: str
    """The table's name."""
    measure: str
    """The measure's name."""
    value: Finite | None = None
    """The figure, if there is just one."""
    at: dict[str, Text] = {}
    """Where in the table the figures are, along dimensions that they do not vary by. `*` is all."""
    tolerance: (
        Annotated[Finite, Field(ge=0)] | Annotated[str, Field(pattern=r"^\d+(\.\d+)?%$")] | None
    ) = None
    """How far off a cell may be, besides two standard errors: a number, or a percentage."""
    role: Literal["calibration", "held_out"] = "held_out"
    """Whether the figures had any part in setting the model's parameters."""
    source: Text = ""
    """Where the figures come from."""
    aligns: str | None = None
    """A parameter to scale, cell by cell, until the table meets the figures."""
    link: Literal["log", "logit"] = "log"
    """Whether that parameter scales the measure, or its odds."""
    elasticity: Annotated[Finite, AfterValidator(_not_zero)] = 1
    """About how much of a change in that parameter shows in the measure."""
    fits: Texts = []
    """Parameters to fit by least squares: `name`, or `name by sex` for a factor for each level."""


Count = Annotated[Whole, Field(ge=0)]
_Moment = str | dict[str, Texts]
Moments = Annotated[
    list[_Moment], BeforeValidator(as_list, json_schema_input_type=_Moment | list[_Moment])
]


class TrackKeys(Section):
    """Which cases' lives to keep, and which of their states."""

    cases: Count | None = None
    """The first so many that pass the filter. By default 20, or none beside `numbers`."""
    numbers: Annotated[
        list[Count], BeforeValidator(as_list, json_schema_input_type=int | list[int])
    ] = []
    """These cases too."""
    where: Moments = []
    """Moments that a life must have, in this order, as in `legal = widowed, age < 50`."""
    never: Moments = []
    """Moments that it must not have."""
    search: Annotated[Whole, Field(ge=1)] = 100_000
    """The most cases to try the filter on."""
    states: Texts | None = None
    """Keep only these states. Events and links are always kept."""


def _as_track(value: Any) -> Any:
    if isinstance(value, dict):
        return value
    return {"numbers": value} if isinstance(value, list) else {"cases": value or 0}


class Labels(Section):
    """What things are called in one language. A name such as `legal.widowed` comes first."""

    states: dict[Text, Text] = {}
    """States, and the dimensions of tables."""
    levels: dict[Text, Text] = {}
    linked_from: dict[Text, Text] = {}
    """For a link, those who have it to this person: `mother: Child`."""
    events: dict[Text, Text] = {}
    modules: dict[Text, Text] = {}
    tables: dict[Text, Text] = {}
    notes: dict[Text, Text] = {}
    """What stands under a table's title, instead of its `doc`."""
    measures: dict[Text, Text] = {}
    headlines: dict[Text, Text] = {}
    targets: dict[Text, Text] = {}
    scenarios: dict[Text, Text] = {}
    """A scenario's description, by its text."""


class HeadlineKeys(Section):
    """One cell of a table, to head the report."""

    table: str
    measure: str
    at: dict[str, Text] = {}
    """Its level of each dimension. By default `all`."""


class ChartKeys(Section):
    """How a table is first drawn."""

    kind: Literal["lines", "bars", "pyramid", "surface", "shares"] | None = None
    measure: str | None = None
    along: str | None = None
    """The dimension on the horizontal axis."""
    series: str | None = None
    """The dimension, or `measure`, that has a colour for each level."""
    at: dict[str, Text] = {}
    """The levels of other dimensions."""


class DisplayKeys(Section):
    """How the report and the biography browser show a model."""

    labels: dict[Literal["en", "fr"], Labels] = {}
    headlines: dict[str, HeadlineKeys | None] = {}
    """The figures that head the report, by name. `null` removes one."""
    charts: dict[str, ChartKeys | None] = {}
    """The tables whose charts come first. `null` puts one among the rest."""
    at: dict[str, Text] = {}
    """The level that any chart starts at, where it has it: `year: 2025`."""
    percentages: Texts | None = None
    """The tables, measures or `table.measure` that are fractions, to be shown per cent."""
    bands: Texts | None = None
    """The states and events that a biography starts with. `all-events` is one band."""
    relatives: Texts | None = None
    """The links whose people are shown beneath."""
    relative_bands: Texts | None = None
    """The bands that each of those has."""
    routine: Texts | None = None
    """Events that the band `all-events` leaves out."""


class Modules(Section):
    add: Annotated[list[Any], BeforeValidator(as_list, json_schema_input_type=str | list[str])] = []
    """Each is `file.py:Class`, `package.module:Class` or the name of an installed module."""
    remove: Texts = []
    """Modules' names."""


class Settings(Section):
    """The keys that hold one value. A scenario inherits each that it does not give."""

    description: Text = ""
    cases: Annotated[Whole, Field(ge=1, le=10**12)] = 100_000
    """How many cases to simulate."""
    seed: Annotated[Whole, Field(ge=0, lt=2**63)] = 1
    """The random seed."""
    start: Time = 0.0
    """The calendar time at which the dominant person is born, or a starting population starts."""
    end: Time | None = None
    """The calendar time at which everyone leaves. Events at that very time still happen."""
    max_age: Annotated[Finite, Field(gt=0)] = 1000.0
    """The age at which anyone still alive leaves."""
    case_ends_with: Literal["everyone", "dominant"] = "everyone"
    """Whether relatives are simulated after the dominant person has left."""
    population: Annotated[Finite, Field(gt=0)] | None = None
    """Scale tables so that the cases' starting weights add up to this many people."""
    cases_stand_for: Annotated[Finite, Field(gt=0)] | str | None = None
    """Or to this many, or a parameter's number, if every weight were 1."""
    entrants: bool = False
    """Whether every second case is someone who enters later. The model's weights then scale."""
    aged_to: Whole | None = None
    """Static ageing: rake the starting population to this year's rows of its files of totals."""


def _is_readable(version: int) -> int:
    if version > FORMAT_VERSION:
        raise ValueError("Input was written by a later eventsim. Upgrade to open it")
    return version


class ScenarioFile(Settings):
    """An eventsim scenario."""

    eventsim_format: Annotated[Whole, Field(ge=1), AfterValidator(_is_readable)] = 1
    """The version of these keys. A scenario without it is of version 1."""
    extends: Text | None = None
    """A bundled scenario's name, or a path."""
    model: str | None = None
    """An installed model, or `file.py:MODEL`, to start afresh from."""
    structure: dict[str, Any] | None = None
    """What a model such as `multistate` is built from."""
    priorities: dict[str, Whole] | None = None
    """Events' priorities, by `module.event`. At one instant, the highest goes first."""
    modules: Modules | None = None
    """Modules to add or remove."""
    parameters: dict[str, Any] | None = None
    """Values and changes, by `module.parameter`."""
    openmpp_parameters: Text | None = None
    """A folder of OpenM++ or Modgen parameter files, or one .dat file."""
    tables: dict[str, Any] | None = None
    """Tables to add, by name. `null` removes one."""
    targets: dict[str, Any] | None = None
    """Figures to validate and calibrate against, by name. `null` removes one."""
    starting_population: dict[str, Any] | None = None
    """Weighted microdata to start from, instead of starting at birth."""
    track: Annotated[
        TrackKeys | None,
        BeforeValidator(_as_track, json_schema_input_type=int | list[int] | TrackKeys | None),
    ] = None
    """Whose lives to write to trajectories.parquet: how many, a list of numbers, or a filter."""
    display: DisplayKeys | None = None
    """Labels, headline figures, charts and bands."""
    individuals: dict[str, Any] | None = None
    """What `compare` sets side by side for each person."""
    cost_effectiveness: dict[str, Any] | None = None
    """Which cells of the tables are costs, and which are effects."""


class Defaults(Section):
    """A module's file. Names in it are without the module's."""

    parameters: dict[str, Any] = {}
    targets: dict[str, Any] = {}


def keys_of(section: type[Section]) -> list[str]:
    return [field.alias or name for name, field in section.model_fields.items()]


def written(section: Section) -> dict[str, Any]:
    """The section as a scenario would give it."""
    return section.model_dump(exclude_defaults=True, by_alias=True)
