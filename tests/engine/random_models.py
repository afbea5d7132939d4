"""Small models with links, written at random, and a naive recount of their tables."""

import bisect
import itertools
import math
import random
from collections import defaultdict

import numpy as np

PREAMBLE = """
import math
from eventsim import *

class Colour(Categories):
    RED, GREEN, BLUE = range(3)

class Actor(Person):
    colour: Colour = Colour.RED
    flag: bool = False
    score: int = 0
    money: float = 1.0
    diary = Array(3, 0.0)
    partner = Link(mutual=True)
    parent = Link()
    children = Inverse(parent)

    @derived
    def matched(self) -> bool:
        return self.partner is not None and self.partner.colour == self.colour

    @derived
    def senior(self) -> bool:
        return self.age >= 6.5

    long_spells = Count(lambda p: p.partner is not None and p.partner.spell > 1 and p.flag)
    spell = Spell(lambda p: p.colour)
    together = Spell(matched)
    flags = Count(lambda p: p.flag)
    moves = Changes(lambda p: p.colour)
    first_match = First(matched, value=lambda p: p.age)
    last_flag = Latest(lambda p: p.flag and p.senior)
    saved = Total(lambda p: p.money if p.matched else 0.0)

def skewed(u, scale):
    return scale * u * u / (1.0 - u)

class Base(Module):
    steps = Hazard(by=[Colour], over=[AGE, YEAR, DURATION], before="hold", default={{
        "breaks": {{"age": [0, 2.5, 7], "year": [2000, 2004.25], "duration": [0, 0.7]}},
        "value": {steps},
    }})
    curve = Parameter(by=[Sex], over=[AGE], default={{"breaks": [0, 1.1, 4], "value": {curve}}})

    @starts
    def set_up(self, p: Actor) -> None:
        if p.dominant:
            born = draw.uniform(1998, 2003)
            p.begin(born=born, at=born + {late})
            p.weight = {weight}
        p.sex = draw.sex()
        p.colour = Colour(draw.choice((1.0, 2, p.sex)))

    def prepare(self, p: Actor, candidate: Actor) -> None:
        candidate.begin(born=p.time - draw.uniform(0, 6))

    def gap(self, p: Actor, candidate: Actor) -> float:
        return abs(candidate.colour - p.colour) + (not candidate.flag) * 0.5

    @event(fatal=True)
    def death(self, p: Actor) -> Wait:
        return gompertz(p.age, 0.02, 0.15)

    @event
    def meet(self, p: Actor) -> Wait:
        return constant(0.4) if p.dominant and p.partner is None else never()

    @meet.happens
    def pair(self, p: Actor) -> None:
        p.partner = p.recruit(self.prepare, self.gap, tries={tries})

    @event
    def birth(self, p: Actor) -> Wait:
        fertile = p.parent is None and len(p.children) < 2 and not p.in_past
        return constant(0.2) if fertile else never()

    @birth.happens
    def deliver(self, p: Actor) -> None:
        child = p.create()
        child.parent = p
        child.money = p.money / 2 + 1

    @event
    def nudge(self, p: Actor) -> Wait:
        return never()

    @nudge.happens
    def flip(self, p: Actor) -> None:
        p.flag = not p.flag
"""
CONDITIONS = [
    "p.flag",
    "p.colour != Colour.GREEN",
    "p.matched",
    "p.senior",
    "1.25 <= p.age < 8",
    "p.spell > 0.8",
    "p.together >= 1",
    "p.year % 2 == 0",
    "p.age // 1.5 != 2",
    "p.flags % 2 == 1",
    "p.moves > 1",
    "p.time % 1 < 0.5",
    "p.long_spells > 0",
    "p.first_match < 5",
    "p.time - p.last_flag < 2",
    "p.diary[1] > p.diary[2]",
    "p.partner is not None and p.partner.alive and p.partner.flag",
    "p.partner is not None and p.partner.age > p.age",
    "p.parent is not None and p.parent.partner is not None and p.parent.partner.score > 0",
    "any(child.flag and child.age < 3 for child in p.children)",
    "p.parent is not None and sum(s.colour == p.colour for s in p.parent.children) > 1",
]
HAZARDS = [
    "constant(0.3 + 0.1 * min(p.score, 5))",
    "self.base.steps[p.colour, p.spell]",
    "self.base.steps[Colour.BLUE, p.together] * self.base.curve[p.sex, p.age]",
    "weibull(p.spell, 1.7, 3.0)",
    "weibull(p.age, 0.5 + self.base.curve[p.sex, p.age], 4.0)",
    "gompertz(p.spell, 0.4, -0.2)",
    "lognormal(p.together, 0.8, 0.6)",
    "loglogistic(p.age, 2.0, 3.0 + p.flag)",
    "from_quantile(p.spell, skewed, 5.0)",
]
SCHEDULES = ["birthdays(p)", "year_ends()", "yearly(0.5)", "every(p.spell, 1.3)"]
FACTORS = [
    "2.0 if {condition} else 0.5",
    "0.0 if {condition} else 1.5",
    "self.base.curve[p.sex, p.age]",
    "1.0 + sum(child.alive for child in p.children)",
]
ACTIONS = [
    "p.flag = not p.flag",
    "p.colour = Colour((p.colour + draw.integer(1, 2)) % 3)",
    "p.score += draw.poisson(1.0)",
    "p.money = draw.lognormal(1.0, 1.0) + min(p.saved, 10.0)",
    "p.diary[p.score % 3] += draw.normal()",
    "if p.partner is not None: p.partner.colour = p.colour",
    "if draw.chance(0.3): p.partner = None",
    "if p.parent is not None: p.parent.flag = draw.chance(0.5)",
    "if p.parent is not None and p.parent.partner is not None: p.parent = p.parent.partner",
    "for child in p.children: child.trigger(Base.nudge)",
    "if draw.chance(0.05): p.trigger(Base.death)",
    "if draw.chance(0.2): p.spell = 0.5",
    "p.weight = 1 + p.score % 2",
]
# What a table can be made of: its code, and the same thing over a person's recorded states.
FILTERS = {
    "None": lambda s: True,
    "Actor.flag": lambda s: s["flag"],
    "Actor.matched": lambda s: s["matched"],
    "lambda p: p.score < 2 or p.senior": lambda s: s["score"] < 2 or s["senior"],
}
BREAKDOWNS = {
    "By(Actor.colour)": lambda s: ("red", "green", "blue")[int(s["colour"])],
    "By(Actor.senior)": lambda s: ("false", "true")[int(s["senior"])],
    "By(Actor.flags, [0, 1, 3])": lambda s: ("0", "1-2", "1-2", "3+")[min(int(s["flags"]), 3)],
}
AGE_CUTS, AGE_LABELS = [1, 2, 3, 5, 9], ["0", "1", "2", "3-4", "5-8", "9+"]
FIRST_YEAR, LAST_YEAR, END, MAX_AGE, DISCOUNT = 2001, 2008, 2012.5, 11.0, 0.04


class RandomModel:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.settings = {"end": END, "max_age": MAX_AGE, "seed": seed}
        self.settings["case_ends_with"] = self.random.choice(["everyone", "dominant"])
        numbers = np.random.default_rng(seed)
        self.source = PREAMBLE.format(
            steps=(numbers.integers(0, 8, (3, 3, 2, 2)) / 10).tolist(),
            curve=(numbers.integers(0, 20, (2, 3)) / 10).tolist(),
            late=self.random.choice([0, 1.5]),
            weight=self.random.choice(["1.0", "draw.uniform(0.5, 2)"]),
            tries=self.random.randint(1, 4),
        )
        self.source += "\nclass First_(Module):\n    name = 'first'\n    base = Needs(Base)\n"
        for number in range(5):
            self._add_event(f"event{number}", schedule=number == 4)
        self.source += "\nclass Second(Module):\n    base = Needs(Base)\n"
        for number in range(5):
            self._add_hook(f"hook{number}")
        self.tables = {f"table{number}": self._table() for number in range(3)}
        for name, table in self.tables.items():
            self._add_table(name, table)

    def _pick(self, choices):
        return self.random.choice(list(choices))

    def _method(self, decorator, name, lines):
        body = "".join(f"        {line}\n" for line in lines)
        self.source += f"\n    {decorator}\n    def {name}(self, p: Actor):\n{body}"

    def _add_event(self, name, schedule):
        wait = self._pick(SCHEDULES if schedule else HAZARDS)
        lines = [f"if {self._pick(CONDITIONS)}:", "    return never()", f"return {wait}"]
        self._method(f"@event(priority={self.random.randint(-1, 1)})", name, lines)
        self._method(f"@{name}.happens", f"do_{name}", self.random.sample(ACTIONS, 3))

    def _add_hook(self, name):
        role = self._pick(["multiplies", "multiplies", "adds", "follows"])
        event = self._pick(["Base.death", *(f"First_.event{number}" for number in range(4))])
        if role == "multiplies":
            line = "return " + self._pick(FACTORS).format(condition=self._pick(CONDITIONS))
        elif role == "adds":
            line = f"return 0.3 * {self._pick(HAZARDS)}"
        else:
            event, line = self._pick([event, "ENTRY", "EXIT"]), self._pick(ACTIONS)
        self._method(f"@{role}({event})", name, [line])

    def _table(self):
        return {
            "by": self.random.sample(list(BREAKDOWNS), self.random.randint(0, 2)),
            "age": self.random.random() < 0.6,
            "year": self.random.random() < 0.4,
            "where": self._pick(FILTERS),
            "everyone": self.random.random() < 0.5,
            "event": f"event{self.random.randrange(5)}",
        }

    def _add_table(self, name, table):
        parts = table["by"] + [f"Age({[0, *AGE_CUTS]})"] * table["age"]
        parts += [f"Year({FIRST_YEAR}, {LAST_YEAR})"] * table["year"]
        event, money = f"First_.{table['event']}", "Actor.money"
        self.source += f"""
    {name} = Table(
        {"".join(f"{part}, " for part in parts)}
        where={table["where"]},
        everyone={table["everyone"]},
        years=Exposure(),
        flagged=Exposure(Actor.score, where=Actor.flag),
        worth=Exposure({money}, discount=Discount({DISCOUNT}, to="birth")),
        entries=Entries(),
        events=Events({event}),
        before=Events({event}, value={money}),
        deaths=Events(Base.death, value=Actor.age),
        july=Headcount({money}, yearly=0.5),
        at_four=Headcount(age=4),
        july_age=Headcount(Actor.age, yearly=0.5),
        median=Quantile(Exposure({money}), 0.5, Bins(error=0.02, smallest=1e-4, largest=1e4)),
        gini=Gini(Exposure({money}), Bins(error=0.02, smallest=1e-4, largest=1e4)),
    )
"""


class Recount:
    """One table, from the trajectories alone. Slow, and shares nothing with the engines."""

    def __init__(self, table, trajectories):
        self.table = table
        self.totals = defaultdict(float)
        self.money = defaultdict(list)
        for _, records in trajectories.groupby("case"):
            self._case(list(records.itertuples()))

    def _cell(self, state, time):
        table = self.table
        if not FILTERS[table["where"]](state):
            return None
        cell = [BREAKDOWNS[code](state) for code in table["by"]]
        cell += [AGE_LABELS[bisect.bisect_right(AGE_CUTS, time - state["born"])]] * table["age"]
        return (*cell, *[str(math.floor(time))] * table["year"])

    def _add(self, state, time, measure, amount):
        if (cell := self._cell(state, time)) is not None:
            self.totals[cell, measure] += amount * state["weight"]

    def _case(self, records):
        states, present, cells, leaving = defaultdict(dict), set(), {}, []
        dead, now = set(), -math.inf
        for record in records:
            if record.kind == "event" or record.time > now:
                # The last event is over, so everyone is where it left them.
                for person in present:
                    self._enter(states[person], now, cells, person)
                for person, censored in leaving:
                    if censored:
                        self._headcounts(states[person], now, math.nextafter(now, math.inf))
                    present.discard(person)
                leaving = []
            if record.time > now:
                for person in present:
                    self._stay(states[person], now, record.time, cells, person)
                now = record.time
            state, counted = states[record.person], self.table["everyone"] or record.person == 0
            if record.kind == "state":
                state[record.name] = record.value
                if record.name == "in_past" and record.value == 0 and counted:
                    present.add(record.person)
            elif record.kind == "event" and record.person in present:
                self._event(state, record)
                dead |= {record.person} if record.name == "base.death" else set()
                leaving += [(record.person, record.person not in dead)] * (record.name == "exit")
        for person, censored in leaving:
            self._enter(states[person], now, cells, person)
            if censored:
                self._headcounts(states[person], now, math.nextafter(now, math.inf))

    def _enter(self, state, time, cells, person):
        cell = self._cell(state, time)
        if cell != cells.get(person):
            self._add(state, time, "entries", 1)
        cells[person] = cell

    def _event(self, state, record):
        if record.name == f"first.{self.table['event']}":
            self._add(state, record.time, "events", 1)
            self._add(state, record.time, "before", state["money"])
        if record.name == "base.death":
            self._add(state, record.time, "deaths", record.age)

    def _headcounts(self, state, start, stop):
        for date in (year + 0.5 for year in range(math.floor(start), math.ceil(stop))):
            if start <= date < stop:
                self._add(state, date, "july", state["money"])
                self._add(state, date, "july_age", date - state["born"])
        if start <= state["born"] + 4 < stop:
            self._add(state, state["born"] + 4, "at_four", 1)

    def _stay(self, state, start, stop, cells, person):
        self._headcounts(state, start, stop)
        cuts = [*(state["born"] + cut for cut in AGE_CUTS), *range(1990, 2020)]
        times = sorted({start, stop, *(cut for cut in cuts if start < cut < stop)})
        for begin, end in itertools.pairwise(times):
            low, high = (math.exp(-DISCOUNT * (t - state["born"])) for t in (begin, end))
            self._add(state, begin, "years", end - begin)
            self._add(state, begin, "flagged", (end - begin) * state["score"] * state["flag"])
            self._add(state, begin, "worth", state["money"] * (low - high) / DISCOUNT)
            self.money[self._cell(state, begin)].append(
                (state["money"], (end - begin) * state["weight"])
            )
            self._enter(state, end, cells, person)

    def median_and_gini(self, cell):
        values, weights = np.array(sorted(self.money[cell])).T
        shares = weights / weights.sum()
        differences = np.abs(values[:, None] - values) * shares[:, None] * shares
        return values[np.argmax(shares.cumsum() >= 0.5)], differences.sum() / (2 * values @ shares)
