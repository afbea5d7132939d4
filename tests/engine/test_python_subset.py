"""Ordinary Python means the same when it is compiled."""

import math
from functools import partial

import numba
import numpy as np
import pytest
from support import on_both_engines, rows, simulate

from eventsim import *

LIMITS = (1, 2.5, 4)
FACTORS = {"gentle": 0.5}


class Size(Categories):
    SMALL, MEDIUM, LARGE = range(3)

    @property
    def doubled(self):
        return 2 * self


class Scratch(Person):
    n: int = 3
    x: float = 2.5
    on: bool = True
    size: Size = Size.MEDIUM
    history = Array(5, 0.0)
    sizes = Array(2, Size.LARGE)
    answers = Array(60, -99.0)
    count: int = 0
    friend = Link()
    friends = Inverse(friend)

    def note(self, value):
        self.answers[self.count] = value
        self.count += 1

    @property
    def square(self):
        return self.x * self.x


def split(amount, share=0.25):
    return amount * share, amount * (1 - share)


def difference(later, earlier):
    if later == earlier:
        return 0
    return later - earlier


@numba.njit
def already_jitted(x):
    return x + 1


def eldest(p):
    for other in p.friends:
        if other.n > 5:
            return other
    return None


def make_scaler(factor):
    return lambda x: factor * x


TRIPLE = make_scaler(3)


class Exercises(Module):
    offset = 7
    weights = Parameter(by=[Size], default=[1, 2, 4])
    others = Parameter(by=[Size], default=[10, 20, 40])

    @starts
    def work(self, p: Scratch):
        if p.dominant:
            self.arithmetic(p)
            self.control(p)
            self.collections(p)
            self.people(p)

    def arithmetic(self, p: Scratch):
        p.note(-p.n // 2 + -p.n % 2 + p.n / 2)
        p.note(p.n**-1 + 2**p.n + p.x**2)
        p.note(p.on + p.on - (not p.on) + -p.on)
        p.note(round(p.x) + int(-p.x) + math.ceil(p.x) + float(p.on))
        p.note(math.log(8, p.n - 1) + np.exp(0 * p.x) + math.hypot(p.n, 4) + abs(-p.x))
        p.note(min(p.n, p.x, 9) + max(p.size, Size.SMALL).doubled + p.size.value)
        p.note((p.n > 5 or p.x) + (p.on and p.n))
        p.note(p.square + self.offset + FACTORS["gentle"] + TRIPLE(p.x) + already_jitted(p.n))
        low, high = split(share=0.5, amount=p.x)
        p.note(low + high + split(4)[1])

    def control(self, p: Scratch):
        total = 0
        for size in Size:
            if size == Size.SMALL:
                continue
            total += self.weights[size]
        total += 0.5
        while (total := total - 2) > 0:
            if total < 3:
                break
        p.note(total)
        match p.size:
            case Size.SMALL | Size.LARGE:
                p.note(0)
            case _ if p.on:
                p.note(1)
        p.note(1 < p.x < p.n <= 3 and p.size in (Size.MEDIUM, Size.LARGE) and p.n not in {1, 2})
        table = self.others if p.on else self.weights
        p.note(table[p.sizes[1]])
        p.note(0 < difference(earlier=draw.uniform(0, 1), later=draw.uniform(5, 6)) < 6)
        p.answers[-1 % 60] = difference(earlier=draw.uniform(), later=draw.uniform())

    def collections(self, p: Scratch):
        for i in range(len(p.history)):
            p.history[i] += (i * 3) % 5
        p.note(sum(p.history) + max(p.history) + min(x for x in p.history if x > 1))
        p.note(np.sort(p.history.copy())[2:].mean())
        scratch = np.zeros(3)
        for i, limit in enumerate(LIMITS):
            scratch[i] += limit * LIMITS[2 - i]
        p.note(scratch.sum())
        p.note(
            sum(a * b for a in range(p.n) for b in (1, p.x) if a)
            + max((x for x in LIMITS if x > 9), default=-1)
        )

    def people(self, p: Scratch):
        p.note(eldest(p) is None)
        for n in (4, 8):
            other = p.create()
            other.n, other.friend = n, p
        found = eldest(p) or p
        p.note(found.n + len(p.friends) + (found in p.friends) + (found is not p) + bool(p.friend))
        found.friend.n += 1
        p.note(p.n)


def test_both_engines_give_pythons_answers():
    answers = rows(on_both_engines(Exercises, max_age=1), "answers", 0)["value"].tolist()
    arithmetic = [0.5, 1 / 3 + 14.25, 1, 4, 11.5, 5.5, 5.5, 25.25, 5.5]
    assert answers[:-1] == pytest.approx(
        [*arithmetic, 2.5, 1, 1, 40, 1, 16, 3, 14.25, 9.5, 1, 12, 4]
    )


COEFFICIENTS = np.array([[1.0, 0.0], [10.0, 0.0], [100.0, 1.0]])
BRACKETS = [(0, 0), (2, 0.5)]


def predict(beta, p):
    return beta @ np.array([1.0, p.x])


def double(values):
    values *= 2


class MoreExercises(Module):
    @starts
    def work(self, p: Scratch):
        if not p.dominant:
            return
        p.note(predict(COEFFICIENTS[0], p) + predict(COEFFICIENTS[1], p) + COEFFICIENTS[2, p.size])
        values = np.arange(4.0)
        double(values)
        p.note(values[~(values > 3)].sum())
        p.note(sum(rate * (p.x - floor) for floor, rate in BRACKETS))
        for n in (8, 4):
            other = p.create()
            other.n, other.friend, other.size = n, p, Size(n // 4)
        p.size = max(other.size for other in p.friends)
        p.note(p.size + min(p.friends, key=lambda other: other.n).n)
        p.note(len([other for other in p.friends if other.n > 5]))
        p.note(sum(i * other.n for i, other in enumerate(p.friends, start=1)))
        p.note(((p.friend and p.friend.x) or 0.5) + ((other.friend and other.friend.x) or 0.5))
        match p.size, p.on:
            case Size.LARGE, True:
                p.note(7)


def test_arrays_and_reductions():
    answers = rows(on_both_engines(MoreExercises, max_age=1), "answers", 0)["value"].tolist()
    assert answers == [12, 2, 0.25, 6, 1, 16, 3, 7]


def test_rounding_to_cents_is_pythons():
    class Cents(Module):
        @starts
        def work(self, p: Scratch):
            p.x = draw.integer(-100_000, 100_000) / 200
            p.note(round(p.x, 2))
            p.note(round(p.x * 200, -1))

    results = simulate(Cents, cases=3000, max_age=1)
    exact = [
        each for x in rows(results, "x")["value"] for each in (round(x, 2), round(x * 200, -1))
    ]
    assert rows(results, "answers")["value"].tolist() == exact


def test_the_python_engine_takes_any_python(capsys):
    class Chatty(Module):
        @starts
        def greet(self, p: Person):
            print(partial(str.format, "case {}")(p.case))

    run(modules=[Chatty], cases=2, engine="python", set={"max_age": 1})
    assert capsys.readouterr().out == "case 0\ncase 1\n"
