"""Everything that is public, as facts by name. `python tests/surface.py` pins any new ones."""

import enum
import importlib
import inspect
import json
import pkgutil
import typing
from collections import defaultdict
from pathlib import Path
from unittest import mock

import typer.main
import yaml

import eventsim
import eventsim.typing
import eventsim_models
from eventsim._internal import cli
from eventsim._internal.datafiles.file_options import Section
from eventsim._internal.estimation.fit_keys import FitKeys
from eventsim._internal.model import lookups, predictors
from eventsim._internal.model.events import Event
from eventsim._internal.model.plan.catalogue import Catalogue
from eventsim._internal.scenario import discovery, schema
from eventsim._internal.scenario.scenario import Scenario, load
from eventsim_models import canada

PINNED = Path(__file__).with_name("surface.json")
MEMBERS = {
    eventsim.Person: "sex weight born age time year alive dominant in_past case begin create "
    "recruit module trigger",
    eventsim.Entrant: "entrant",
    eventsim.Module: "name defaults",
    eventsim.Categories: "label from_labels",
    eventsim.Steps: "values edges",
    Event: "happens",
    lookups.Indexed: "on",
    lookups.Lottery: "draw",
    predictors.Predictor: "predictor coefficients along",
    predictors.LogitPredictor: "probability draw",
    predictors.CloglogPredictor: "probability draw hazard hazard_as_of",
    predictors.CountPredictor: "mean draw",
    predictors.MultinomialPredictor: "probability odds draw",
    eventsim.LifeCycle: "solve spread",
    eventsim.Solution: "points value choice saved spent survival chosen step propagate",
    eventsim.Results: "info folder trajectories profile spells panel plot",
    eventsim.Study: "info folder tables report",
    eventsim.Description: "modules states events parameters tables values module",
    eventsim.Calibration: "results estimates validation converged",
    eventsim.Validation: "summary cells",
    eventsim.Page: "html save",
    eventsim.EventsimError: "message place",
    eventsim.ConvergenceError: "residual",
}
RULES = {
    canada.Oas: "pension recovery",
    canada.Gis: "supplement",
    canada.Allowance: "is_eligible for_spouse for_survivor",
    canada.Cpp: "contribution credit enhanced_credit base_pension enhanced_pension adjustment",
    canada.CppDisability: "qualifies pension",
    canada.CppSurvivors: "qualifies entitlement pension death_benefit",
    canada.FederalTax: "amounts tax",
    canada.ProvincialTax: "tax",
    canada.TaxCredits: "sales_tax_credit child_tax_credit",
    canada.ChildBenefits: "universal tested",
    canada.ChildCare: "deduction",
    canada.Ei: "premium weeks benefit",
    canada.ParentalBenefits: "weeks benefit",
    canada.EmployerPlans: "defined_pension",
    canada.Rrsp: "new_room fund_payment",
}
# Only eventsim makes these, so their constructors are its own.
RETURNED = "Results Study Description Calibration Validation Page Solution Wait"


def arguments(function):
    """Each one's name, position and default. `!` marks one that is required."""
    given = inspect.signature(function).parameters.values()
    for position, each in enumerate(each for each in given if each.name != "self"):
        if each.kind is each.VAR_KEYWORD:
            hint = each.annotation if "Unpack" in str(each.annotation) else "None"
            namespace = vars(inspect.getmodule(function))
            keys = [
                key for e in typing.get_args(eval(hint, namespace)) for key in e.__annotations__
            ]
            yield from keys or ["**"]
        elif each.kind is each.VAR_POSITIONAL:
            yield f"{position}:*"
        else:
            yield each.name if each.kind is each.KEYWORD_ONLY else f"{position}:{each.name}"
            if each.default is each.empty:
                yield f"!{each.name}"
            elif isinstance(each.default, int | float | str):
                yield f"{each.name}={each.default}"


def call_of_an_enum(
    value,
    names=None,
    *,
    module=None,
    qualname=None,
    type=None,  # noqa: A002
    start=1,
    boundary=None,
):
    """The signature that Python 3.11 gives every enum. It is pinned, and later versions differ."""


def facts_of(value, constructed=True):
    if inspect.isclass(value) and issubclass(value, eventsim.Categories):
        return [f"{int(level)}:{level.name}" for level in value]
    if isinstance(value, enum.EnumType):
        return arguments(call_of_an_enum)
    if inspect.isclass(value) and constructed and inspect.isfunction(value.__init__):
        return arguments(value)
    return arguments(value) if inspect.isfunction(value) else []


def packages():
    yield from (eventsim, eventsim.typing)
    for each in pkgutil.iter_modules(eventsim_models.__path__, "eventsim_models."):
        if hasattr(package := importlib.import_module(each.name), "__all__"):
            yield package


def python_names():
    for package in packages():
        for name in package.__all__:
            made = package is not eventsim.typing and name not in RETURNED.split()
            yield f"{package.__name__}.{name}", facts_of(getattr(package, name), made)
    for name in eventsim.draw.__all__:
        yield f"eventsim.draw.{name}", facts_of(getattr(eventsim.draw, name))
    for cls, names in (MEMBERS | RULES).items():
        for name in names.split():
            sources = "".join(
                inspect.getsource(e) for e in cls.__mro__ if "eventsim" in e.__module__
            )
            if hasattr(cls, name) or f"self.{name}" in sources or f"    {name}: " in sources:
                yield f"{cls.__name__}.{name}", facts_of(getattr(cls, name, None))


def commands():
    app = typer.Typer(add_completion=False)
    for name, function in discovery.commands().items():
        app.command(name)(function)
    group = typer.main.get_command(cli.app)
    found = {"": group, **group.commands, **typer.main.get_command(app).commands}
    for name, command in found.items():
        facts = []
        for position, each in enumerate(command.params):
            is_option = each.opts[0].startswith("-")
            names = [*each.opts, *each.secondary_opts] if is_option else [f"argument:{position}"]
            facts += [*names, *[f"!{names[0]}"] * each.required]
        yield f"command {name}".strip(), facts


def scenario_keys():
    sections = [Section, FitKeys]
    for section in sections:
        sections += [each for each in section.__subclasses__() if each.__name__[0] != "_"]
        fields = dict(zip(schema.keys_of(section), section.model_fields.values(), strict=True))
        facts = [*fields, *(f"!{key}" for key, field in fields.items() if field.is_required())]
        for key, field in fields.items():
            facts += [f"{key}={field.default}"] * isinstance(field.default, int | float | str)
            facts += [f"{key}:{each}" for each in choices(field.annotation)]
        if facts:
            yield f"keys {section.__name__}", facts


def choices(annotation):
    inner = typing.get_args(annotation)
    is_literal = typing.get_origin(annotation) is typing.Literal
    return inner if is_literal else [each for part in inner for each in choices(part)]


def models():
    for group in ("models", "modules"):
        yield f"installed {group}", discovery.installed(group)
    scenarios = discovery.bundled_scenarios()
    yield "installed scenarios", scenarios
    own = [
        e
        for e in scenarios.values()
        if {"model", "modules"} & yaml.safe_load(e.read_bytes()).keys()
    ]
    for path in [*own, PINNED.parents[1] / "docs/examples/treatment.yaml"]:
        with mock.patch.object(Scenario, "_load_parameters"):
            scenario = load(path)
        plan, model = scenario.plan, scenario.model_name
        for module in plan.modules:
            events = (e.partition(".") for e in Catalogue.of(plan).events)
            yield f"{model} module {module.name}", [e[2] for e in events if e[0] == module.name]
        yield f"{model} states", Catalogue.of(plan).variables
        for name, (_, declaration) in plan.parameters.items():
            if declaration.formula is None:
                parts = [f"{n}:{column}" for n, column in enumerate(declaration.columns)]
                yield f"{model} parameter {name}", parts
        for table in plan.tables:
            dimensions = [f"by:{each.name}" for each in table.dimensions]
            yield f"{model} table {table.name}", [*dimensions, *table.table.measures]
        yield from ((f"{model} table {name}", []) for name in plan.derived_tables)


def current():
    found = defaultdict(dict)
    for part in (python_names, commands, scenario_keys, models):
        for name, facts in part():
            found[name] |= dict.fromkeys(facts)
    return {name: list(facts) for name, facts in found.items()}


def pinned():
    return json.loads(PINNED.read_text(encoding="utf-8"))


def breaks(before, now):
    """What is gone, or is newly required."""
    found = [f"{name} is gone" for name in before if name not in now]
    for name in (each for each in before if each in now):
        for fact in sorted({*before[name]} ^ {*now[name]}):
            if fact.startswith("!") == (fact in now[name]):
                found.append(f"{name}: {fact}")
    return found


if __name__ == "__main__":
    surface = current()
    if broken := breaks(pinned(), surface):
        raise SystemExit("\n  ".join(["These would break users' programs:", *broken]))
    lines = (f"{json.dumps(name)}: {json.dumps(surface[name])}" for name in sorted(surface))
    PINNED.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
