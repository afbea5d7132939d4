"""A mistake in a module names the module, the line and the likely fix, on either engine."""

import runpy
import textwrap

import pytest
from support import cli, simulate, write

from eventsim import ModelError

TEMPLATE = """
import math, random
import numpy as np
from eventsim import *

class Smoking(Categories):
    NEVER, CURRENT = range(2)

class Smoker(Person):
    smoking: Smoking = Smoking.NEVER
    packs: int = 0
    spent: float = 0.0
    diary = Array(3, 0.0)
    partner = Link(mutual=True)
    total = Total(lambda p: p.spent)

class Tobacco(Module):
    risk = Parameter(by=[Smoking], default=1)

    @event
    def start(self, p: Smoker) -> Wait:
        {wait}

    @start.happens
    def light_up(self, p: Smoker) -> None:
        {action}

    def prepare(self, p, candidate):
        {prepare}

    def gap(self, p, candidate):
        return 0

    {more}
"""
DEFAULTS = {"wait": "return when(p.age, 20)", "action": "pass", "prepare": "pass", "more": ""}
HERE = "  # here"
RECRUIT = "p.recruit(self.prepare, self.gap) if p.dominant else None"

# The part of the template, the mistake, and what the message must say.
MISTAKES = [
    ("action", "p.smokng = Smoking.CURRENT", "no state `smokng`. Did you mean `smoking`"),
    ("wait", "return constant(p.pack)", "no state `pack`. Did you mean `packs`"),
    ("action", "p.die()", r"@event\(fatal=True\)"),
    ("action", "p.alive = False", r"@event\(fatal=True\)"),
    ("action", "p.smoking = 1", r"holds Smoking values.*Smoking\(number\)"),
    ("action", "p.smoking = p.sex", "holds Smoking values"),
    ("action", "p.spent = 'a lot'", "holds float values, not 'a lot'"),
    ("action", "p.packs = p.age / 3", "age 20.*whole number, or declare it as a float"),
    ("action", "p.smoking = Smoking(p.packs + 2)", "2 is not a valid Smoking"),
    ("action", "p.diary[p.packs + 3] = 1", "3 is not an index of `diary`, which runs from 0 to 2"),
    ("action", "p.spent = p.diary[p.packs - 1]", "-1 is not an index of `diary`"),
    ("action", "p.diary = 0", "one element at a time"),
    ("action", "p.spent = np.zeros(2)[p.packs + 2]", "IndexError"),
    ("action", "p.spent = self.risk[p.packs + 2]", "2 is not an index of `tobacco.risk`"),
    ("action", "p.spent = self.risk[p.sex]", "is a Smoking, not a Sex"),
    ("action", "p.spent = self.risk[p.smoking, 1]", "indexed by smoking, but 2 are given"),
    ("action", "p.spent = self.riks[p.smoking]", "riks"),
    ("action", "p.partner.packs = 1", "case 0, age 20.*link is empty.*is not None"),
    ("wait", "return constant(p.partner.packs)", "event `tobacco.start`.*link is empty"),
    ("action", "p.partner = 3", "links to a person or None"),
    ("action", "p.spent = 1 / p.packs", "ZeroDivisionError"),
    ("action", "p.spent = math.log(p.spent)", "ValueError"),
    ("action", "p.packs = int(math.nan * p.spent)", "ValueError"),
    ("action", "assert p.packs > 0, 'no packs'", "AssertionError: no packs"),
    ("action", "raise ValueError(f'{p.packs} packs')", "ValueError: 0 packs"),
    ("action", "p.spent = price", "price"),
    ("action", "self.count = 1", "shared by all cases"),
    ("action", "draw.chance(1.2)", "a probability must be from 0 to 1, not 1.2"),
    ("action", "p.begin(born=3)", "has not started yet"),
    ("action", "p.trigger(EXIT)", "cannot be triggered"),
    ("action", "p.spent = math.pow(p.spent - 1, 0.5)", "ValueError"),
    ("wait", "return constant(1) if Smoker.packs else never()", "declaration of a state"),
    ("wait", "p.packs = 1; return never()", "only an action can assign a state"),
    ("wait", "return constant(draw.uniform())", "only an action can draw"),
    ("wait", "return constant(0.01 * p.age)", r"would freeze it.*int\(p.age\)"),
    ("wait", "return constant(math.exp(p.time))", "would freeze it"),
    ("wait", "return constant(min(p.age, 65) / 100)", "would freeze it"),
    ("wait", "return constant(p.total)", "would freeze it"),
    ("wait", "return at(p.time + 1)", "would freeze it"),
    ("wait", "return weibull(p.spent, 1, 2)", "needs a running time"),
    ("prepare", "p.packs = 1", "alone, so this cannot change anyone else"),
    ("prepare", "candidate.partner = p", "alone, so this cannot set a link"),
    ("prepare", "candidate.begin(born=p.time + 1)", "starts at 20.0 cannot be born at 21.0"),
    (
        "more",
        "t = Table(By(lambda p: p.pakcs, [1], name='n'), n=Exposure())",
        "Did you mean `packs`",
    ),
    ("more", "t = Table(n=Exposure(Smoker.age))", "table `t` of `tobacco`.*would freeze it"),
    ("more", "t = Table(n=Exposure(lambda p: p.spent + math.nan))", "a value is nan"),
    ("more", "t = Table(n=Gini(Exposure(lambda p: p.spent - 1)))", r"Bins\(negative=True\)"),
    ("more", "t = Table(By(Smoker.spent), n=Exposure())", "`spent` needs `cuts`"),
    ("more", "t = Table(Age(range(2000)), Year(0, 2000), n=Exposure())", "the limit is"),
]
# These are reported at the event, since no one line is at fault.
BAD_WAITS = [
    ("return constant(p.spent - 1)", r"case 0, age 0\): its hazard is negative \(-1\)"),
    ("return constant(math.nan if p.age >= 30 else 0)", r"case 0, age 30\): its hazard is NaN"),
    ("return at(10) if p.age >= 30 else never()", r"case 0, age 30\): it is due at age 10.*past"),
    ("return never() if p.age >= 30 else when(p.age, 30)", "cancels it at the very moment"),
    ("return at_once() if p.age >= 5 else never()", r"case 0, age 5\).*without time passing"),
    ("return constant(math.inf)", r"case 0, age 0\).*without time passing"),
    ("return weibull(p.age, p.spent, 2)", "cannot have the terms 0 and 2"),
    ("return weibull(p.age, 1, 2) * trend(p.age, 1)", "a `trend` applies only to"),
    ("return birthdays(p) * 2", "applies only to a hazard"),
    ("return 0.02", "must return a waiting time"),
    ("if p.packs: return never()", "must return a waiting time on every path"),
]
NOT_COMPILABLE = [
    ("print(p.age)", "`print` cannot be compiled.*--engine python"),
    ("p.spent = {0: 1.0}[p.packs]", "cannot be compiled"),
    ("p.spent = random.random()", "eventsim.draw"),
    ("p.spent = np.random.normal()", "eventsim.draw"),
    ("import os", "`import os` cannot be compiled"),
    ("self.light_up(p)", "calls itself"),
    ("x = 1; x = p", "`x` is a number in one place and a person"),
    ("p.spent = np.zeros(3)", r"expected float64, not array"),
    ("p.spent = p.spent.real.nonsense", "cannot be compiled.*nonsense"),
    ("p.spent = np.polyfit(p.diary.copy(), p.diary.copy(), 1)[0]", "cannot be compiled"),
    ("while p.packs == 0: p.spent = 1", "`while` loop ran 100,000,000 times"),
]


def failure(engine="compiled", **parts):
    """The message, and the line that it points at."""
    source = TEMPLATE.format(**(DEFAULTS | parts))
    file = write("tobacco.py", source)
    with pytest.raises(ModelError) as caught:
        simulate("tobacco.py:Tobacco", engine=engine, track=0, max_age=50)
    message, place = str(caught.value), caught.value.place
    assert place.file == str(file.resolve())
    assert len(message.splitlines()) <= 4
    assert len(message) < 750
    return message, file.read_text().splitlines()[place.line - 1]


def says(message, pattern):
    with pytest.raises(ValueError, match=pattern):
        raise ValueError(message)


@pytest.mark.parametrize(("part", "code", "expected"), MISTAKES, ids=[each[1] for each in MISTAKES])
def test_mistake(part, code, expected, engine, folder):
    recruiting = {"action": RECRUIT} if part == "prepare" else {}
    message, line = failure(engine, **{part: code + HERE}, **recruiting)
    says(message, expected)
    assert "`tobacco" in message
    assert line.endswith(HERE)


@pytest.mark.parametrize(("code", "expected"), BAD_WAITS, ids=[each[0] for each in BAD_WAITS])
def test_bad_wait(code, expected, engine, folder):
    message, line = failure(engine, wait=code)
    says(message, expected)
    assert "start`" in message
    assert "@event" in line


@pytest.mark.parametrize(
    ("code", "expected"), NOT_COMPILABLE, ids=[each[0] for each in NOT_COMPILABLE]
)
def test_python_that_cannot_compile(code, expected, folder):
    message, line = failure(action=code + HERE)
    says(message, expected)
    assert "`tobacco" in message
    assert line.endswith(HERE)


def test_a_bad_relative_risk_is_blamed_on_its_own_function(engine, folder):
    more = "@multiplies(start)  # here\n    def guilty(self, p): return p.spent - 2"
    message, line = failure(engine, wait="return constant(1)", more=more)
    says(message, r"event `tobacco.start`, in `tobacco.guilty` \(case 0, age 0\).*-2")
    assert line.endswith(HERE)


def test_a_variable_that_no_branch_assigned(engine, folder):
    action = "if p.packs: table = self.risk\n        p.spent = table[p.smoking]  # here"
    message, line = failure(engine, action=action)
    says(message, "UnboundLocalError")
    assert line.endswith(HERE)


def test_a_file_that_changed_after_it_was_imported_is_not_compiled(folder):
    namespace = runpy.run_path(str(write("tobacco.py", TEMPLATE.format(**DEFAULTS))))
    write("tobacco.py", TEMPLATE.format(**DEFAULTS).replace("p.age, 20", "p.age, 30"))
    with pytest.raises(ModelError, match="has changed since it was imported"):
        simulate(namespace["Tobacco"], max_age=50)


def test_endless_generations_are_stopped(folder):
    message, _ = failure(wait="return constant(1)", action="p.create()")
    says(message, "more than 1,000 people")


def test_endless_events_are_stopped(folder):
    message, _ = failure(wait="return constant(1e6)")
    says(
        message,
        r"event `tobacco.start` \(case 0, age 0.99\d*|1.00\d*\).*more than 1,000,000 events",
    )


@pytest.mark.parametrize(
    ("declaration", "expected"),
    [
        ("class A(Person):\n    name: str = 'x'", "state `name` of A: a state cannot hold `str`"),
        ("class A(Person):\n    wage: float", "give it a starting value"),
        ("class A(Person):\n    wage: int = 0.5", "holds int values"),
        ("class A(Person):\n    on: bool = False\n    n = Count(on)", "lambda p: p.name"),
        ("class C(Categories):\n    A, B = 1, 2\nclass A(Person):\n    c: C = C.A", "from zero"),
        ("class M(Module):\n    x = Hazard(over=[Sex])", "Put the rest in `by`"),
        ("class M(Module):\n    x = Number(1, units='m')", "no option `units`"),
        ("class M(Module):\n    @follows('death')\n    def f(self, p): ...", "expected an event"),
        ("class M(Module):\n    @event\n    def f(p): ...", r"must take `\(self, p\)`"),
        ("class A(Person):\n    @starts\n    def f(self, p): ...", "belongs in a Module"),
        ("class M(Module):" + "\n    @starts\n    def _(self, p): ..." * 2, "defined twice"),
        ("class M(Module):\n    t = Table(n=Exposure(Person.alive and Person.dominant))", "lambda"),
        ("class M(Module)\n    pass", "not valid Python"),
        ("import nothing_of_the_kind", "No module named 'nothing_of_the_kind'"),
        ("class M(Module):\n    @Number()\n    def x(self): return self.x", "its own value"),
        (
            "class M(Module):\n    @Parameter(by=[Sex])\n    def x(self): return [1]",
            r"shape \(2,\)",
        ),
        (
            "class M(Module):\n    @derived_table\n    def t(self, tables): return tables['x']",
            "KeyError",
        ),
    ],
)
def test_bad_declaration(declaration, expected, folder):
    write("bad.py", "from eventsim import *\n" + declaration)
    with pytest.raises(ModelError, match=rf"(?s)bad.py:\d+: .*{expected}"):
        simulate("bad.py", engine="python", max_age=1)


def test_two_declarations_of_a_state_name_both(folder):
    source = """
        from eventsim import *
        class Worker(Person):
            income: float = 0.0
        class Taxpayer(Person):
            income: float = 0.0
        class M(Module):
            def f(self, p: Worker, q: Taxpayer): ...
    """
    write("both.py", textwrap.dedent(source))
    with pytest.raises(
        ModelError,
        match=r"both.py:2: `income` is declared by both Taxpayer \(.*both.py:4\) and Worker",
    ):
        simulate("both.py")


def test_the_command_line_gives_one_message_and_writes_nothing(folder):
    write("tobacco.py", TEMPLATE.format(**(DEFAULTS | {"action": "p.partner.packs = 1"})))
    write("bad.yaml", "modules: {add: [tobacco.py:Tobacco]}")
    errors = cli("run", "bad.yaml", "--out", "results/first", status=2)
    says(
        errors, r"error: .*tobacco.py:25: `tobacco.light_up` at `tobacco.start` \(case 0, age 20\)"
    )
    assert sorted(path.name for path in folder.iterdir()) == ["bad.yaml", "tobacco.py"]
