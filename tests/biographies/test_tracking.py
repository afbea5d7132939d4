"""Choosing cases and states, and simulating a finished run's cases again."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest
from households import SCENARIO
from support import ROOT, fresh_cli, table_bytes, write

import eventsim
from eventsim import EventsimWarning, InputError
from eventsim._internal.engine.python.python_simulator import PythonSimulator
from eventsim._internal.scenario.scenario import load

CASES = 120


@pytest.fixture(scope="module")
def everyone():
    return eventsim.run(SCENARIO, cases=CASES, track=CASES)


def times(life, name, label=None):
    found = life[life["name"] == name]
    return (found if label is None else found[found["label"] == label])["age"].to_numpy()


def first(ages):
    return ages[0] if len(ages) else np.inf


def illnesses(life):
    ends = [*times(life, "life.recovery"), *times(life, "exit")]
    return list(zip(times(life, "life.onset"), ends, strict=False))


def end(life):
    return times(life, "exit")[0]


FILTERS = [
    (
        {"where": "widowed = true, age < 50"},
        lambda life: first(times(life, "widowed", "true")) < 50,
    ),
    (
        {"where": [{"widowed": True, "age": "<70"}, {"health": "ill"}]},
        lambda life: (
            (when := first(times(life, "widowed", "true"))) < 70
            and any(stop > when for _, stop in illnesses(life))
        ),
    ),
    (
        {"where": "health = ill and age = 40-41"},
        lambda life: any(start < 42 and stop > 40 for start, stop in illnesses(life)),
    ),
    (
        {"where": "health = ill, in_state > 7"},
        lambda life: any(stop - start > 7 for start, stop in illnesses(life)),
    ),
    ({"where": "earned >= 425"}, lambda life: end(life) > 72.5),
    ({"where": "age > 70"}, lambda life: end(life) > 71),
    ({"where": "year = 2030"}, lambda life: life["time"].iloc[0] + end(life) > 2030),
    (
        {"where": "event = death, health = ill"},
        lambda life: (
            len(times(life, "life.death")) and any(stop == end(life) for _, stop in illnesses(life))
        ),
    ),
    ({"where": "health > ill"}, lambda life: len(times(life, "life.recovery"))),
    ({"never": "health != well"}, lambda life: not illnesses(life)),
    ({"where": "visits[1] >= 3"}, lambda life: len(illnesses(life)) >= 3),
    (
        {"where": "partner = true, age < 22", "never": "event = life.onset, age = 0-9 | 20-29"},
        lambda life: (
            first(times(life, "life.union")) < 22
            and not any(start < 10 or 20 <= start < 30 for start, _ in illnesses(life))
        ),
    ),
]


@pytest.mark.filterwarnings("ignore:.*pass the filter")
@pytest.mark.parametrize(
    ("keys", "passes"), FILTERS, ids=lambda each: str(each)[:40] * (not callable(each))
)
def test_a_filter_finds_the_lives_that_a_direct_look_does(keys, passes, everyone):
    lives = everyone.trajectories
    expected = [case for case, life in lives.query("person == 0").groupby("case") if passes(life)]
    assert 3 < len(expected) < CASES - 3
    found = everyone.spells(cases=CASES, **keys)
    assert list(found["case"]) == expected


def test_a_scenario_chooses_cases_and_states_and_changes_no_table(everyone, folder):
    track = {"cases": 2, "numbers": [100], "where": "widowed = true", "states": ["health"]}
    chosen = eventsim.run(SCENARIO, cases=CASES, track=track, out="chosen")
    eventsim.run(SCENARIO, cases=CASES, out="plain")
    assert table_bytes("chosen") == table_bytes("plain")
    lives = everyone.trajectories
    widowed = lives.query("person == 0 and name == 'widowed' and value == 1")["case"]
    kept = ["health", "sex", "weight", "born", "alive", "dominant", "in_past"]
    expected = lives[lives["case"].isin([*widowed[:2], 100])]
    expected = expected[(expected["kind"] != "state") | expected["name"].isin(kept)]
    pd.testing.assert_frame_equal(chosen.trajectories, expected.reset_index(drop=True))
    again = eventsim.run("chosen", track=1)
    assert set(again.trajectories["case"]) == {widowed.iloc[0], 100}
    assert eventsim.run("chosen", track=0).info["tracked"] == 0
    with pytest.raises(InputError, match="`pay` was not tracked"):
        eventsim.open_run("chosen").spells("pay")
    assert set(eventsim.open_run("chosen").spells("pay", numbers=[3, 4])["pay"]) == {0, 10}


def test_a_filter_that_few_pass_says_so():
    with pytest.warns(EventsimWarning, match="0 of the first 50 cases pass .* Raise `search`"):
        results = eventsim.run(SCENARIO, cases=99, track={"where": "pay > 10", "search": 50})
    assert results.trajectories.empty
    assert results.spells("health").empty
    assert results.panel().empty


@pytest.mark.parametrize(
    ("track", "message"),
    [
        ("{where: helth = ill}", "no state `helth`. Did you mean `health`"),
        ("{where: health = sick}", "`sick` is not a level"),
        ("{where: health is ill}", "is not a comparison such as"),
        ("{where: pay > lots}", "not a number or a band of pay"),
        ("{never: event = life.deth}", "Did you mean `life.death`"),
        ("{where: visits > 1}", "name an element"),
        ("{where: 'visits[2] > 1'}", "runs from 0 to 1"),
        ("{states: [helth]}", "no state `helth`"),
        ("[3, 50]", "there is no case 50"),
        ("{search: 5}", "goes with a filter"),
        ("-1", "greater than or equal to 0"),
        ("{case: 3}", "unknown key `case`"),
    ],
)
def test_a_bad_choice_is_refused_before_the_run(track, message, folder):
    modules = json.dumps(SCENARIO["modules"])
    with pytest.raises(InputError, match=f"s.yaml:3: .*{message}"):
        load(write("s.yaml", f"modules: {modules}\ncases: 50\ntrack: {track}"))


def test_why_now_gives_the_hazards_that_the_model_declares():
    scenario = load(SCENARIO)
    simulator = PythonSimulator(scenario.plan, scenario.frame)
    results = eventsim.run(SCENARIO, cases=25, track=25, engine="python")
    seen = set()
    for case, rows in results.trajectories.groupby("case"):
        history, reasons = simulator.explained(case)
        assert history.tobytes() == simulator.history(case).tobytes()
        for person, life in rows.groupby("person"):
            queue, held = iter(reasons[person]), {}
            for row in life.itertuples():
                if row.kind != "event":
                    held[row.name] = row.value
                    continue
                reason = next(queue)
                if row.name == "life.mourning":
                    assert (reason.fired, reason.triggered_by) == (None, "life.death")
                elif "." in row.name:
                    assert reason.fired.event.name == row.name
                    pending = {each.clock.event.name: each for each in reason.pending}
                    _check_hazards(pending, held, row)
                seen.add((row.name, row.in_past))
            assert next(queue, None) is None
    assert {("life.mourning", False), ("life.recovery", True), ("life.death", False)} <= seen


def _check_hazards(pending, held, row):
    ill = held["health"] == 1
    assert ("life.death" in pending) != row.in_past
    assert ("life.onset" in pending) != ill
    if not row.in_past:
        death, risks = pending["life.death"], (1.5 if held["sex"] else 1, 3 if ill else 1)
        assert (death.baseline, death.risks) == (0.005 if row.age < 60 else 0.06, risks)
        assert death.hazard == pytest.approx(death.baseline * risks[0] * risks[1])
        assert {(row.person, "sex"), (row.person, "health")} <= set(death.reads)
    if ill:
        waited = row.time - held["in_state.began"]
        assert pending["life.recovery"].hazard == pytest.approx(2 * waited / 25, abs=1e-8)
    if row.age <= 30 and row.name != "life.hiring":
        assert pending["life.hiring"].due == pytest.approx(held["born"] + 30)


def test_why_now_gives_the_relative_risks_within_an_equation():
    class Smoker(eventsim.Person):
        smokes: bool = True
        drinks: bool = False

    class Onset(eventsim.Module):
        terms = {"smokes": Smoker.smokes, "drinks": Smoker.drinks, "age": Smoker.age}  # noqa: RUF012
        equation = eventsim.Cloglog(
            terms, default={"constant": -4, "smokes": 0.7, "drinks": 0.2, "age": 0.02}
        )

        @eventsim.event(fatal=True)
        def death(self, p):
            return self.equation.hazard(p)

    scenario = load({"modules": {"add": [Onset]}})
    history, [[_, reason, _]] = PythonSimulator(scenario.plan, scenario.frame).explained(0)
    [pending] = reason.pending
    assert dict(pending.terms) == {"smokes": pytest.approx(np.exp(0.7))}
    assert pending.hazard == pytest.approx(np.exp(-4 + 0.7 + 0.02 * (history["time"][-1] - 0.5)))


@pytest.fixture
def installed(folder):
    """A run of a package that it does not copy, with a constant two imports from its module."""
    write("plugin/__init__.py", "")
    write("plugin/numbers.py", "RISK = 3.0")
    write("plugin/rules.py", "from .numbers import RISK\ndef risk(): return RISK")
    source = (ROOT / "docs/examples/constant_mortality.py").read_text()
    write(
        "plugin/model.py",
        "from . import rules\n" + source.replace("self.rate", "self.rate * rules.risk()"),
    )
    write("s.yaml", "modules: {add: ['plugin.model:Mortality']}\ncases: 50")

    def command(*arguments, **keys):
        return fresh_cli(*arguments, PYTHONPATH=str(folder), PYTHONDONTWRITEBYTECODE="1", **keys)

    command("run", "s.yaml", "--track", 3, "--engine", "python", "--out", "run")
    return command


def page_data(path):
    return json.loads(
        path.read_text(encoding="utf-8").split('"application/json">')[1].split("</")[0]
    )


def test_untracked_cases_are_shown_until_the_code_changes(installed, folder):
    page = folder / "run" / "biographies.html"
    installed("browse", "run", "--case", 1, "--case", 40)
    assert page_data(page)["numbers"] == [1, 40]
    assert page_data(page)["sides"][0]["obstacle"] == ""
    write("plugin/numbers.py", "RISK = 4.0")
    installed("browse", "run", "--case", 1, "--case", 40)
    assert page_data(page)["numbers"] == [1]
    assert (
        "has changed since the run (plugin/numbers.py)" in page_data(page)["sides"][0]["obstacle"]
    )
    errors = installed("browse", "run", "--case", 40, status=2)
    assert "so only its tracked cases are shown" in errors
    assert "these cases were not tracked: 40" in errors
    assert "code has changed" in installed("browse", "run", "--set", "mortality.rate=1", status=2)
    shutil.rmtree("plugin")
    installed("browse", "run")
    assert page_data(page)["numbers"] == [0, 1, 2]
    assert "no longer loads" in page_data(page)["sides"][0]["obstacle"]
    installed("report", "run")


def test_other_changes_are_seen_too(folder):
    eventsim.run(SCENARIO, cases=20, track=2, out="run")
    shutil.copytree("run", "edited")
    write(
        "edited/scenario.yaml",
        (folder / "run/scenario.yaml").read_text().replace("seed: 1", "seed: 2"),
    )
    with pytest.warns(EventsimWarning, match=r"folder has changed since the run \(scenario.yaml"):
        eventsim.replay("edited", 1)
    eventsim.run(SCENARIO, cases=20, track=2, seed=2, out="other")
    with pytest.raises(InputError, match="different seeds"):
        eventsim.browse("run", reform="other")
    shutil.copyfile("other/trajectories.parquet", "run/trajectories.parquet")
    with pytest.warns(EventsimWarning, match="a tracked life now goes otherwise"):
        eventsim.browse("run")


def test_stored_runs_none_of_the_runs_code(folder):
    source = (ROOT / "docs/examples/constant_mortality.py").read_text()
    write("mine.py", f"{source}\nopen('imported', 'w').close()")
    eventsim.run(modules=["mine.py"], cases=50, track=5, engine="python", out="run")
    (folder / "imported").unlink()
    with pytest.warns(EventsimWarning, match="of the tracked cases pass the filter, not 20"):
        eventsim.browse("run", stored=True, where="age > 1", cases=20)
    eventsim.report("run")
    eventsim.export("run", "csv", "spells.csv", what="spells")
    assert not (folder / "imported").exists()
    eventsim.browse("run")
    assert (folder / "imported").exists()
