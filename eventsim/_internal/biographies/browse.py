"""`browse`: choosing a run's cases, simulating them again, and making the biography browser."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, Unpack

import pyarrow.compute as pc

from ..engine.python.python_simulator import PythonSimulator
from ..errors import InputError, warn
from ..execution.progress import Progress
from ..model.plan.catalogue import Catalogue
from ..report.page import Page
from ..results.run_record import RunRecord, record_of
from ..results.storage.dictionary import dictionary_of
from ..scenario.arguments import Folder, Which, changes_of, names_of
from ..scenario.case_selection import USUAL_CASES, Selection
from ..scenario.documents import plain
from ..scenario.layers import Change
from ..scenario.scenario import Scenario
from ..scenario.summaries import in_brief
from .biography_page import Biography, Side, browser
from .run_cases import Cases
from .tracking import has_stored, stored
from .trajectories import Trajectories

if TYPE_CHECKING:
    from ..runs.results import Results

MOST_TRACKED = 200
"""The most tracked cases that a page shows, unless the user chooses cases."""


def browse(
    run: Folder | Results,
    *,
    reform: Folder | Results | None = None,
    set: Mapping[str, Any] | None = None,  # noqa: A002 - as on the command line
    states: Sequence[str] = (),
    stored: bool = False,
    progress: bool = False,
    **which: Unpack[Which],
) -> Page:
    """Make the biography browser, an offline HTML page that shows single simulated lives.

    The page draws each life's states and events over time, and the hazards that were pending at
    each event. It can show the same lives under a reform. Cases are simulated again in the Python
    engine, which runs the model's code. If that code has changed since the run, a warning says so,
    and only tracked cases are shown, without their hazards.

    Args:
        run: A run's `Results`, or the path of its folder.
        reform: Another run of the same model with the same seed, to show beside `run`.
        set: Changes to the run's scenario, to show as the reform instead, as in
            `{"mortality.rate": {"scale": 0.9}}`. The run must have a folder.
        states: The states to draw at first. By default, those that the scenario names under `track`
            or else `display`, or else some of the model's.
        stored: Whether to show only tracked cases, as they were stored, and run none of the model's
            code.
        progress: Whether to show progress on standard error.
        **which: The cases to show: `cases`, `numbers`, `where`, `never` and `search`, as in
            `Results.spells`. By default, up to 200 tracked cases, or else the first 20.

    Returns:
        A `Page`, which a notebook shows and its `save` method writes.

    Raises:
        InputError: A run cannot be read; both `reform` and `set` are given; the reform has another
            seed or model; a state, a change or the choice of cases is faulty; or there are no lives
            to show.
        ModelError: A module has a mistake that shows as the cases are simulated again.

    Examples:
        >>> import eventsim
        >>> results = eventsim.run("cohort", cases=100, engine="python")
        >>> page = eventsim.browse(results, where="sex = female", cases=3)
        >>> print(page.save("three_women.html"))
        three_women.html
    """
    changes = changes_of((), set)
    return page_of(run, reform, changes, states, which, stored_only=stored, shown=progress)


def page_of(
    run: Folder | Results,
    reform: Folder | Results | None,
    changes: Sequence[Change],
    states: Sequence[str],
    which: Which,
    *,
    stored_only: bool,
    shown: bool,
) -> Page:
    """The page that `browse` returns, with its argument `set` given as a list of `changes`."""
    if reform is not None and changes:
        raise InputError("give another run as the reform, or changes with --set, but not both.")
    given = (run,) if reform is None else (run, reform)
    runs = [Cases(record_of(each), stored_only=stored_only) for each in given]
    base, seeds = runs[0], {each.record.info["seed"] for each in runs}
    if len(seeds) > 1:
        raise InputError("the two runs have different seeds, so their people are not the same.")
    # A run folder has its own copy of a model's file, under another path.
    if len({PurePath(each.record.dictionary["model"] or "").name for each in runs}) > 1:
        raise InputError("the two runs are of different models, so their people are not the same.")
    for name in (states := names_of(states)):
        base.catalogue.find(name)
    chosen = base.selection(which)
    changed = _changed(base, changes) if changes else None
    for each in runs:
        each.fall_back()
    with Progress(shown=shown) as progress:
        numbers = _numbers(base, chosen, progress)
        sides = [_side(each, numbers, progress) for each in runs]
        if changed:
            name = "; ".join(f"{key} = {in_brief(plain(value), key)}" for key, value, _ in changes)
            # The side's name gives its changes, so it needs no description.
            dictionary = dictionary_of(changed) | {"description": "", "undescribed": []}
            sides.append(Side(name, dictionary, Catalogue.of(changed.plan), ""))
            _fill(sides[-1], _replayed(changed, numbers), len(numbers), progress)
    missing = [n for n in sides[0].cases if n not in sides[-1].cases]
    if len(missing) == len(sides[0].cases):
        problem = "none of these cases is in the reform" if missing else "there are no such lives"
        raise InputError(f"{problem}, so there is nothing to show.")
    if missing:
        warn(f"{len(missing)} cases are not in the reform.")
    return browser(sides, states)


def _changed(base: Cases, changes: Sequence[Change]) -> Scenario:
    """The base run's scenario with `changes` made to it, to serve as the reform."""
    if base.record.folder is None:
        raise InputError("`set` needs a run folder. Or run the reform, and give it as `reform`.")
    if not base.can_replay:
        raise InputError(
            f"--set simulates cases again, but {base.obstacle or '--stored is given'}."
        )
    # The base is loaded first, since loading forgets the user's files of the scenario before.
    seed, changed = base.record.scenario.settings.seed, base.record.load(*changes)
    if changed.settings.seed != seed:
        raise InputError("with another seed, the people would not be the same.")
    return changed


def _numbers(base: Cases, chosen: Selection | None, progress: Progress) -> Sequence[int]:
    """The numbers of the cases to show: those chosen, or the tracked ones, or the first few."""
    record = base.record
    if chosen is None and has_stored(record):
        chosen = Selection(MOST_TRACKED)
        if record.info["tracked"] > MOST_TRACKED:
            progress.note(f"showing the first {MOST_TRACKED} tracked cases. --cases takes more.")
    elif base.can_replay:
        usual = Selection(min(USUAL_CASES, record.info["cases"]))
        return base.numbers(usual if chosen is None else chosen, progress)
    return [case.number for case in _stored(record, chosen)]


def _side(cases: Cases, numbers: Sequence[int], progress: Progress) -> Side:
    """One run's side of the page, with its cases simulated again if they can be, or as stored."""
    record = cases.record
    side = Side(record.name, record.dictionary, cases.catalogue, cases.obstacle)
    numbers = [number for number in numbers if number < record.info["cases"]]
    if cases.can_replay:
        _fill(side, _replayed(record.scenario, numbers), len(numbers), progress)
    else:
        _fill(side, _stored(record, Selection(numbers=numbers)), len(numbers), progress)
    return side


def _fill(side: Side, cases: Iterable[Biography], count: int, progress: Progress) -> None:
    progress.stage(f"Following {count:,} cases of {side.name}", count)
    for done, case in enumerate(islice(cases, count), 1):
        side.add(case)
        progress.reach(done)


def _replayed(scenario: Scenario, numbers: Iterable[int]) -> Iterator[Biography]:
    """Each case simulated again by the Python engine, which can say what makes up each hazard."""
    simulator = PythonSimulator(scenario.plan, scenario.frame)
    trajectories = Trajectories(scenario.plan)
    for number in numbers:
        history, reasons = simulator.explained(number)
        yield Biography(number, trajectories.table([(number, history)]), reasons)


def _stored(record: RunRecord, chosen: Selection | None) -> Iterator[Biography]:
    for batch in stored(record, chosen):
        for number in batch["case"].unique().to_pylist():
            yield Biography(number, batch.filter(pc.equal(batch["case"], number)), None)
