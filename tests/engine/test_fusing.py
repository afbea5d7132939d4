"""A program gives the same bits whether its units are separate or fused."""

import os

import pytest
from random_models import RandomModel
from support import assert_same_lives, simulate, slow, write

import eventsim
from eventsim import *
from eventsim._internal.engine.codegen import linking

SEEDS = range(int(os.environ.get("EVENTSIM_RANDOM_MODELS", "12")) // 4)


@pytest.fixture
def both_ways(monkeypatch):
    def compare(run):
        found = []
        for choice in ("never", "always"):
            monkeypatch.setenv("EVENTSIM_FUSE", choice)
            found.append(run())
        separate, fused = found
        assert (separate.info["fused"], fused.info["fused"]) == (False, True)
        assert separate._record.replicates.tobytes() == fused._record.replicates.tobytes()
        return found

    return compare


@pytest.mark.parametrize("seed", [*SEEDS[:1], *map(slow, SEEDS[1:])])
def test_random_models(seed, folder, both_ways):
    model = RandomModel(seed)
    write("model.py", model.source)
    both_ways(lambda: simulate("model.py", cases=2000, track=0, **model.settings))


@pytest.mark.parametrize("keys", [slow({}), {"mortality.can_die": True}])
def test_riskpaths(keys, both_ways):
    both_ways(lambda: eventsim.run("riskpaths", cases=50_000, set=keys))


class Patient(Person):
    visits: int = 0


def gap(u: float, scale: float) -> float:
    return scale * u / (1 - u)


class Ties(Module):
    """Alone and small, so that its clocks are in a row and not in the heap."""

    scale = Number(2)

    @event
    def visit(self, p: Patient) -> Wait:
        return from_quantile(p.age, gap, self.scale)

    @event
    def checkup(self, p: Patient) -> Wait:
        return birthdays(p)

    @follows(visit)
    def add(self, p: Patient) -> None:
        p.visits += 1

    @follows(checkup)
    def double(self, p: Patient) -> None:
        p.visits = 2 * p.visits % 7

    @event(fatal=True)
    def death(self, p: Patient) -> Wait:
        return when(p.age, 5, if_past="now") if p.visits > 3 else constant(0.1 / (self.scale - 1))

    visits = Table(Age(range(10)), years=Exposure(Patient.visits), deaths=Events(death))


def test_ties_callbacks_and_tracking(both_ways):
    separate, fused = both_ways(lambda: simulate(Ties, cases=3000, track=100, end=8))
    assert_same_lives(separate.trajectories, fused.trajectories)


CROWDED = """
from eventsim import *

class Member(Person):
    stage: int = 0
    partner = Link(mutual=True)
    waited = Spell(lambda p: p.stage)

class Crowded(Module):
    rate = Hazard(over=[AGE], default=0.3)

    @starts
    def pair(self, p: Member):
        if {pairs} and p.dominant:
            p.partner = p.create()

    @event(fatal=True)
    def death(self, p: Member) -> Wait:
        return constant(0.1 + 0.01 * (p.partner.stage if p.partner else p.stage))

    def risk(self, p: Member) -> Wait:
        return weibull(p.waited, 1.5, 9) if p.stage % 2 else self.rate * 0.2

    def move(self, p: Member, by: int):
        p.stage = (p.stage * 3 + by + draw.integer(0, 1)) % 7

    years = Table(By(Member.stage, range(7)), Age(range(0, 30, 5)), years=Exposure(), everyone=True)
"""
CLOCK = """
    @event
    def move_{n}(self, p: Member) -> Wait:
        return self.risk(p)

    @move_{n}.happens
    def moved_{n}(self, p: Member):
        self.move(p, {n})
"""


@pytest.mark.parametrize("pairs", [False, True])
def test_a_model_with_too_many_watchers_to_write_out(pairs, folder, both_ways, monkeypatch):
    """More than 64 also need a second word of bits."""
    events = 70 if pairs else linking._FEW_WATCHERS
    clocks = "".join(CLOCK.format(n=n) for n in range(events))
    write("crowded.py", CROWDED.format(pairs=pairs) + clocks)
    watchers, holes_of = [], linking.holes_of

    def spy(blueprint, linkages):
        watchers.append(blueprint.ranks)
        return holes_of(blueprint, linkages)

    monkeypatch.setattr(linking, "holes_of", spy)
    separate, _ = both_ways(lambda: simulate("crowded.py", cases=500, track=0))
    assert max(watchers) > events
    assert separate.info["counts"]["events"] > 10 * 500


def test_a_mistake_is_told_in_the_same_words(monkeypatch):
    errors = set()
    for choice in ("never", "always"):
        monkeypatch.setenv("EVENTSIM_FUSE", choice)
        with pytest.raises(ModelError, match="division by zero") as caught:
            simulate(Ties, track=0, ties__scale=1)
        errors.add(str(caught.value))
    assert len(errors) == 1


def test_only_a_long_run_is_fused_and_later_ones_gain_by_it(folder, monkeypatch):
    module = """
        from eventsim import *

        class Lone(Module):
            @event(fatal=True)
            def end(self, p: Person) -> Wait:
                return constant(1 + 1 / {})

            lives = Table(years=Exposure())
    """
    write("lone.py", module.format(os.getpid()))

    def is_fused(cases):
        return eventsim.run(modules=["lone.py"], cases=cases).info["fused"]

    def interrupt(*_):
        raise KeyboardInterrupt

    assert not is_fused(1000)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("eventsim._internal.execution.workers.simulate", interrupt)
        is_fused(10**11)
    assert is_fused(1000)


def test_a_bad_choice(monkeypatch):
    monkeypatch.setenv("EVENTSIM_FUSE", "yes")
    with pytest.raises(InputError, match="auto, always or never"):
        eventsim.run("cohort", cases=1)
