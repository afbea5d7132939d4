"""A changed parameter is one function of the base's value and the date, beyond its data too."""

import math
import warnings
from itertools import pairwise

import numpy as np
import pytest
from support import read, value_of

import eventsim
from eventsim import AGE, YEAR, Axis, EventsimWarning, InputError, ModelError, Parameter, Sex

AXES = {"age": AGE, "year": YEAR, "income": Axis("income")}
ORIGINS = {"age": 20, "year": 2000, "income": -3}


def changed(declared, changes):
    module = type("Lone", (eventsim.Module,), {"x": declared})
    scenario = {"modules": {"add": [module]}, "start": 1990, "parameters": {"lone.x": changes}}
    return value_of("lone.x", scenario)


class Base:
    """Random values in random bands of some axes, with random rules beyond them."""

    def __init__(self, rng):
        self.names = [str(name) for name in rng.permutation(list(AXES))[: rng.integers(3)]]
        steps = {name: np.sort(rng.choice(7, rng.integers(2, 5), False)) for name in self.names}
        self.edges = {name: ORIGINS[name] + each for name, each in steps.items()}
        self.rules = {
            name: rng.choice(["hold", "zero", "error"], 2).tolist() for name in self.names
        }
        self.values = rng.integers(1, 9, [2, *(len(e) - 1 for e in self.edges.values())])

    def declared(self):
        def nested(values, names):
            if not names:
                return float(values)
            ends = self.edges[names[0]]
            bands = (f"[{low},{high})" for low, high in pairwise(ends))
            return {band: nested(each, names[1:]) for band, each in zip(bands, values, strict=True)}

        default = {sex.label: nested(self.values[sex], self.names) for sex in Sex}
        before, after = ({AXES[n]: self.rules[n][side] for n in self.names} for side in (0, 1))
        over = [AXES[name] for name in self.names]
        return Parameter(by=[Sex], over=over, default=default, before=before, after=after)

    def at(self, sex, point):
        index, factor = [sex], 1
        for name, edges in self.edges.items():
            rule = self.rules[name][int(point[name] >= edges[-1])]
            if not edges[0] <= point[name] < edges[-1]:
                factor *= {"hold": 1, "zero": 0, "error": math.nan}[rule]
            index.append(
                np.clip(np.searchsorted(edges, point[name], "right") - 1, 0, len(edges) - 2)
            )
        return self.values[tuple(index)] * factor


def random_change(rng, names):
    what = {"scale": int(rng.integers(4)), "shift": int(rng.integers(3)), "value": 5}
    change = {key: what[key] for key in rng.permutation(list(what))[: rng.integers(1, 3)].tolist()}
    bands = {}
    for name in (each for each in names if rng.random() < 0.3):
        low = ORIGINS[name] + int(rng.integers(-1, 8))
        bands[name] = (low, low + float(rng.choice([1, 3, math.inf])))
    where = {name: f"[{low},{high})" for name, (low, high) in bands.items()}
    where |= {"sex": "male"} if rng.random() < 0.4 else {}
    if rng.random() < 0.6:
        change |= {"from": 2000 + int(rng.integers(-1, 8)), "phase_in": int(rng.integers(1, 4))}
    if rng.random() < 0.4:
        change["until"] = change.get("from", 1999) + int(rng.integers(1, 5))
    return change | {"where": where}, bands


def is_empty(change, bands):
    low, high = bands.get("year", (-math.inf, math.inf))
    return max(low, change.get("from", low)) >= min(high, change.get("until", high))


def naive(value, change, bands, sex, point):
    weight = all(low <= point[name] < high for name, (low, high) in bands.items())
    weight *= change["where"].get("sex", sex.label) == sex.label
    weight *= point["year"] < change.get("until", math.inf)
    if "from" in change:
        weight *= np.clip(math.floor(point["year"] - change["from"] + 1) / change["phase_in"], 0, 1)
    target = change.get("value", value) * change.get("scale", 1) + change.get("shift", 0)
    return (1 - weight) * value + weight * target


def test_random_changes_agree_with_a_naive_evaluator_everywhere():
    compared = 0
    for seed in range(300):
        rng = np.random.default_rng(seed)
        base = Base(rng)
        changes = [random_change(rng, base.names) for _ in range(rng.integers(1, 4))]
        try:
            with warnings.catch_warnings(action="ignore", category=EventsimWarning):
                found = changed(base.declared(), [change for change, _ in changes])
        except InputError:
            # A change may lie wholly beyond the data, or leave a hole between itself and them.
            has_ends = any("error" in rules for rules in base.rules.values())
            assert has_ends or any(is_empty(*each) for each in changes), seed
            continue
        for _ in range(40):
            point = {name: first + rng.integers(-6, 24) / 2 for name, first in ORIGINS.items()}
            sex = Sex(rng.integers(2))
            expected = base.at(sex, point)
            for change, bands in changes:
                expected = naive(expected, change, bands, sex, point)
            if not math.isnan(expected) and not math.isnan(
                actual := at_cell(found, sex, point, base)
            ):
                assert actual == pytest.approx(expected), (seed, point)
                compared += 1
            else:
                assert math.isnan(expected), (seed, point)
    assert compared > 7000


def at_cell(found, sex, point, base):
    """Through the lookup that a module makes, since the other sex may have no value there."""
    if hasattr(found, "dates"):
        found = found.versions[np.searchsorted(found.dates, point["year"], "right")]
    try:
        return math.nan if found is None else found[(sex, *(point[name] for name in base.names))]
    except ModelError:
        return math.nan


AMOUNT = {"default": {"2025": 727.67, "2026": 743.05}, "before": "hold", "after": "hold"}


@pytest.mark.parametrize(
    ("change", "year", "expected"),
    [
        ({"from": 2026, "until": 2027}, 2060, 743.05),
        ({"from": 2026, "phase_in": 2}, 2060, 817.355),
        ({"from": 2027}, 2060, 817.355),
        ({"from": 2025}, 1990, 727.67),
    ],
)
def test_a_change_that_meets_the_edge_of_the_data(change, year, expected):
    found = changed(Parameter(over=[YEAR], **AMOUNT), {"scale": 1.1, **change})
    assert found[year] == pytest.approx(expected)


def test_a_shift_reaches_ages_without_data_with_a_warning():
    declared = {"over": [AGE], "default": {"15-49": 0.05}, "before": "zero", "after": "zero"}
    with pytest.warns(EventsimWarning, match=r'add `where: {age: "\[15,50\)"}`'):
        assert read(Parameter(**declared), shift=0.01)[80] == 0.01
    found = read(Parameter(**declared), shift=0.01, where={"age": "[15,50)"})
    assert (found[30], found[80]) == (pytest.approx(0.06), 0)
