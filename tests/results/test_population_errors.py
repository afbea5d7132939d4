"""A starting population's standard errors measure luck, not the differences between its rows."""

from collections import Counter

import numpy as np
import pandas as pd
import pytest
from support import cell, final

import eventsim
from eventsim import *
from eventsim._internal.execution import passes
from eventsim._internal.scenario.population.entrants import is_entrant
from eventsim._internal.scenario.population.rounds import Rounds


class Saver(Person):
    wealth: float = 0.0
    row: int = -1
    gain: float = 0.0


class Savings(Module):
    """A gain is `scale` times the sum of someone's wealth and a standard normal."""

    scale = Number()

    @event(fatal=True)
    def death(self, p: Saver) -> Wait:
        return constant(1.0)

    @follows(ENTRY)
    def settle(self, p: Saver) -> None:
        p.gain = self.scale * (p.wealth + draw.normal(0.0, 1.0))

    gains = Table(gain=Events(EXIT, value=Saver.gain), wealth=Events(EXIT, value=Saver.wealth))


def scenario(rows, cases, scale=1):
    generator = np.random.default_rng(1)
    weights = generator.uniform(1, 5, rows)
    people = {"age": 40, "wealth": generator.normal(50, 6, rows), "row": range(rows)}
    pd.DataFrame(people | {"weight": weights}).to_csv("people.csv", index=False)
    keys = {"modules": {"add": [Savings]}, "cases": cases, "parameters": {"savings.scale": scale}}
    return keys | {"starting_population": {"file": "people.csv"}}, weights


def assert_variance(errors, exact):
    """Each squared error is about a chi-square with 25 degrees of freedom or more."""
    ratio = np.mean(np.square(errors)) / exact
    assert abs(ratio - 1) < 4 * np.sqrt(2 / 25 / len(errors))


@pytest.mark.parametrize(
    ("rows", "cases"), [(300, 300), (300, 450), (320, 640), (301, 903), (50, 2400), (5, 155)]
)
def test_the_error_is_that_of_luck_alone(rows, cases, folder):
    keys, weights = scenario(rows, cases)
    runs = [eventsim.run(keys, seed=seed, track=cases * (not seed)) for seed in range(12)]
    lives = np.bincount(final(runs[0], "row").astype(int))
    assert_variance([cell(e, "gains", "gain").se for e in runs], (weights**2 / lives).sum())
    wealth = cell(runs[0], "gains", "wealth")
    assert wealth.se < 1e-9 * wealth.value and runs[0].info["counts"]["cases"] == cases


def test_so_are_the_errors_of_differences_and_of_individuals(folder):
    (base, weights), (reform, _) = scenario(300, 300), scenario(300, 300, scale=3)
    base["individuals"] = {"outcomes": {"gain": {"of": "exit", "value": "gain"}}, "income": "gain"}
    errors = []
    for seed in range(8):
        study = eventsim.compare(base, reform, seed=seed)
        mean = study["winners"].query("group == 'all' and measure == 'mean_change'")["se"].item()
        spread = study["inequality"].query("measure == 'mean'")["difference_se"].item()
        errors.append([study.tables["gains"]["difference_se"][0] / weights.sum(), mean, spread])
        assert list(study["individuals"]["case"]) == list(range(300))
    for each in np.transpose(errors):
        assert_variance(each, 4 * (weights**2).sum() / weights.sum() ** 2)


def test_a_run_that_is_resumed_among_the_pairs_has_the_same_errors(folder, monkeypatch):
    keys, add = scenario(300, 450)[0], passes._with_block

    def interrupting(tally, *rest, **options):
        if tally.blocks == 41:
            raise KeyboardInterrupt
        return add(tally, *rest, **options)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(passes, "_with_block", interrupting)
        eventsim.run(keys, out="run")
    resumed = eventsim.run(keys, out="run", resume=True)
    assert resumed.info["resumed_from"] > 0
    pd.testing.assert_frame_equal(resumed["gains"], eventsim.run(keys)["gains"], check_exact=True)


@pytest.mark.parametrize("entrants", [False, True])
@pytest.mark.parametrize("rows", [1, 3, 16, 32, 45, 64])
def test_every_case_counts_once_and_pairs_are_of_one_row(rows, entrants):
    step = 32 // np.gcd(rows, 32)
    for cases in np.random.default_rng(rows).integers(2 * rows, 150 * rows, 20).tolist():
        rounds, balance = Rounds(cases, rows, entrants), Counter()
        blocks = list(rounds.pairs())
        counted = sorted(case for each in blocks if each.counts for case in each.cases)
        assert counted == list(range(rounds.unpaired, cases))
        assert sum(len(e.cases) for e in blocks if not e.counts) <= rows * (1 + entrants) + 1
        for each in blocks:
            for case in each.cases:
                turn = case // (1 + entrants)
                row = (turn + turn // (rows * step)) % rows
                balance[each.replicate, row, entrants and is_entrant(case)] += each.contrast
        assert all(abs(each) < 1e-9 for each in balance.values())
