"""The solver against closed forms and brute force, and `@prepared`."""

import math
import pickle

import numpy as np
import pytest
from support import assert_near, cell, simulate

import eventsim
from eventsim import *


def power_utility(spent, terms):
    return spent ** (1 - terms[0]) / (1 - terms[0])


def spending_at(marginal, terms):
    return marginal ** (-1 / terms[0])


@pytest.mark.parametrize(("aversion", "any_amount"), [(0.5, True), (2.0, True), (0.5, False)])
def test_consumption_and_saving_match_the_closed_form(aversion, any_amount):
    """Consumption grows by (discount * return * survival) ** (1 / aversion), and uses it all."""
    incomes, surviving = np.array([3, 3, 3, 2, 1, 1.0]), np.array([1, 0.99, 0.98, 0.95, 0.9, 0])
    points, gross = np.linspace(0, 30, 1501), 1.05
    inverse = spending_at if any_amount else None
    problem = LifeCycle(
        points, power_utility, discount_factor=0.97, gross_return=gross, spending_at=inverse
    )
    found = problem.solve(
        [Period(y, [[[s]]], aversion) for y, s in zip(incomes, surviving, strict=True)]
    )
    weights = np.cumprod([1, *(0.97 * surviving[:-1])])
    prices = gross ** -np.arange(6)
    shape = (weights / prices) ** (1 / aversion)
    path = shape * (10 + prices @ incomes) / (prices @ shape)
    people = found.propagate(LifeCycle.spread(points, [10.0]))
    np.testing.assert_allclose(people.sum(axis=(1, 2)), np.cumprod([1, *surviving[:-1]]))
    spent = (people * found.spent).sum(axis=(1, 2)) / people.sum(axis=(1, 2))
    np.testing.assert_allclose(spent, path, atol=points[1])
    assert found.value[0, 0, 500] == pytest.approx(weights @ power_utility(path, [aversion]), 1e-5)


@pytest.mark.parametrize("any_amount", [True, False])
@pytest.mark.parametrize("seed", range(15))
def test_any_small_problem_matches_brute_force(seed, any_amount):
    """Tomorrow's value is neither concave nor rising, and a choice may be unaffordable."""
    rng = np.random.default_rng(seed)
    points = np.append(0, rng.uniform(0.1, 2, 5).cumsum())
    moves = rng.dirichlet(np.ones(4), (3, 2))[..., :3]
    income, later = rng.uniform([0.1, -2], 3, (3, 2)), rng.uniform(0, 2, (3, 6)) + points * 0.8
    keys = {"discount_factor": 0.9, "gross_return": 1.1, "value_of_death": -1.0}
    problem = LifeCycle(
        points, power_utility, spending_at=spending_at if any_amount else None, **keys
    )
    found = problem.solve([Period(income, moves, 0.5)], then=later)
    ahead = 0.9 * (moves @ later - (1 - moves.sum(axis=-1, keepdims=True)))

    def worth(state, point, choice, saved):
        spent = points[point] + income[state, choice] - saved / 1.1
        now = np.where(spent > -1e-12, 2 * np.sqrt(np.abs(spent)), -np.inf)
        return now + np.interp(saved, points, ahead[state, choice])

    tried = np.union1d(points, np.linspace(0, points[-1], 20_001)) if any_amount else points
    for cell_ in np.ndindex(3, 6):
        best = max(worth(*cell_, choice, tried).max() for choice in range(2))
        own = worth(*cell_, found.choice[0][cell_], found.saved[0][cell_])
        assert found.value[0][cell_] == pytest.approx(own, abs=1e-7)
        assert best - 1e-9 <= own < best + 1e-3


def test_a_last_period_that_repeats_is_a_geometric_series():
    problem = LifeCycle([0, 1e6], power_utility, discount_factor=0.9, value_of_death=-5)
    found = problem.solve([Period(4, [[[0.8]]], 0.5)], then="repeat")
    assert found.value[0, 0, 0] == pytest.approx((4 - 0.9 * 0.2 * 5) / (1 - 0.9 * 0.8))
    assert found.propagate([[1, 0]]).sum() == pytest.approx(5)
    assert found.survival[0, 0, 0] == 0.8


def test_what_does_not_converge_is_an_error_with_its_residual():
    undying = [Period(4, [[[1.0]]], 0.5)]
    with pytest.raises(ConvergenceError, match="has not settled. The residual is 0.000") as error:
        LifeCycle([0, 1e6], power_utility, discount_factor=1).solve(undying, then="repeat")
    assert pickle.loads(pickle.dumps(error.value)).residual == error.value.residual > 0
    with pytest.raises(ConvergenceError, match="still alive"):
        LifeCycle([0, 1e6], power_utility, discount_factor=0.5).solve(undying, "repeat").propagate(
            [[1, 0]]
        )


def test_of_equal_choices_the_last_wins():
    for inverse in (None, spending_at):
        problem = LifeCycle([0, 1], power_utility, discount_factor=0.9, spending_at=inverse)
        assert (problem.solve([Period([1, 1, 0.5], np.ones((1, 3, 1)), 0.5)]).choice == 1).all()


def test_spreading_keeps_the_mean():
    points, amounts = np.array([0, 1, 4, 10.0]), np.random.default_rng(1).uniform(0, 10, (5, 3))
    np.testing.assert_allclose(LifeCycle.spread(points, amounts) @ points, amounts)
    weights = [0.2, 0.3, 0.5]
    np.testing.assert_allclose(
        LifeCycle.spread(points, amounts, weights) @ points, amounts @ weights
    )
    assert LifeCycle.spread(points, [-1, 11]).tolist() == [[1, 0, 0, 0], [0, 0, 0, 1]]


def solved(*periods, points=(0, 1), **keys):
    return LifeCycle(points, power_utility, discount_factor=0.9).solve(periods, **keys)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Period(1, [[0.5]]), "by state, choice and next state"),
        (lambda: Period(1, [[[1.2]]]), "add up to 1 at most"),
        (lambda: Period(1, [[[math.nan]]]), "must be chances"),
        (lambda: Period([1, 2], [[[1]]]), "by state and choice"),
        (lambda: solved(Period(1, [[[1]]]), points=[1, 0]), "rising points"),
        (solved, "needs periods"),
        (lambda: solved(Period(1, [[[1]]]), then="forever"), "death, repeat or an array"),
        (lambda: solved(Period(1, [[[1]]]), then=np.zeros(3)), "by state and point"),
        (lambda: solved(Period(-0.5, [[[1]]])), "savings of 0, no choice is both affordable"),
        (lambda: solved(Period(1, [[[1]]], math.nan)), "not a number"),
        (lambda: solved(Period(1, [[[1]]])).step(0, [1, 0]), "by state and savings"),
    ],
)
def test_mistakes(mistake, message):
    with pytest.raises(ModelError, match=message):
        mistake()


MADE = []


class Sharing(Module):
    rate = Number(0.1)

    @prepared
    def worked_out(self):
        MADE.append(self.rate)
        return {"rate": 1 / (1 / self.rate)}

    @Number()
    def doubled(self):
        return 2 * self.worked_out["rate"]

    @Number()
    def trebled(self):
        return 3 * self.worked_out["rate"]

    @event(fatal=True)
    def death(self, p: Person) -> Wait:
        return constant(self.doubled + self.trebled)

    lives = Table(years=Exposure() / Events(ENTRY))


def test_prepared_work_is_done_once_for_each_set_of_parameters():
    MADE.clear()
    assert_near(cell(simulate(Sharing, cases=4000, track=0), "lives", "years"), 2)
    assert MADE == [0.1]
    uncertain = {"value": 0.1, "uncertainty": {"distribution": "uniform", "interval": [0.1, 0.2]}}
    scenario = {"modules": {"add": [Sharing]}, "parameters": {"sharing.rate": uncertain}}
    eventsim.uncertainty(scenario, sets=3, cases=64)
    assert len({each for each in MADE if each > 0.1}) == 3


def test_prepared_work_follows_a_dated_parameter():
    dated = eventsim.describe(modules=[Sharing], set={"sharing.rate": {"value": 1, "from": 5}})
    assert dated.values("sharing.doubled")["value"].tolist() == pytest.approx([0.2, 2])


def test_mistakes_with_prepared_work():
    class Direct(Sharing):
        def death(self, p: Person) -> Wait:
            return constant(self.worked_out["rate"])

    with pytest.raises(ModelError, match="for derived parameters to read"):
        simulate(Direct)
    with pytest.raises(ModelError, match=r"test_life_cycle.py:\d+: `sharing.worked_out`: ZeroDiv"):
        simulate(Sharing, sharing__rate=0)


def test_terms_that_are_ambiguous_or_too_few():
    with pytest.raises(eventsim.ModelError, match="could be one for each choice"):
        Period([20, 50], [[[1], [1]]], terms=[0, 1])
    with pytest.raises(eventsim.ModelError, match="reads past the end"):
        LifeCycle([0, 1], lambda spent, terms: terms[1], discount_factor=1).solve(
            [Period(1, [[[1]]])]
        )


def test_utility_sees_a_constant_that_has_changed_and_must_beat_death():
    def utility(spent, terms):
        return level

    values = []
    for level in (1.0, 2.0):  # noqa: B007
        values += [
            LifeCycle([0, 1], utility, discount_factor=1).solve([Period(1, [[[1]]])]).value.max()
        ]
    assert values == [1, 2]
    level = -1.0
    with pytest.warns(eventsim.EventsimWarning, match="death is worth more"):
        LifeCycle([0, 1], utility, discount_factor=1).solve([Period(1, [[[0.8], [0.99]]])] * 2)
