"""The commands that take many runs."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..errors import InputError
from .options import (
    CasesOption,
    EngineName,
    EngineOption,
    ForceOption,
    SchedulerOption,
    SeedOption,
    SetOption,
    ThreadsOption,
    changes_of,
    texts_of,
)

if TYPE_CHECKING:
    from ..comparison.arms import Request
    from ..studies.study import Study

OutOption = Annotated[Path, typer.Option(help="A folder for the tables and the report.")]
ScenariosArgument = Annotated[
    list[str],
    typer.Argument(metavar="SCENARIO [OTHER]...", help="Others are set against the first."),
]
TablesOption = Annotated[list[str] | None, typer.Option(help="Write only this table. Repeatable.")]
OutcomesOption = Annotated[
    list[str] | None,
    typer.Option(help='A cell for the summary, as in "table.measure, year=2040". Repeatable.'),
]
NamesOption = Annotated[
    list[str] | None, typer.Option(help="What to call each scenario in turn. Repeatable.")
]
ParametersOption = Annotated[
    list[str] | None, typer.Option(help="Vary only this parameter's uncertainty. Repeatable.")
]


def _column(what: str) -> Any:
    return typer.Option(metavar="COLUMN", help=what)


def fit(
    file: Annotated[
        Path, typer.Argument(help="Event histories, or a YAML file that describes them.")
    ],
    out: Annotated[Path, typer.Option(help="A folder for the scenario, its files and a report.")],
    person: Annotated[
        str | None, typer.Option("--id", metavar="COLUMN", help="The person.")
    ] = None,
    start: Annotated[str | None, _column("When a row starts. By default at 0.")] = None,
    stop: Annotated[str | None, _column("When it ends.")] = None,
    state: Annotated[str | None, _column("The state during it, or at a visit.")] = None,
    to: Annotated[str | None, _column("The event or state that ends it.")] = None,
    status: Annotated[str | None, _column("0 if it is censored.")] = None,
    visit: Annotated[str | None, _column("The time of a visit.")] = None,
    weight: Annotated[str | None, _column("Sampling weights.")] = None,
    covariate: Annotated[list[str] | None, _column("A covariate. Repeatable.")] = None,
    transition: Annotated[
        list[str] | None,
        typer.Option(help='One that is possible, as in "well -> ill". Repeatable.'),
    ] = None,
    model: Annotated[
        str | None,
        typer.Option(
            help="cox, piecewise, exponential, weibull, gompertz, lognormal or loglogistic."
        ),
    ] = None,
    clock: Annotated[str | None, typer.Option(help="time, age or duration.")] = None,
    unit: Annotated[str | None, typer.Option(help="years, months, weeks or days.")] = None,
    changes: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Any key. Repeatable.")
    ] = None,
    cases: Annotated[
        int | None, typer.Option(help="How many to simulate for the diagnostic.")
    ] = None,
    threads: ThreadsOption = None,
    engine: EngineOption = EngineName.COMPILED,
    force: ForceOption = False,
) -> None:
    """Fit hazards to a file of event histories, and write a scenario that simulates them."""
    from ..estimation.fit import fit as fit_hazards

    named = {"id": person, "start": start, "stop": stop, "state": state, "to": to, "status": status}
    named |= {"visit": visit, "weight": weight, "model": model, "clock": clock, "unit": unit}
    keys: dict[str, Any] = {key: texts_of([text])[0] for key, text in named.items() if text}
    listed = {"covariates": texts_of(covariate), "transitions": texts_of(transition)}
    keys |= {key: texts for key, texts in listed.items() if texts}
    for key, value, origin in changes_of(changes):
        name, _, inner = key.partition(".")
        if name in ("data", "file", "out", "cases", "threads", "engine", "force", "progress"):
            raise InputError(f"`{name}` cannot be given with {origin.split()[0]}.")
        earlier = keys[name] if isinstance(keys.get(name), dict) else {}
        keys[name] = earlier | {inner: value} if inner else value
    options: dict[str, Any] = {"cases": cases, "threads": threads, "engine": engine.value}
    print(fit_hazards(file, out=out, force=force, progress=True, **options, **keys))
    print(f"Next: eventsim run {out / 'scenario.yaml'}")


def _request(
    out: OutOption,
    cases: CasesOption = None,
    seed: SeedOption = None,
    changes: SetOption = None,
    table: TablesOption = None,
    outcome: OutcomesOption = None,
    name: NamesOption = None,
    threads: ThreadsOption = None,
    scheduler: SchedulerOption = None,
    engine: EngineOption = EngineName.COMPILED,
    force: ForceOption = False,
) -> Request:
    """What the options that all studies of scenarios share ask for."""
    from ..comparison.arms import Request
    from ..execution.workers import Computer

    computer = Computer(engine.value, threads, scheduler)
    all_changes = changes_of(changes, cases=cases, seed=seed)
    names, tables, outcomes = texts_of(name), texts_of(table), texts_of(outcome)
    return Request(all_changes, out, names, tables, outcomes, computer, force, progress=True)


def _study_command(without: str = "") -> Callable[[Callable[..., Study]], Callable[..., None]]:
    """Make a command of a function that takes a `Request` first, and gives a study to print.

    The command has the function's other options, and those of `_request` but for `without`.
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


def _over(options: list[str] | None) -> dict[str, list[Any]]:
    listed = [each.replace("=", "=[", 1) + "]" if "=" in each else each for each in options or []]
    found = changes_of(listed, flag="--over")
    if len({key for key, *_ in found}) < len(found):
        raise InputError("--over is given one key twice.")
    return {key: values for key, values, _ in found}


@_study_command()
def compare(
    request: Request,
    scenarios: Annotated[
        list[str], typer.Argument(metavar="BASE OTHER...", help="Scenarios, or finished runs.")
    ],
) -> Study:
    """Run the same people under each scenario: differences, winners and cost-effectiveness."""
    from ..comparison.compare import Comparison

    return Comparison(scenarios, request).study()


@_study_command()
def uncertainty(
    request: Request,
    scenarios: ScenariosArgument,
    sets: Annotated[
        int | None, typer.Option(help="Sets of parameters. By default 100, or all in a file.")
    ] = None,
    runs: Annotated[int, typer.Option(help="Runs of each, with different seeds.")] = 2,
    samples: Annotated[
        int | None,
        typer.Option(help="Resamples of a starting population in each set: 2, or 0 for none."),
    ] = None,
    parameter: ParametersOption = None,
    cases: Annotated[
        int | None, typer.Option(help="In each run. By default at most 25,000.")
    ] = None,
) -> Study:
    """Draw sets of parameters: percentiles, the variance by cause, and acceptability curves."""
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
            metavar="KEY=LOW,HIGH", help="Vary this, and not the uncertainties. Repeatable."
        ),
    ] = None,
    parameter: ParametersOption = None,
) -> Study:
    """Move one thing at a time to its low and high ends, and draw a tornado chart."""
    from ..uncertainty.sensitivity import OneWay

    return OneWay(scenarios, request, _over(over), texts_of(parameter)).study()


@_study_command()
def grid(
    request: Request,
    scenarios: ScenariosArgument,
    over: Annotated[
        list[str], typer.Option(metavar="KEY=VALUE,...", help="A key as in --set. Repeatable.")
    ],
) -> Study:
    """Run the same people at every combination of some values."""
    from ..uncertainty.grid import GridStudy

    return GridStudy(scenarios, request, _over(over)).study()
