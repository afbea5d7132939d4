"""Changes that are a tick apart end one spell, since R's `survival` refuses a spell so short."""

import numpy as np
import pytest
from support import simulate

from eventsim import Module, Person, Wait, event, never, starts, when, year_ends, yearly


class Filer(Person):
    returns: int = 0
    budgets: int = 0
    due: bool = False


class Calendar(Module):
    @starts
    def begin(self, p: Filer) -> None:
        p.begin(born=(2000.25, 2001 - 2.0**-40, 2003 - 2.0**-40, 2000.5)[p.case])

    @event
    def closing(self, p: Filer) -> Wait:
        return year_ends()

    @closing.happens
    def file(self, p: Filer) -> None:
        p.returns += 1
        p.due = True

    @event
    def opening(self, p: Filer) -> Wait:
        return yearly(0.0)

    @opening.happens
    def budget(self, p: Filer) -> None:
        p.budgets += 1
        p.due = False

    @event(fatal=True, priority=1)
    def death(self, p: Filer) -> Wait:
        return when(p.time, 2002) if p.case == 3 else never()


@pytest.fixture(scope="module")
def run():
    return simulate(Calendar, cases=4, engine="python", start=2000, end=2003)


def test_a_year_end_and_new_year_end_one_spell(run):
    spells = run.spells(["returns", "budgets"]).fillna({"other_events": ""})
    first = spells.query("case == 0")
    assert first["start_time"].tolist() == [2000.25, 2001, 2002]
    assert first["stop_time"].tolist() == [2001, 2002, 2003]
    assert first["event"].tolist() == ["calendar.closing"] * 3
    assert first["other_events"].tolist()[:2] == ["calendar.opening"] * 2
    assert first["returns"].tolist() == first["budgets"].tolist() == [0, 1, 2]
    assert first["next_returns"].tolist() == [1, 2, 3]
    last = spells.query("case == 3").iloc[-1]
    assert (last["stop"], last["died"], last["other_events"]) == (1.5, 1, "calendar.closing")


@pytest.mark.parametrize("states", [["returns", "budgets"], ["due"], ["returns"], []])
def test_no_time_is_lost_and_no_spell_is_too_short(states, run):
    spells = run.spells(states)
    lengths = spells["stop"] - spells["start"]
    assert (lengths[spells["case"] != 2] > 0.4).all() and not lengths[spells["case"] == 2].any()
    lived = lengths.groupby(spells["case"]).sum()[[0, 1, 3]]
    np.testing.assert_array_equal(lived, [2.75, 2 + 2.0**-40, 1.5])
    assert spells["died"].sum() == 1


@pytest.mark.parametrize("states", [["returns", "budgets"], ["due"]])
def test_every_event_after_entry_is_named(states, run):
    spells, lives = run.spells(states).query("case != 2"), run.trajectories
    named = [*spells["event"], *" ".join(spells["other_events"].dropna()).split()]
    happened = lives.query("kind == 'event' and age > 0 and case != 2")["name"].tolist()
    for name in ("calendar.closing", "calendar.death"):
        assert named.count(name) == happened.count(name) > 0
    assert named.count("calendar.opening") == happened.count("calendar.opening") > 0
