"""`check` reports the waits that a run would refuse."""

import sys

import pytest
from support import write

import eventsim

MODULE = """
from eventsim import *

class Wear(Module):
    slope = Number(0.1)

    @event(fatal=True)
    def fail(self, p: Person) -> Wait:
        {}

    {}
"""
LATE = "if p.case < 5000: return constant(1)\n        "


def findings(wait, more="", **keys):
    write("wear.py", MODULE.format(wait, more))
    found = eventsim.check({"cases": 10_000}, modules=["wear.py"], **keys)
    return [(row.level, row.message) for row in found.itertuples() if row.level != "note"]


@pytest.mark.parametrize(
    ("wait", "more", "expected"),
    [
        ("return weibull(p.age, 2, 9) * trend(p.age, self.slope)", "", "`trend` applies only"),
        (
            "return lognormal(p.age, 2, 1)",
            "@multiplies(fail)\n    def rise(self, p): return trend(p.time, 0.1)",
            "`trend` applies only",
        ),
        ("return birthdays(p) * 2", "", "applies only to a hazard"),
        ("return constant(-self.slope) if p.age > 3 else never()", "", "hazard is negative"),
        ("return weibull(p.age, 0, 9)", "", "cannot have the terms"),
    ],
)
def test_what_the_first_cases_meet_is_an_error(wait, more, expected, engine, folder):
    [(level, message)] = findings(wait, more, engine=engine)
    assert level == "error"
    assert expected in message


@pytest.mark.parametrize(
    ("wait", "more"),
    [
        (LATE + "return trend(p.age, 0.1) * 2 * weibull(p.age, 2, 9)", ""),
        (LATE + "return when(p.age, 9) * self.slope", ""),
        (
            "return never() if p.case < 5000 else loglogistic(p.age, 2, 9)",
            "@multiplies(fail)\n    def rise(self, p): return trend(p.age, 1) if p.sex else 1",
        ),
    ],
)
def test_what_only_later_cases_would_meet_is_a_warning(wait, more, folder):
    [(level, message)] = findings(wait, more)
    assert level == "warning"
    assert "wear.py:" in message
    assert "applies only to" in message


@pytest.mark.parametrize(
    "wait",
    [
        "return gompertz(p.age, 0.01, 0.1) * trend(p.time, self.slope)",
        "return weibull(p.age, 2, 9) * self.slope",
        "while p.alive: pass\n        return never()",
    ],
)
def test_a_sound_wait_passes_and_an_endless_loop_does_not_hang(wait, folder):
    tracer = sys.gettrace()
    assert findings(wait) == []
    assert sys.gettrace() is tracer
