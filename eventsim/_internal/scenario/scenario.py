"""Loading a scenario: its own file, the scenarios that it extends, and any options on top."""

from __future__ import annotations

import copy
import math
import time
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from ..datafiles.reading import Reading, recording
from ..datafiles.text import locate
from ..errors import Faults, InputError, Place, hearing_warnings, suggest, warn
from ..model.module import Model, Module
from ..model.person import Entrant
from ..model.plan.catalogue import Catalogue
from ..model.plan.engine_output import CASES, WEIGHT, PopulationScale
from ..model.plan.model_plan import ModelPlan, RunFrame
from . import display, user_code
from .case_selection import Selection, selection
from .comparison_keys import Evaluation
from .discovery import built, find_model, find_modules
from .key_errors import advice, validate
from .layers import Change, Layer, ScenarioLike, as_layers, read_layers
from .parameters import openmpp_folders
from .parameters.lifelines_fits import warn_of_unused_effects
from .parameters.loader import Loader
from .parameters.plausibility import warn_of_impossible_lives
from .parameters.supplies import Supplies
from .parameters.uncertainties import Uncertainties
from .population.entrants import Entrants
from .population.microdata import KEY, Microdata
from .population.raking import check_ageing, rake
from .population.starting_module import population_module, put_first_and_last
from .scenario_tables import TableBuilder
from .schema import PopulationKeys, ScenarioFile, Settings, TableKeys, TrackKeys
from .targets import targets_of


class Scenario:
    """A loaded scenario: its model, parameter values, settings, tables and targets.

    It is built from `layers`, each of which is one file or option, with later layers overriding
    earlier ones. Loading goes on past every fault that it can, and adds each to `faults`. The
    scenario is ready to run only if there were none, so make one with `load` or `examine`.
    """

    def __init__(self, name: str, layers: Sequence[Layer], faults: Faults) -> None:
        began = time.perf_counter()
        self.name, self.layers, self._faults = name, layers, faults
        self.model_name: str | None = None
        self.model = Model("", ())
        self.modules: list[type[Module]] = []
        self.people: Microdata | None = None
        """The starting population, if the scenario has one."""
        self.tables: dict[str, TableKeys | None] = {}
        """The tables that the scenario defines, and None for each model table that it removes."""
        self.structure: dict[str, Any] | None = None
        self.priorities = {k: v for e in layers for k, v in (e.keys.priorities or {}).items()}
        self._removed_by: dict[str, int] = {}
        """For each module that was removed, the number of the layer that removed it."""
        self._all_found = True
        """Whether every added module was found. If not, unknown names may be that module's, so they
        are not reported.
        """
        self.warnings: list[str] = []
        self.readings: list[Reading] = []
        """A record of how each data file was understood."""
        user_code.refresh()
        for number, layer in enumerate(layers):
            self._choose_modules(number, layer)
        if not self.modules:
            faults.stop()
            raise InputError(
                "there are no modules to run. Give `extends`, `model` or `modules: {add: [...]}`.",
                layers[0].document.place(),
            )
        self.code = user_code.imported_files()
        """The user's Python files that were imported, which a run folder keeps copies of."""
        self.plan = ModelPlan(self.modules, self.priorities)
        self._check_priorities()
        self.parameters = Supplies(self.plan, self.model.openmpp)
        self.settings = self._read_keys()
        with faults.caught():
            self._add_starts()
        self._add_tables()
        self._load_parameters()
        self.targets = (
            targets_of(self.plan, self.parameters.files, layers, faults) if self._all_found else {}
        )
        self.track, self.tracked = TrackKeys(), Selection()
        """The key `track` as it was given, and the selection of cases that it stands for."""
        self.display: dict[str, Any] = {}
        for read in (self._read_track, self._read_display) * self._all_found:
            with faults.caught():
                read()
        self.evaluation = Evaluation(layers, faults)
        """The keys `individuals` and `cost_effectiveness`, for comparing scenarios."""
        self.seconds_to_load = time.perf_counter() - began

    @property
    def frame(self) -> RunFrame:
        """The settings that an engine needs: the seed, and when lives and cases start and end."""
        settings = self.settings
        end = math.inf if settings.end is None else settings.end
        with_dominant = settings.case_ends_with == "dominant"
        return RunFrame(settings.seed, settings.start, end, settings.max_age, with_dominant)

    @property
    def scale(self) -> PopulationScale | None:
        """How totals are scaled up to a population, or None if they are left as simulated."""
        if self.settings.entrants:
            return PopulationScale(2, CASES)
        if stated := self.settings.cases_stand_for:
            return PopulationScale(
                self.parameters.value(stated) if isinstance(stated, str) else stated, CASES
            )
        people = self.settings.population or (self.people and math.fsum(self.people.weights))
        if people:
            return PopulationScale(people, WEIGHT)
        # A model that can have entrants gives its weights in people even without them.
        return PopulationScale(1, CASES) if Entrant in self.plan.people.classes else None

    @property
    def dates_births(self) -> bool:
        """Whether a module may say when a life begins, so that not all are born at `start`."""
        return any("begin" in each.function.__code__.co_names for each in self.plan.wiring.starts)

    @property
    def notes(self) -> list[str]:
        """Notes for the user on what was left out of the input files, or filled in."""
        readers = [*self.parameters.values(), *filter(None, [self.people])]
        return list(dict.fromkeys(note for each in readers for note in each.notes))  # type: ignore[attr-defined]

    @property
    def whole_display(self) -> dict[str, Any]:
        """The scenario's `display` (labels, headlines and charts), laid over its model's."""
        return dict(display.merged(display.of_model(self.model.display), self.display))

    def amended(self, changes: Iterable[Change]) -> Scenario:
        """A copy with changes to keys that affect no simulation: `display` and `evaluation`'s."""
        other, faults = copy.copy(self), Faults()
        other.layers = [*self.layers, *as_layers(changes, faults)]
        other.evaluation = Evaluation(other.layers, faults)
        other._read_display()
        faults.stop()
        return other

    def _latest(self, key: str) -> Layer | None:
        """The last layer that gives `key`, or None."""
        return next((each for each in self.layers[::-1] if key in each.keys.model_fields_set), None)

    def _choose_modules(self, number: int, layer: Layer) -> None:
        keys, place = layer.keys, layer.document.place
        if keys.model is not None:
            if self.modules:
                raise InputError(
                    "`model` starts afresh, so it cannot go with `extends`.", place("model")
                )
            self.model_name, self.model = keys.model, find_model(keys.model, place("model"))
            self.structure = keys.structure
            self.model = built(self.model, keys.structure, place("structure"))
            self.modules = list(self.model.modules)
        elif keys.structure is not None:
            raise InputError("`structure` goes with `model`, in the same file.", place("structure"))
        if keys.modules is None:
            return
        for position, name in enumerate(keys.modules.remove):
            if found := [each for each in self.modules if name in (each.name, each.__name__)]:
                self.modules.remove(found[0])
                self._removed_by[found[0].name] = number
                continue
            hint = suggest(name, (each.name for each in self.modules))
            problem = f"there is no module `{name}` to remove. {hint}"
            self._faults.add(InputError(problem, place("modules", "remove", position)))
        for position, reference in enumerate(keys.modules.add):
            found = []
            with self._faults.caught():
                found = find_modules(reference, layer.folder, place("modules", "add", position))
            self.modules += [module for module in found if module not in self.modules]
            self._all_found &= bool(found)

    def _check_priorities(self) -> None:
        events = [each.event.name for each in self.plan.wiring.clocks]
        for number, layer in enumerate(self.layers):
            for name in layer.keys.priorities or {} if self._all_found else ():
                if self._removed_by.get(name.split(".")[0], -1) > number:
                    self.priorities.pop(name, None)
                elif name not in events:
                    problem = f"there is no event `{name}`. {suggest(name, events)}"
                    self._faults.add(InputError(problem, layer.document.place("priorities", name)))

    def _read_keys(self) -> Settings:
        """Hand each layer's parameter values to their loaders, and give the merged settings."""
        given: dict[str, Any] = {}
        for number, layer in enumerate(self.layers):
            if layer.keys.openmpp_parameters is not None:
                with self._faults.caught():
                    given |= self._read_openmpp(layer, layer.keys.openmpp_parameters)
            for name, value in (layer.keys.parameters or {}).items():
                # A module's parameters go with it when a later layer removes it.
                if self._removed_by.get(name.split(".")[0], -1) <= number:
                    with self._faults.caught():
                        self._set(name, value, layer)
            given |= layer.keys.model_dump(include=set(Settings.model_fields), exclude_unset=True)
        settings = Settings(**given)
        if (
            (latest := self._latest("end"))
            and settings.end is not None
            and settings.end < settings.start
        ):
            problem = f"`end` is before `start`, which is {settings.start:g}."
            self._faults.add(InputError(problem, latest.document.place("end")))
        return settings

    def _read_openmpp(self, layer: Layer, name: str) -> dict[str, int]:
        key, folder = "openmpp_parameters", locate(layer.folder, name)
        place = layer.document.place(key)
        files, settings = openmpp_folders.read_folder(
            folder, self.model, self.plan, place, self._faults
        )
        for parameter, file in files.items():
            self.parameters[parameter].add(
                {"file": str(file)}, layer.document, (key,), layer.folder
            )
        return settings

    def _set(self, name: str, given: Any, layer: Layer) -> None:
        if name in self.parameters:
            self.parameters[name].add(given, layer.document, ("parameters", name), layer.folder)
        elif self._all_found or name.split(".")[0] in (module.name for module in self.modules):
            raise InputError(self._unknown(name, given), layer.document.place("parameters", name))

    def _unknown(self, name: str, given: Any) -> str:
        """The message for an unknown parameter's name, with the likeliest fix."""
        full = [known for known in self.parameters if name in known.split(".")]
        if name in ScenarioFile.model_fields:
            return f"`{name}` is no parameter. {advice(name, Settings)}"
        if full and isinstance(given, dict) and full[0].startswith(f"{name}."):
            return f"write a parameter's name in full, as in `{full[0]}`."
        module, _, short = name.partition(".")
        if short and module not in (each.name for each in self.modules):
            full = [known for known in self.parameters if known.endswith(f".{short}")]
            full = ["` or `".join(full)] if 0 < len(full) < 4 else []
        choices = f"Did you mean `{full[0]}`?" if full else suggest(name, self.parameters)
        return f"there is no parameter `{name}`. {choices}"

    def _add_starts(self) -> None:
        """Add the modules that the keys `entrants` and `starting_population` stand for."""
        settings, layer = self.settings, self._latest(KEY)
        made: list[type[Module]] = []
        if settings.entrants and (latest := self._latest("entrants")):
            self._check_entrants(latest.document.place("entrants"))
            made.append(Entrants)
        if layer and layer.keys.starting_population is not None:
            keys = validate(PopulationKeys, layer.keys.starting_population, layer.document, (KEY,))
            people, others = self.plan.people, self.model.openmpp.levels
            self.people = Microdata(
                keys, layer.document, layer.folder, people, others, settings.start
            )
            rake(self.people, settings.aged_to)
            made.append(population_module(self.people, settings))
        if settings.aged_to is not None and (latest := self._latest("aged_to")):
            check_ageing(self.people, latest.document.place("aged_to"))
        if made:
            self.plan = ModelPlan([*self.modules, *made], self.priorities)
            put_first_and_last(self.plan)
            self.parameters.serve(self.plan)

    def _check_entrants(self, place: Place) -> None:
        if Entrant not in self.plan.people.classes:
            raise InputError("no module of this model starts people who are an `Entrant`.", place)
        for key in ("population", "cases_stand_for"):
            if getattr(self.settings, key) is not None:
                problem = f"with `entrants` the weights set the scale, so `{key}` cannot be given."
                raise InputError(problem, place)

    def _add_tables(self) -> None:
        own = [*(table.name for table in self.plan.tables), *self.plan.derived_tables]
        latest: dict[str, Layer] = {}
        for layer in self.layers:
            for name, given in (layer.keys.tables or {}).items():
                if given is None and name not in [*own, *latest] and self._all_found:
                    problem = (
                        f"there is no table `{name}` to remove. {suggest(name, [*own, *latest])}"
                    )
                    self._faults.add(InputError(problem, layer.document.place("tables", name)))
                latest[name] = layer
        for name, layer in latest.items():
            given = (layer.keys.tables or {})[name]
            with self._faults.caught():
                if given is None and name in own:
                    self.tables[name] = None
                    self.plan.remove_table(name)
                elif given is not None:
                    keys = self.tables[name] = validate(
                        TableKeys, given, layer.document, ("tables", name)
                    )
                    if self._all_found:
                        at = partial(layer.document.place, "tables", name)
                        TableBuilder(name, at, self.plan, self.settings).add(keys)

    def _read_track(self) -> None:
        """Merge the layers' `track`. Each amends the last, and `track: 0` ends all tracking."""
        given: dict[str, Any] = {}
        places: dict[str, Place] = {}
        for layer in self.layers:
            if layer.keys.track is not None:
                keys = layer.keys.track.model_dump(exclude_unset=True)
                given = {} if keys == {"cases": 0} else given | keys
                places |= {key: layer.document.place("track", key) for key in keys}
        self.track = TrackKeys(**given)
        self.tracked = selection(
            self.track, Catalogue.of(self.plan), self.settings.cases, places.get
        )

    def _read_display(self) -> None:
        for layer in self.layers:
            if (keys := layer.keys.display) is not None:
                display.check(keys, self.plan, layer.document)
                self.display = display.merged(self.display, keys.model_dump(exclude_unset=True))

    def _load_parameters(self) -> None:
        origin = next((each for each in self.layers[::-1] if each.document.lines), self.layers[0])
        self.parameters.load(origin.document.place(), self._faults)
        for loader in self.parameters.values():
            self._warn_if_never(loader)
        warn_of_unused_effects(self.parameters.values())
        if not self._faults.found:
            warn_of_impossible_lives(self.plan, self.parameters)
            with self._faults.caught():
                self.uncertainties = Uncertainties(self.parameters)
        if not self._faults.found and (layer := self._latest("cases_stand_for")):
            self._check_scale(layer.document.place("cases_stand_for"))

    def _check_scale(self, place: Place) -> None:
        name = self.settings.cases_stand_for
        if name and self.settings.population:
            problem = "give `cases_stand_for` or `population`, and set the other to null."
            raise InputError(problem, place)
        if isinstance(name, str):
            value = self.parameters.value(name) if name in self.parameters else None
            if not isinstance(value, int | float) or not value > 0:
                problem = f"`{name}` is not a positive number, nor a parameter that is one."
                raise InputError(problem, place)

    def _warn_if_never(self, loader: Loader) -> None:
        """Warn if a parameter's change is dated outside the run, or its date looks like an age."""
        frame, dates_births = self.frame, self.dates_births
        last = frame.end if dates_births else min(frame.end, frame.start + frame.max_age)
        first = -math.inf if dates_births else frame.start
        for entry in loader.entries:
            since, until = entry.setting.since, entry.setting.until
            if (since is not None and since > last) or (until is not None and until <= first):
                warn(
                    f"{entry.place}: nobody will be there for this change, as the run goes "
                    f"from {frame.start:g} to {last:g}. Set `start` or `end`."
                )
            elif since is not None and 0 < since <= frame.max_age < frame.start:
                warn(
                    f"{entry.place}: `from` is a calendar time, and {since:g} is long before the "
                    f"run. For ages, write `where: {{age: {since:g}+}}`."
                )


def examine(scenario: ScenarioLike, changes: Iterable[Change], faults: Faults) -> Scenario | None:
    """Load a scenario with `changes`, adding its faults to `faults` instead of raising them.

    Gives None if a fault stopped the loading. Otherwise the scenario may still be incomplete.
    """
    with faults.caught(), hearing_warnings() as heard, recording([]) as readings:
        name, layers = read_layers(scenario, faults)
        loaded = Scenario(name, [*layers, *as_layers(changes, faults)], faults)
        loaded.warnings, loaded.readings = heard, readings
        return loaded
    return None


def load(scenario: ScenarioLike, changes: Iterable[Change] = ()) -> Scenario:
    """Load a scenario with `changes`. Its first fault is raised, with the rest as `others`."""
    faults = Faults()
    loaded = examine(scenario, changes, faults)
    faults.stop()
    assert loaded is not None
    return loaded
