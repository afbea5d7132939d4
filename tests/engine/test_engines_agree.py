"""Whatever the compiler accepts gives Python's answer."""

import math
import os
import warnings

import numpy as np
import pytest
from random_code import RandomCode, Trial
from support import cell, on_both_engines, simulate, write

from eventsim import *

SEEDS = range(int(os.environ.get("EVENTSIM_RANDOM_MODELS", "12")) // 6)
TIES = np.arange(40.0) % 3


@pytest.mark.parametrize("seed", SEEDS)
def test_random_code(seed, folder):
    code = RandomCode(seed)
    trial = Trial(code.statements() for _ in range(40))
    differences, answered = trial.compare(cases=24)
    assert not differences
    # Neither refusing code nor leaving it to Python may be what makes them agree.
    assert len(trial.refused) <= 2
    assert answered > 0.7


# With n, m, x, y = 3, 1, 2.5, -3.0. Machine code must give each of these by itself.
ANSWERS = [
    ("z = pow(2, -(n % 9))", 0.125),
    ("z = WHOLES[pow(2, m % 3)]", 1),
    ("z = 0\nany((z := k) >= n for k in range(10))", 3),
    ("z = 0\nx = sum((z := z + k) for k in range(4))", 6),
    ("a = F64.copy()\nsquare_in_place(a)\nz = a[1]", 4),
    ("a = np.arange(4.0)\na[1:] += a[:-1]\nz = a[3]", 5),
    ("z = ~(n > 0)", -2),
    ("z = ~(F64[0] > 0)", 0),
    ("z = (F64[0] > 0) + (F64[2] > 0)", 1),
    ("z = (n > 0) + (m > 0)", 2),
    ("z = np.argsort(np.arange(40.0) % 3)[n]", np.argsort(TIES)[3]),
    ("z = np.argsort(np.arange(40.0) % 3, kind='stable')[n]", 9),
    ("z = U8[0] - U8[1]", 106),
    ("z = (I8 * n)[0]", 44),
    ("z = F32[0] == 0.1", 1),
    ("z = np.where(MASK, F32, 0.1)[1]", float(np.float32(0.1))),
    ("z = np.uint64(2**62) * np.uint64(6) >> np.uint64(60)", 8),
    ("z = 0\nmatch m:\n    case True:\n        z = 1", 0),
    ("z = int(2**53 + m) % 10", 3),
    ("z = round(np.float64(2.675), 2) - round(2.675 * m, 2)", 2.68 - 2.67),
    ("z = F64 @ np.array([1, n, 0, 0])", -5.9),
    ("z = ~np.array([on, not on])[0] + 0", 0),
]
# Each of these may be left to the Python engine.
BEYOND_MACHINE_CODE = [
    "z = 1\nfor k in range(1, 7 * (n % 5) + 1):\n    z *= k",
    "z = abs(y**0.5)",
    "z = (3 ** (n % 5 * 13)) % 7",
    "z = (2**64 + n) % 7",
    "z = n << 62",
    "z = sum(U8) + sum(I8[:1]) * 2",
    "z = np.sqrt(U8[0])",
    "z = np.partition(np.arange(40.0)[::-1], 20)[n]",
    "z = F64[0] / F64[3]",
    "z = np.power(n, -m)",
    "z = math.sin(x * math.inf)",
    "z = MASK[0] - MASK[2]",
    "a = I64.copy()\na += x\nz = a[0]",
    "a = U8.copy()\na[0] = -n\nz = a[0]",
    "z = WHOLES[x * 2]",
    "z = np.array([n, 300], dtype=np.uint8)[0]",
    "z = np.arange(x % 5).size",
    "z = on and (w := x) > 0\nz = w",
    "z = any([draw.chance(0.9) for _ in range(3)]) + draw.uniform()",
    "z = (n in (3, draw.integer(0, 5))) + draw.uniform()",
    "z = (Sex.FEMALE <= draw.sex() <= Sex.MALE) + draw.uniform()",
    "z = max((k for k in range(n % 5)), default=draw.uniform()) + draw.uniform()",
]


def test_each_kind_of_difference(folder):
    snippets = [*(code for code, _ in ANSWERS), *BEYOND_MACHINE_CODE]
    trial = Trial(f"{each}\np.note(z)" for each in snippets)
    assert not trial.refused
    assert not trial.compare(cases=24)[0]
    for number, (code, expected) in enumerate(ANSWERS):
        history = trial.compiled(1000 * number)
        assert history is not None, code
        assert trial.answer(history) == pytest.approx(expected, rel=1e-12), code


class Patient(Person):
    ill: bool = False
    n: int = 0
    product: float = 0.0
    dur = Spell(lambda p: p.ill)

    @derived
    def cube(self) -> float:
        return float((self.n * 10**6) ** 3)


class Factorials(Module):
    @starts
    def multiply(self, p: Patient):
        p.n, product = 21 if p.case % 3 == 1 else 2, 1
        for k in range(1, p.n + 1):
            product *= k  # beyond 64 bits
        p.product = product

    @event(fatal=True)
    def death(self, p: Patient) -> Wait:
        return constant(0.1)

    years = Table(Age(range(0, 30, 5)), years=Exposure(), n=Exposure(Patient.n))
    totals = Table(product=Events(ENTRY, value=Patient.product))


def test_a_case_that_overflows_is_left_to_python():
    results = on_both_engines(Factorials, cases=150, track=4)
    assert cell(results, "totals", "product").value == pytest.approx(50 * math.factorial(21))


def test_many_such_cases_get_one_warning_with_the_line():
    with pytest.warns(EventsimWarning, match=r"(?s)far slower.*2\*\*63.*# beyond 64") as warned:
        simulate(Factorials, cases=400, track=0, max_age=1)
    assert len(warned) == 1


def test_a_tracked_formula_that_overflows_keeps_its_value():
    class Large(Module):
        @starts
        def begin(self, p: Patient):
            p.n = 30

    lives = on_both_engines(Large, max_age=1).trajectories
    assert lives.loc[lives["name"] == "cube", "value"].tolist() == [2.7e22]


class Waits(Module):
    @starts
    def begin(self, p: Patient):
        p.ill, p.dur = p.case == 1, 2 * p.case

    @event
    def inverted(self, p: Patient) -> Wait:
        return when(p.age, 1) if ~p.ill else never()

    @event
    def least(self, p: Patient) -> Wait:
        return at_once() if min(p.age + 4, p.dur + 3) > 8 and p.n == 0 else never()

    @event(fatal=True)
    def most(self, p: Patient) -> Wait:
        return when(max(p.age, p.dur), 9)

    @least.happens
    def note(self, p: Patient):
        p.n = 1


def test_flags_and_running_times_in_waits():
    # Python 3.12 and later warn of `~` on a flag.
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        lives = on_both_engines(Waits, cases=2).trajectories
    ages = lives.groupby("name", observed=True)["age"].agg(list)
    assert ages["waits.inverted"] == [1, 1]
    assert ages["waits.least"] == pytest.approx([5, 4])
    assert ages["waits.most"] == [9, 7]


@pytest.mark.parametrize(
    "test", ["p.sex == 'male'", "'male' != p.sex", "p.sex in ('male',)", "Sex.MALE == 'male'"]
)
def test_a_category_is_never_compared_with_text(test, engine, folder):
    module = "from eventsim import *\nclass M(Module):\n  @starts\n  def f(self, p):\n    "
    write("text.py", f"{module}p.weight = {test}")
    with pytest.raises(ModelError, match=r"text.py:5: .*never equal to the text.*`Sex.MALE`"):
        simulate("text.py", engine=engine)
    assert Sex.MALE != "male"
