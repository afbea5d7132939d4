"""The commands that write a study: fit, compare, uncertainty, sensitivity and grid."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..errors import InputError
from . import options
from .options import EngineName, parsed_changes, texts_of

if TYPE_CHECKING:
    from ..comparison.arms import Request
    from ..studies.study import Study

OutOption = Annotated[Path, typer.Option(help="The folder for the study's tables and report.")]
ScenariosArgument = Annotated[
    list[str],
    typer.Argument(metavar="SCENARIO [OTHER]...", help="The base scenario, then any to compare."),
]
TablesOption = Annotated[list[str] | None, typer.Option(help="A table to write. Repeatable.")]
OutcomesOption = Annotated[
    list[str] | None,
    typer.Option(help='A cell to summarise, as in "table.measure, year=2040". Repeatable.'),
]
NamesOption = Annotated[
    list[str] | None, typer.Option(help="A name for a scenario. Give one for each, in order.")
]
ParametersOption = Annotated[
    list[str] | None, typer.Option(help="Vary only this uncertain parameter. Repeatable.")
]


def _column(what: str) -> Any:
    return typer.Option(metavar="COLUMN", help=what)


def fit(
    file: Annotated[
        Path, typer.Argument(help="A file of event histories, or a YAML file that describes one.")
    ],
    out: Annotated[Path, typer.Option(help="The folder for the fitted scenario and report.")],
    person: Annotated[
        str | None, typer.Option("--id", metavar="COLUMN", help="The column of people's ids.")
    ] = None,
    start: Annotated[str | None, _column("The column of each row's start time.")] = None,
    stop: Annotated[str | None, _column("The column of each row's end time.")] = None,
    state: Annotated[str | None, _column("The column of each row's state.")] = None,
    to: Annotated[str | None, _column("The column of the state each row ends in.")] = None,
    status: Annotated[str | None, _column("The column that is 0 where a row is censored.")] = None,
    visit: Annotated[str | None, _column("The column of each visit's time.")] = None,
    weight: Annotated[str | None, _column("The column of sampling weights.")] = None,
    covariate: Annotated[list[str] | None, _column("A covariate's column. Repeatable.")] = None,
    transition: Annotated[
        list[str] | None,
        typer.Option(help='A possible transition, as in "well -> ill". Repeatable.'),
    ] = None,
    model: Annotated[
        str | None,
        typer.Option(
            help="Hazard: cox, piecewise, exponential, weibull, gompertz, lognormal or loglogistic."
        ),
    ] = None,
    clock: Annotated[str | None, typer.Option(help="The clock: time, age or duration.")] = None,
    unit: Annotated[str | None, typer.Option(help="Times in years, months, weeks or days.")] = None,
    changes: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="Any fit key. Repeatable."),
    ] = None,
    cases: Annotated[
        int | None, typer.Option(help="How many cases to simulate to check the fit.")
    ] = None,
    threads: options.Threads = None,
    engine: options.Engine = EngineName.COMPILED,
    force: options.Force = False,
) -> None:
    """Fit hazards to a file of event histories, and write a scenario that simulates them."""
    from ..estimation.fit import fit as fit_hazards

    named = {"id": person, "start": start, "stop": stop, "state": state, "to": to, "status": status}
    named |= {"visit": visit, "weight": weight, "model": model, "clock": clock, "unit": unit}
    keys: dict[str, Any] = {key: texts_of([text])[0] for key, text in named.items() if text}
    listed = {"covariates": texts_of(covariate), "transitions": texts_of(transition)}
    keys |= {key: texts for key, texts in listed.items() if texts}
    for key, value, origin in parsed_changes(changes):
        name, _, inner = key.partition(".")
        if name in ("data", "file", "out", "cases", "threads", "engine", "force", "progress"):
            raise InputError(f"`{name}` cannot be given with {origin.split()[0]}.")
        earlier = keys[name] if isinstance(keys.get(name), dict) else {}
        keys[name] = earlier | {inner: value} if inner else value
    given: dict[str, Any] = {"cases": cases, "threads": threads, "engine": engine.value}
    print(fit_hazards(file, out=out, force=force, progress=True, **given, **keys))
    print(f"Next: eventsim run {out / 'scenario.yaml'}")


def _request(
    out: OutOption,
    cases: options.Cases = None,
    seed: options.Seed = None,
    changes: options.Set = None,
    table: TablesOption = None,
    outcome: OutcomesOption = None,
    name: NamesOption = None,
    threads: options.Threads = None,
    scheduler: options.Scheduler = None,
    engine: options.Engine = EngineName.COMPILED,
    force: options.Force = False,
) -> Request:
    """The `Request` made by the options that compare, uncertainty, sensitivity and grid share."""
    from ..comparison.arms import Request
    from ..execution.workers import Computer

    computer = Computer(engine.value, threads, scheduler)
    all_changes = parsed_changes(changes, cases=cases, seed=seed)
    names, tables, outcomes = texts_of(name), texts_of(table), texts_of(outcome)
    return Request(all_changes, out, names, tables, outcomes, computer, force, progress=True)


def _study_command(without: str = "") -> Callable[[Callable[..., Study]], Callable[..., None]]:
    """A decorator that makes a command of a function from a `Request` to a `Study`.

    The command prints the study. Its options are the function's other arguments and those of
    `_request`, except the one named `without`.
    """

    def options_of(function: Callable[..., object]) -> dict[str, inspect.Parameter]:
        found = inspect.signature(function, eval_str=True, locals={"Request": None, "Study": None})
        return {n: e.replace(kind=e.KEYWORD_ONLY) for n, e in found.parameters.items()}

    def decorate(function: Callable[..., Study]) -> Callable[..., None]:
        shared, own = options_of(_request), options_of(function)
        shared.pop(without, None)
        del own["request"]

        def command(**given: Any) -> None:
            with _request(**{name: given[name] for name in shared}) as request:
                print(function(request, **{name: given[name] for name in own}))

        command.__name__, command.__doc__ = function.__name__, function.__doc__
        listed = {"scenarios": own["scenarios"], "out": shared["out"]} | own | shared | own
        vars(command)["__signature__"] = inspect.Signature(list(listed.values()))
        return command

    return decorate


def _over(given: list[str] | None) -> dict[str, list[Any]]:
    """The list of values for each key, from the options --over KEY=VALUE,VALUE."""
    listed = [each.replace("=", "=[", 1) + "]" if "=" in each else each for each in given or []]
    found = parsed_changes(listed, flag="--over")
    if len({key for key, *_ in found}) < len(found):
        raise InputError("--over is given one key twice.")
    return {key: values for key, values, _ in found}


@_study_command()
def compare(
    request: Request,
    scenarios: Annotated[
        list[str], typer.Argument(metavar="BASE OTHER...", help="Scenarios or runs, base first.")
    ],
) -> Study:
    """Compare scenarios on the same people: differences, winners and cost-effectiveness."""
    from ..comparison.compare import Comparison

    return Comparison(scenarios, request).study()


@_study_command()
def uncertainty(
    request: Request,
    scenarios: ScenariosArgument,
    sets: Annotated[
        int | None, typer.Option(help="Parameter sets to draw. By default 100, or all in a file.")
    ] = None,
    runs: Annotated[int, typer.Option(help="Runs of each set, with different seeds.")] = 2,
    samples: Annotated[
        int | None,
        typer.Option(help="Resamples of a starting population per set. By default 2; 0 for none."),
    ] = None,
    parameter: ParametersOption = None,
    cases: Annotated[
        int | None, typer.Option(help="Cases in each run. By default, usually at most 25,000.")
    ] = None,
) -> Study:
    """Measure the uncertainty of results, by drawing many sets of parameters.

    The report gives percentiles, the variance by its cause, and any acceptability curves.
    """
    from ..uncertainty.design import Design
    from ..uncertainty.sampling import Sampling

    return Sampling(scenarios, request, Design(sets, runs, samples, texts_of(parameter))).study()


@_study_command(without="table")
def sensitivity(
    request: Request,
    scenarios: ScenariosArgument,
    over: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=LOW,HIGH", help="A key to vary instead of the uncertainties. Repeatable."
        ),
    ] = None,
    parameter: ParametersOption = None,
) -> Study:
    """Move one input at a time to its low and high values, and draw a tornado chart."""
    from ..uncertainty.sensitivity import OneWay

    return OneWay(scenarios, request, _over(over), texts_of(parameter)).study()


@_study_command()
def grid(
    request: Request,
    scenarios: ScenariosArgument,
    over: Annotated[
        list[str], typer.Option(metavar="KEY=VALUE,...", help="A key and its values. Repeatable.")
    ],
) -> Study:
    """Simulate the same people at every combination of the values given with --over."""
    from ..uncertainty.grid import GridStudy

    return GridStudy(scenarios, request, _over(over)).study()
