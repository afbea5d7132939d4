"""The keys of a scenario file, as pydantic classes.

`ScenarioFile` is the top level. The docstrings of the classes and their keys become the JSON
Schema, which a user's editor shows one key at a time. Each must make sense alone. Editors keep the
line breaks, so start a new line only between sentences.
"""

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
"""A calendar time: a number of years such as 2021.5, or a date such as 2021-07-01."""


def _not_zero(value: float) -> float:
    if not value:
        raise ValueError("Input should be other than zero")
    return value


class Range(Section):
    """Evenly spaced cuts between bands, as in `{from: 0, to: 100, step: 5}`."""

    first: Finite = Field(alias="from")
    """The first cut of the range."""
    to: Finite
    """The end of the range. It is the last cut if the steps land on it."""
    step: Annotated[Finite, Field(gt=0)] = 1
    """The distance from each cut of the range to the next."""

    def cuts(self, most: int) -> list[float]:
        """The range as a list. It is empty if the range falls, or has `most` steps or more."""
        count = (self.to - self.first) / self.step
        steps = range(int(count + 1e-9) + 1 if 0 <= count < most else 0)
        return [round(self.first + each * self.step, 12) for each in steps]


def _spelt_out(value: Any) -> Any:
    """A range such as `{from: 0, to: 2}` as the list `[0, 1, 2]`, also in a mapping by axis."""
    if not isinstance(value, dict):
        return value
    if "from" not in value or isinstance(value["from"], list | dict):
        return {name: _spelt_out(each) for name, each in value.items()}
    if not (breaks := Range.model_validate(value).cuts(_MOST_BREAKS)):
        raise ValueError(f"Input should rise, and have under {_MOST_BREAKS:,} breaks")
    return breaks


_Breaks = list[float] | dict[str, list[float]] | None
_BreaksOrRanges = list[float] | Range | dict[str, list[float] | Range] | None


class Values(CellOptions):
    """Values by some dimensions, written in the scenario or read from a file."""

    value: Any = None
    """The values, written in the scenario instead of in a `file`.

    Give one value for every cell, or lists or mappings nested in the order of the dimensions.
    """
    breaks: Annotated[
        _Breaks, BeforeValidator(_spelt_out, json_schema_input_type=_BreaksOrRanges)
    ] = None
    """The start of each band, for values that are listed without labels.

    The last band is open.
    Give a list such as `[0, 15, 65]`, or a range such as `{from: 0, to: 100, step: 5}`.
    For several axes, give one for each, as in `{age: [0, 65], year: [2000, 2020]}`.
    """
    dimensions: Texts = []
    """The order of the dimensions in an OpenM++ or Modgen file, as in `[age, sex]`.

    The last dimension varies fastest.
    """


class SetKeys(Values):
    """A parameter's values once for each numbered `set`, as from a bootstrap."""

    kind: Kind | None = None
    """What a hazard's values are in these sets.

    By default, the parameter's own `kind`.
    `rate` is a yearly rate, and `probability` is a yearly probability.
    `band_probability` is the probability over a whole band, like a life table's qx.
    """


def _as_file(value: Any) -> Any:
    return {"file": value} if isinstance(value, str) else value


TwoNumbers = Annotated[list[Finite], Field(min_length=2, max_length=2)]


class Uncertainty(Section):
    """The uncertainty of a parameter's `scale`, or else of its `shift`, or else of its values.

    Give just one of `sd`, `cv`, `interval`, `covariance` and `sets`.
    """

    distribution: Literal["normal", "lognormal", "gamma", "beta", "uniform", "triangular"] = (
        "normal"
    )
    """The distribution from which the uncertain number is drawn.

    `uniform` and `triangular` need an `interval`.
    """
    sd: Annotated[Finite, Field(ge=0)] | None = None
    """The standard deviation of the uncertain number. The number as given is the mean."""
    cv: Annotated[Finite, Field(ge=0)] | None = None
    """The coefficient of variation: the standard deviation as a share of the uncertain number."""
    interval: TwoNumbers | None = None
    """The 95% interval of the uncertain number, as in `[0.6, 0.8]`.

    For a uniform or triangular distribution, give the two ends of its range.
    """
    covariance: Text | None = None
    """A file with the covariance matrix of the parameter's values.

    With `distribution: lognormal`, the matrix is of their logarithms.
    """
    sets: Annotated[
        SetKeys | None, BeforeValidator(_as_file, json_schema_input_type=SetKeys | str)
    ] = None
    """A file of alternative values for the parameter, as from a bootstrap.

    A further column, `set`, numbers the alternatives.
    Give the file's path, or a mapping with `file` and the keys that say how to read it.
    """


class Setting(Values):
    """A parameter's values, or a change to the values that it has so far."""

    kind: Kind | None = None
    """What a hazard's values are.

    `rate` is a yearly rate, and `probability` is a yearly probability.
    `band_probability` is the probability over a whole band, like a life table's qx.
    """
    scale: Finite | None = None
    """The number that the parameter's values are multiplied by.

    For a hazard, the rates are multiplied, and not the probabilities.
    """
    shift: Finite | None = None
    """The number that is added to the parameter's values, after any `scale`.

    For a hazard, the number is added to the yearly rates.
    """
    where: dict[str, Texts] = {}
    """The cells of the parameter to change, as in `{sex: male, age: 65+}`. By default, all."""
    since: Time | None = Field(None, alias="from")
    """The calendar time at which this change to the parameter starts, such as 2030."""
    until: Time | None = None
    """The calendar time at which this change to the parameter ends, such as 2035."""
    phase_in: Annotated[Whole, Field(ge=1, le=200)] | None = None
    """The number of equal yearly steps in which the change is made. The first comes at `from`."""
    before: Rule | dict[str, Rule] | None = None
    """The parameter's rule below the first band of its data, such as at younger ages.

    `error` stops the run, `hold` keeps the nearest value, and `zero` gives 0.
    Give one rule, or one for each axis, as in `{year: hold}`.
    The default is the module's rule.
    """
    after: Rule | dict[str, Rule] | None = None
    """The parameter's rule beyond the last band of its data, such as in later years.

    `error` stops the run, `hold` keeps the nearest value, and `zero` gives 0.
    Give one rule, or one for each axis, as in `{year: hold}`.
    The default is the module's rule.
    """
    source: Text | None = None
    """Where the parameter's values come from, such as a citation. The report shows it."""
    basis: Basis | None = None
    """Whether the parameter's values are observed, calibrated or assumed. The report shows it."""
    uncertainty: Uncertainty | None = None
    """The uncertainty of the parameter's `scale`, or else of its `shift`, or else of its values.

    Only `eventsim uncertainty` and `eventsim sensitivity` vary the parameter by it.
    """


class TotalKeys(Section):
    """A weighted total over the simulated people, such as years lived or a count of events."""

    of: Texts
    """What the total counts.

    `exposure` is years lived, and `entries` is entries into the table's cell.
    `headcount` is the people present at a `date`, at an `age`, or `yearly`.
    `entry` and `exit` are people as they enter and leave the simulation.
    An event such as `mortality.death`, or a list of events, counts each occurrence.
    """
    value: str | None = None
    """The state to add up, such as `income`. Without it, the total is a count, or years lived."""
    where: dict[str, Texts] = {}
    """A filter on the people whom this total counts, as in `{sex: female, age: 15-49}`."""
    after: bool = False
    """Whether a total of events reads `value` and `where` after the event, and not just before."""
    date: Time | None = None
    """The calendar time at which a headcount is taken, such as 2040 or 2040-07-01."""
    age: Finite | None = None
    """The exact age at which a headcount is taken."""
    yearly: Annotated[Finite, Field(ge=0, lt=1)] | None = None
    """The point in every year at which a headcount is taken: 0 is 1 January, and 0.5 is 1 July."""
    discount: Finite | None = None
    """The continuous yearly rate at which the total is discounted, such as 0.015."""
    discount_to: Literal["entry", "birth"] | Time = "entry"
    """The time to which amounts are discounted: the person's `entry` or `birth`, or a date."""


def _as_total(value: Any) -> Any:
    if isinstance(value, int | float):
        raise ValueError("Input should be a total such as `exposure` (for a number, use `times`)")
    return {"of": value} if isinstance(value, str | list) else value


_Total = Annotated[
    TotalKeys | None, BeforeValidator(_as_total, json_schema_input_type=TotalKeys | str)
]


class MeasureKeys(TotalKeys):
    """A measure of a table: a total, a ratio of two totals, or a statistic such as a mean."""

    per: _Total = None
    """The total that the measure is divided by, such as `exposure` for a rate per year lived."""
    times: Finite = 1
    """The number that the measure is multiplied by, such as 1000 for a rate per 1,000."""
    statistic: Literal["sum", "mean", "median", "gini"] = "sum"
    """The statistic of the state in `value`: its sum, mean, median or Gini coefficient."""
    quantile: Annotated[Finite, Field(gt=0, lt=1)] | None = None
    """The quantile of the state in `value` to work out, such as 0.9, instead of a `statistic`."""


class QuantileKeys(Section):
    """Groups of equal size, such as income fifths, whose cuts are found from the simulation."""

    quantiles: Annotated[Whole, Field(ge=2, le=1000)]
    """The number of groups of equal size, such as 5 for fifths."""
    of: _Total = None
    """The total that is divided equally among a table's groups, such as `exit` for whole lives.

    By default, each group has the same number of years lived.
    """


def _start_of_band(value: Any) -> Any:
    band = band_of(value) if isinstance(value, str) else None
    return band.low if band and band.low > -math.inf else value


Cut = Annotated[Finite, BeforeValidator(_start_of_band, json_schema_input_type=float | str)]
Cuts = dict[str, list[Cut] | Range | QuantileKeys | None]


def _as_mapping(value: Any) -> Any:
    """A `by` such as `[sex, {age: [0, 65]}]` as the mapping `{sex: null, age: [0, 65]}`."""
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
    """A table of results that is built during the run."""

    by: Groups = {}
    """The table's dimensions: states, `age` and `year`, as in `[sex, {age: [0, 15, 65]}]`.

    A state that is a number needs cuts: a list, a range, or `{quantiles: 5}`.
    `age` alone is single years of age, and `year` alone runs from `start` to `end`.
    """
    margins: Texts = []
    """The dimensions of the table that also get a total over their levels, labelled `all`."""
    where: dict[str, Texts] = {}
    """A filter on the people whom the table counts, as in `{sex: female, age: 15-49}`."""
    everyone: bool = False
    """Whether the table counts relatives too, and not only each case's dominant (main) person."""
    weighted: bool = True
    """Whether the table counts each person for their weight. With `false`, each counts for one."""
    measures: Measures
    """The figures in each cell of the table, by name, as in `{years_lived: exposure}`."""
    doc: Text = ""
    """A description of the table, which the report shows under its title."""


class Totals(Values):
    """Known numbers of people, which a starting population's weights are adjusted to meet."""

    by: Annotated[Texts, Field(min_length=1)]
    """The states, or `age`, by which the known totals are broken down, as in `[sex, age]`."""


class PopulationKeys(FileOptions):
    """A file of people to start from, with a row for each and columns named after states."""

    file: Text
    """The file of people: a row for each, with `age` or `born`, and columns named after states.

    The path is relative to the scenario.
    """
    weight: Text | None = None
    """The name of the column of weights, which say how many people each row stands for.

    A column called `weight` or `wgt` is found without this key.
    """
    exact_age: bool = False
    """Whether whole ages in the file are exact.

    By default, people are spread evenly over their year of age.
    """
    missing: Literal["error", "model"] = "error"
    """What to do when a person's cell for a state is empty.

    `error` refuses the file, and `model` lets the model give the state its starting value.
    """
    rake: Annotated[
        list[Totals], BeforeValidator(as_list, json_schema_input_type=Totals | list[Totals])
    ] = []
    """The known totals to which the weights are adjusted, by raking.

    Give one set of totals or a list of sets, each with `by`, and with `value` or `file`.
    """


class TargetKeys(CellOptions):
    """A target: known figures for a table's measure, for `eventsim validate` and `calibrate`."""

    table: str
    """The name of the table that the target's figures are compared with."""
    measure: str
    """The name of the table's measure that the target's figures are compared with."""
    value: Finite | None = None
    """The target's figure, if it has just one. For several figures, give a `file` instead."""
    at: dict[str, Text] = {}
    """The level of each dimension that the target's figures do not vary by, as in `{sex: male}`.

    Give a level's label, or a number that its band holds: 2005 finds 2000-2019.
    `*` applies the target to each of a dimension's levels.
    A dimension that is neither named nor in the file is at its total, `all`, or its only level.
    """
    tolerance: (
        Annotated[Finite, Field(ge=0)] | Annotated[str, Field(pattern=r"^\d+(\.\d+)?%$")] | None
    ) = None
    """How far a simulated cell may be from the target's figure, besides two standard errors.

    Give a number in the measure's unit, or a percentage of the figure, such as `2%`.
    """
    role: Literal["calibration", "held_out"] = "held_out"
    """Whether the target's figures helped to set parameters (`calibration`) or not (`held_out`).

    A target with `aligns` or `fits` is never held out.
    """
    source: Text = ""
    """Where the target's figures come from, such as a citation."""
    aligns: str | None = None
    """The parameter that `eventsim calibrate` scales, cell by cell, to meet this target."""
    link: Literal["log", "logit"] = "log"
    """How the parameter in `aligns` acts: it scales the measure (`log`), or its odds (`logit`)."""
    elasticity: Annotated[Finite, AfterValidator(_not_zero)] = 1
    """The rough elasticity of the target's measure to the parameter in `aligns`.

    Make it negative if the measure falls as the parameter rises.
    It sets the size and direction of the steps of alignment, and not where they end.
    """
    fits: Texts = []
    """The parameters that `eventsim calibrate` fits to this target by least squares.

    Write `mortality.rate`, or `mortality.rate by sex` to fit a factor for each level.
    """


Natural = Annotated[Whole, Field(ge=0)]
_Moment = str | dict[str, Texts]
Moments = Annotated[
    list[_Moment], BeforeValidator(as_list, json_schema_input_type=_Moment | list[_Moment])
]


class TrackKeys(Section):
    """The cases whose life histories are kept with the run, and which of their states are kept."""

    cases: Natural | None = None
    """The number of cases to track: the first that pass any filter in `where` and `never`.

    The default is 20, or none if only `numbers` chooses the cases.
    """
    numbers: Annotated[
        list[Natural], BeforeValidator(as_list, json_schema_input_type=int | list[int])
    ] = []
    """The numbers of particular cases to track, counting from 0, as in `[3, 41]`."""
    where: Moments = []
    """The moments that a life must have, in this order, for its case to be tracked.

    A moment is comparisons that all hold at once, as in `legal = widowed, age < 50`.
    """
    never: Moments = []
    """The moments that a life must not have if its case is to be tracked.

    A moment is comparisons that all hold at once, as in `event = mortality.death, age < 50`.
    """
    search: Annotated[Whole, Field(ge=1)] = 100_000
    """The most cases to search for lives that pass the filter in `where` and `never`."""
    states: Texts | None = None
    """The states to keep for tracked cases. By default, all. Events and links are always kept."""


def _as_track(value: Any) -> Any:
    if isinstance(value, dict):
        return value
    return {"numbers": value} if isinstance(value, list) else {"cases": value or 0}


class Labels(Section):
    """The labels that the report and the biography browser show in one language.

    A full name, such as the level `legal.widowed`, takes precedence over a bare one.
    """

    states: dict[Text, Text] = {}
    """The labels to show for states and for the dimensions of tables, by name."""
    levels: dict[Text, Text] = {}
    """The labels to show for levels, by `level` or `state.level`, as in `legal.widowed`."""
    linked_from: dict[Text, Text] = {}
    """The label to show for the people who have a link to this person, by the link's name.

    With `mother: Child`, someone whose `mother` is this person is shown as a child.
    """
    events: dict[Text, Text] = {}
    """The labels to show for events, by name, such as `mortality.death`."""
    modules: dict[Text, Text] = {}
    """The labels to show for modules, by name."""
    tables: dict[Text, Text] = {}
    """The titles to show for tables, by name."""
    notes: dict[Text, Text] = {}
    """The text to show under a table's title instead of its `doc`, by the table's name."""
    measures: dict[Text, Text] = {}
    """The labels to show for the measures of tables, by `measure` or `table.measure`."""
    headlines: dict[Text, Text] = {}
    """The labels to show for headline figures, by their names under `headlines`."""
    targets: dict[Text, Text] = {}
    """The labels to show for targets, by name."""
    scenarios: dict[Text, Text] = {}
    """The text to show for a scenario's description, by that description's own text."""


class HeadlineKeys(Section):
    """A headline figure: one cell of a table, shown at the top of the report."""

    table: str
    """The name of the table that holds the headline figure."""
    measure: str
    """The name of the table's measure that is the headline figure."""
    at: dict[str, Text] = {}
    """The level of each of the table's dimensions for the headline figure, as in `{age: 65}`.

    Give a level's label, or a number that its band holds: 2005 finds 2000-2019.
    A dimension that is not named is at its total, `all`, or at its only level.
    """


class ChartKeys(Section):
    """How the report first draws a table's chart."""

    kind: Literal["lines", "bars", "pyramid", "surface", "shares"] | None = None
    """The kind of chart. By default, the report chooses one that suits the table."""
    measure: str | None = None
    """The name of the table's measure that the chart first shows."""
    along: str | None = None
    """The dimension of the table that runs along the chart's axis, such as `age`."""
    series: str | None = None
    """The dimension that has a colour for each of its levels in the chart, such as `sex`.

    The word `measure` gives a colour to each of the table's measures.
    """
    at: dict[str, Text] = {}
    """The level that the chart first shows of each dimension besides `along` and `series`.

    Give a level's label, or a number that its band holds: 2005 finds 2000-2019.
    A dimension that is not named is at its total, `all`, or at its only level.
    """


class DisplayKeys(Section):
    """How the report and the biography browser show a model."""

    labels: dict[Literal["en", "fr"], Labels] = {}
    """The labels to show instead of the model's own names, in English (`en`) and French (`fr`)."""
    headlines: dict[str, HeadlineKeys | None] = {}
    """The figures at the top of the report, each a cell of a table, by name. `null` removes one."""
    charts: dict[str, ChartKeys | None] = {}
    """The tables whose charts come first in the report, and how each is drawn, by table name.

    `null` puts a table back among the rest.
    """
    at: dict[str, Text] = {}
    """The level at which every chart that has a dimension starts, as in `{year: 2025}`.

    Give a level's label, or a number that its band holds: 2005 finds 2000-2019.
    """
    percentages: Texts | None = None
    """The fractions to show as percentages, each named by table, measure or `table.measure`."""
    bands: Texts | None = None
    """The states and events that the biography browser first shows, each as a band along a life.

    `all-events` is one band with a mark for every event that is not `routine`.
    """
    relatives: Texts | None = None
    """The links, such as `partner`, whose people the biography browser shows beneath a person.

    By default, it shows those of every link.
    """
    relative_bands: Texts | None = None
    """The states and events that the biography browser first shows for each relative."""
    routine: Texts | None = None
    """The routine events, which the biography browser leaves out of its `all-events` band.

    The life story leaves them out too, unless they begin something in `bands`.
    """


class Modules(Section):
    """The modules to add to the model, and the modules to remove from it."""

    add: Annotated[list[Any], BeforeValidator(as_list, json_schema_input_type=str | list[str])] = []
    """The modules to add: `file.py:Class`, `package.module:Class` or an installed module's name.

    `file.py` alone adds every module that the file defines.
    """
    remove: Texts = []
    """The names of the modules to remove from the model."""


class Settings(Section):
    """The top-level keys that hold one value. A scenario inherits each that it does not give."""

    description: Text = ""
    """A description of the scenario, which the report shows as its title."""
    cases: Annotated[Whole, Field(ge=1, le=10**12)] = 100_000
    """The number of cases to simulate. A case is one dominant (main) person and any relatives."""
    seed: Annotated[Whole, Field(ge=0, lt=2**63)] = 1
    """The seed of the random numbers. Runs with the same seed give each person the same luck."""
    start: Time = 0.0
    """The calendar time at which the simulation starts, such as 2021.5 or 2021-07-01.

    Each case's dominant (main) person is born then, unless a module says otherwise.
    With a `starting_population`, it is the time at which people have the file's ages.
    """
    end: Time | None = None
    """The calendar time at which everyone leaves the simulation.

    By default, there is no end.
    Events at that very time still happen.
    """
    max_age: Annotated[Finite, Field(gt=0)] = 1000.0
    """The age at which anyone who is still alive leaves the simulation."""
    case_ends_with: Literal["everyone", "dominant"] = "everyone"
    """Whose leaving ends a case.

    With `everyone`, relatives are simulated on after the dominant (main) person has left.
    With `dominant`, the case ends when that person leaves.
    """
    population: Annotated[Finite, Field(gt=0)] | None = None
    """The number of people that the tables are scaled to.

    After scaling, the starting weights of the cases add up to this number.
    """
    cases_stand_for: Annotated[Finite, Field(gt=0)] | str | None = None
    """The number of people that all the cases would stand for if every weight were 1.

    Give a number, or the name of a parameter that holds one.
    Unlike `population`, this scales the tables without regard to the sum of the weights.
    """
    entrants: bool = False
    """Whether every second case is kept for a person who enters after the start.

    The model must start those people itself, and its weights then set the scale of the tables.
    """
    aged_to: Whole | None = None
    """The year to which the starting population is aged statically, by changing only its weights.

    The weights are raked to that year's rows in each file of totals under `rake`.
    """


def _is_readable(version: int) -> int:
    if version > FORMAT_VERSION:
        raise ValueError("Input was written by a later eventsim. Upgrade to open it")
    return version


class ScenarioFile(Settings):
    """An eventsim scenario."""

    eventsim_format: Annotated[Whole, Field(ge=1), AfterValidator(_is_readable)] = 1
    """The version of the scenario format that the file is written in. The default is 1."""
    extends: Text | None = None
    """The scenario to build on: a bundled scenario's name, or the path of a file or run folder.

    This scenario then needs to say only what differs.
    """
    model: str | None = None
    """The model to start afresh from: an installed model's name, or `file.py:MODEL`."""
    structure: dict[str, Any] | None = None
    """The description from which a model such as `multistate` builds its modules.

    It goes with `model`, in the same file.
    """
    priorities: dict[str, Whole] | None = None
    """The priorities of events, by `module.event`.

    Of events at the same instant, the one with the highest priority happens first.
    """
    modules: Modules | None = None
    """The modules to `add` to the model, and the modules to `remove` from it."""
    parameters: dict[str, Any] | None = None
    """The values of parameters, or changes to them, by `module.parameter`."""
    openmpp_parameters: Text | None = None
    """A folder of OpenM++ or Modgen parameter files, or one .dat file, to take values from."""
    tables: dict[str, Any] | None = None
    """The tables of results to add, by name. `null` removes a table."""
    targets: dict[str, Any] | None = None
    """The known figures to validate and calibrate against, by name. `null` removes a target."""
    starting_population: dict[str, Any] | None = None
    """A file of weighted people (microdata) to start the cases from, instead of from birth."""
    track: Annotated[
        TrackKeys | None,
        BeforeValidator(_as_track, json_schema_input_type=int | list[int] | TrackKeys | None),
    ] = None
    """The cases whose life histories are written to trajectories.parquet.

    Give how many cases, a list of case numbers, or a mapping with a filter.
    0 tracks none.
    """
    display: DisplayKeys | None = None
    """The labels, headline figures and layout of the report and the biography browser."""
    individuals: dict[str, Any] | None = None
    """The outcomes that `eventsim compare` compares for each person, to find winners and losers."""
    cost_effectiveness: dict[str, Any] | None = None
    """The cells of the tables that are costs and effects, for a cost-effectiveness analysis."""


class Defaults(Section):
    """A module's YAML file of defaults. Names in it leave out the `module.` prefix."""

    parameters: dict[str, Any] = {}
    """The default values of the module's parameters, by name."""
    targets: dict[str, Any] = {}
    """The targets that come with the module, by name."""


def keys_of(section: type[Section]) -> list[str]:
    """The keys of a section as a scenario spells them, such as `from` for the field `since`."""
    return [field.alias or name for name, field in section.model_fields.items()]


def written(section: Section) -> dict[str, Any]:
    """A section as plain data, as a scenario would write it: without keys at their defaults."""
    return section.model_dump(exclude_defaults=True, by_alias=True)
