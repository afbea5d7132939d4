"""Random functions in the Python that compiles, and both engines' answers to them."""

import random
import textwrap
import warnings

import numpy as np
from support import write

from eventsim import ModelError
from eventsim._internal.engine.compiled.compiled_simulator import Compiled
from eventsim._internal.engine.compiled.image import Fault
from eventsim._internal.engine.python.python_simulator import PythonSimulator
from eventsim._internal.engine.translator.program import Program
from eventsim._internal.scenario.scenario import load

HEADER = """
import math
import numpy as np
from eventsim import *

WHOLES = (3, 0, 1, -1, 2, -7, 21, 64, 200, 3037000500, -(2**52))
FLOATS = (2.5, 0.0, 1.0, -3.0, 0.1, -0.5, 2.675, 1e-3, 700.5, 1e300, math.inf, math.nan)
MIXED = (1, 2.5, 4)
F64 = np.array([0.1, -2.0, 3.5, 0.0])
F32 = np.array([0.1, 2.5, -7.3, 1e6], dtype=np.float32)
I64 = np.array([3, -1, 0, 2**40])
I32 = np.array([70000, -3, 0, 1], dtype=np.int32)
I8 = np.array([100, -128, 0, 5], dtype=np.int8)
U8 = np.array([50, 200, 0, 1], dtype=np.uint8)
MASK = np.array([True, False, True, True])

class Subject(Person):
    n: int = 0
    m: int = 0
    x: float = 0.0
    y: float = 0.0
    on: bool = False
    counts = Array(3, 2)
    answers = Array(200, -99.0)
    noted: int = 0

    def note(self, value):
        self.answers[self.noted] = value
        self.noted += 1

def pick(values):
    # The first few are ordinary, and come up most.
    return values[int(len(values) * draw.uniform() ** 2)]

def twice(value):
    return value + value

def square_in_place(values):
    values **= 2

class Inputs(Module):
    @starts(priority=1)
    def choose(self, p: Subject):
        p.n, p.m, p.x, p.y = pick(WHOLES), pick(WHOLES), pick(FLOATS), pick(FLOATS)
        p.on = draw.chance(0.5)
        if p.case % 1000 == 0:
            p.n, p.m, p.x, p.y, p.on = 3, 1, 2.5, -3.0, True
"""
PREAMBLE = "n, m, x, y, on, i = p.n, p.m, p.x, p.y, p.on, p.case % 4\n"
_A_MODULE = 8


class RandomCode:
    """Each method gives the text of an expression of some type, or of statements."""

    def __init__(self, seed):
        self._random = random.Random(seed)

    def _fill(self, templates, depth):
        """Each `{kind}` in one of the templates becomes an expression of that kind."""
        first, *rest = self._random.choice(templates).split("{")
        parts = (each.split("}") for each in rest)
        return first + "".join(getattr(self, kind)(depth - 1) + text for kind, text in parts)

    def _expression(self, depth, leaves, branches):
        if depth <= 0 or self._random.random() < 0.15:
            return self._random.choice(leaves.split())
        return f"({self._fill([each.strip() for each in branches.split(';')], depth)})"

    def flag(self, depth):
        return self._expression(
            depth,
            "on on (n>0) (x<2) MASK[i] (F64[i]>0) (U8[i]>9)",
            """{number} < {number}; {number} == {number}; {whole} >= {whole}; not {number};
            {number} <= {number} < {number}; {flag} & {flag}; {flag} | {flag}; {flag} ^ {flag};
            {flag} and {flag}; {flag} or {flag}; {integer} is True; {flag} is not False;
            {whole} in (1, 3, {whole}); math.isnan({number}); bool({number}); {array}.any();
            any({number} > k for k in range(3)); all([draw.chance(0.5) for _ in range(3)])""",
        )

    def whole(self, depth):
        return self._expression(
            depth,
            "n n m m i p.counts[1] I64[i] I32[i] I8[i] U8[i] (n%5)",
            """{integer} + {integer}; {integer} - {whole}; {whole} * {integer}; {whole} * 1000;
            {whole} // {integer}; {integer} % {whole}; {whole} % 7; {whole} - 2; -{whole};
            {flag} + {flag} + 0; {flag} * {flag} - 1; ~{integer} + 0; abs({whole}); +{whole};
            {whole} ** 2; {whole} ** 3; pow({whole}, n % 30); {whole} << (m % 70);
            {whole} >> (m % 70); {whole} & {integer}; {whole} | 5; {integer} ^ {whole};
            int({number}); round({real}); math.floor({real}); math.ceil({real});
            min({whole}, {integer}); max({integer}, {whole}); {whole} if {flag} else {integer};
            {integer} or {whole}; {integer} and {whole}; divmod({whole}, {whole})[1];
            twice({whole}); sum({integer} for _ in range(3)); sum(U8); round({whole}, -1);
            ({whole}, {integer})[i % 2]; WHOLES[n % 5 - 2]; draw.integer(0, 9); len({array})""",
        )

    def integer(self, depth):
        return self._random.choice([self.whole, self.whole, self.flag])(depth)

    def real(self, depth):
        return self._expression(
            depth,
            "x x y y F64[i] F64[i] F32[i] (x+0.5)",
            """{real} + {number}; {number} - {real}; {number} * {real}; {number} / {number};
            {real} // {number}; {number} % {real}; {real} * 0.1; -{real}; abs({real});
            {real} ** 2; {real} ** 0.5; {number} ** (n % 7 - 3); {real} ** {real}; pow(2, -i);
            float({number}); round({real}, 2); math.sqrt({number}); math.exp({number});
            math.log({number}); math.sin({real}); math.cosh({real}); math.hypot({real}, 1);
            min({real}, {number}); max({number}, {real}, 0); {real} if {flag} else {number};
            {number} or {real}; twice({real}); MIXED[i % 3]; np.maximum({real}, {number});
            np.sqrt({number}); np.floor({real}); np.abs({real}); np.sign({real}); draw.uniform();
            {array}.sum() * 1.0; {array}[i] * 1.0; {array}.max() / 2; np.mean({array});
            max(({number} for _ in range(i)), default=0.5); sum(({real}, {number}))""",
        )

    def number(self, depth):
        return self._random.choice([self.real, self.real, self.whole, self.flag])(depth)

    def array(self, depth):
        return self._expression(
            depth,
            "F64 F64 F32 I64 I8 U8 MASK",
            """{array} + {array}; {array} * {number}; {array} - 100; {array} > {number};
            {array} / 4; np.array([n, m, 1, i]); np.array([x, n, on, 0.5]); {array}[::-1];
            np.minimum({array}, {array}); np.where(MASK, F64, {real}); np.abs({array})""",
        )

    def statements(self, depth=3):
        templates = [
            "p.note({number})",
            "p.note({whole})",
            "p.note({real})",
            "p.note({flag})",
            "n {sign}= {whole}\np.note(n)",
            "x {sign}= {number}\np.note(x)",
            "if {flag}:\n    n = {integer}\nelif {flag}:\n    x = {number}\np.note(n + n - x)",
            "for k in range(i + 1):\n    m = m {sign} {whole}\n    if {flag}:\n        break\n"
            "else:\n    m = -m\np.note(m % 1009)",
            "t = 0\nfor e in {array}:\n    p.note(t * 2)\n    t += e",
            "k = 0\nwhile (k := k + 1) < 4 and {flag}:\n    y = y {sign} {number}\np.note(y + k)",
            "match {integer}:\n    case True:\n        p.note(1)\n    case 0 | 3 if {flag}:\n"
            "        p.note(2)\n    case False:\n        p.note(3)",
            "p.note(any((m := m + k) > {whole} for k in range(4)))\np.note(m)",
            "p.note({flag} and (z := {real}) > 0)\np.note(z)",
            "p.note(n + (n := {whole}) * n)",
            "n, m = m, {whole}\np.note(n - m)",
            "a = {array}.copy()\nb = a\nb {sign}= {number}\np.note(a[i])",
            "a = {array}.copy()\na[i] {sign}= {number}\na[0] = {number}\np.note(a[i] + a[0])",
            "a = {array} * 1\na[1:] += a[:-1]\nsquare_in_place(a)\np.note(a[i])",
            "p.counts[i % 3] {sign}= {whole}\np.note(sum(p.counts))",
            "for k, e in enumerate(({number}, {number}), 1):\n    p.note(e * k)",
        ]
        return self._fill(templates, depth)

    def sign(self, _):
        return self._random.choice(["+", "+", "-", "*", "*", "//", "%"])


class Trial:
    """Snippets of code in one model. Case `1000 * number + k` runs the snippet of that number."""

    def __init__(self, snippets):
        self.snippets, self.refused = list(snippets), {}
        while True:
            source, starts = self._source()
            scenario = load(
                {"modules": {"add": [str(write("trial.py", source))]}, "max_age": 1}, []
            )
            try:
                program = Program(scenario.plan, tracking=True)
                compiled = Compiled(program, lambda *_: None, 1, profiling=False)
                break
            except ModelError as error:
                for each in (error, *error.others):
                    before = [n for n, line in starts.items() if line <= each.place.line]
                    if not before:
                        raise
                    self.refused[max(before)] = str(each)
        self._compiled = compiled.simulator(scenario.frame).instance
        people = scenario.plan.people
        self._first_answer = people.slots[people.attributes["answers"].state]
        self._python = PythonSimulator(scenario.plan, scenario.frame)

    def _source(self):
        source, starts = HEADER.lstrip("\n"), {}
        for number, snippet in enumerate(self.snippets):
            if number % _A_MODULE == 0:
                source += f"class Part{number}(Module):\n    pass\n"
            if number not in self.refused:
                starts[number] = source.count("\n") + 1
                source += f"    @starts\n    def snippet_{number}(self, p: Subject):\n"
                body = f"if p.case // 1000 != {number}:\n    return\n{PREAMBLE}{snippet}\n"
                source += textwrap.indent(body, " " * 8)
        return source, starts

    def compiled(self, case):
        """A case's history, or None if machine code leaves it to Python."""
        try:
            return self._compiled.history(case)
        except Fault:
            self._compiled.recover(done=0)
            return None

    def python(self, case):
        """The same, or the error."""
        with warnings.catch_warnings(action="ignore"):
            try:
                return self._python.history(case)
            except ModelError as error:
                return error

    def answer(self, history):
        """The first value that a case noted."""
        return history["value"][history["what"] == self._first_answer][-1]

    def compare(self, cases):
        """The differences; and of the cases that Python can run, the share that compiled did."""
        differences, answered = [], []
        for number in (n for n in range(len(self.snippets)) if n not in self.refused):
            for case in range(1000 * number, 1000 * number + cases):
                compiled, python = self.compiled(case), self.python(case)
                if not isinstance(python, ModelError):
                    answered.append(compiled is not None)
                if compiled is not None and not _same(compiled, python):
                    differences.append(f"{self.snippets[number]}\n{case}: {compiled} != {python}")
                    break
        return differences, np.mean(answered)


def _same(compiled, python):
    if isinstance(python, ModelError) or len(compiled) != len(python):
        return False
    if not np.array_equal(compiled["what"], python["what"]):
        return False
    return np.allclose(compiled["value"], python["value"], rtol=1e-11, atol=0, equal_nan=True)
