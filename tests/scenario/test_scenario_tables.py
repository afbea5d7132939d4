"""Tables that a scenario defines."""

import pandas as pd
from support import *

import eventsim
from eventsim import *


class Work(Categories):
    IDLE, EMPLOYED = range(2)


class Worker(Person):
    work: Work = Work.IDLE
    wage: float = 0.0
    record = Array(3, 0)
    mother = Link()
    children = Inverse(mother)
    tenure = Spell(lambda p: p.work)

    @derived
    def rich(self) -> bool:
        return self.wage > 1


def employed_woman(p: Worker) -> bool:
    return p.work == Work.EMPLOYED and p.sex == Sex.FEMALE


def has_mother(p: Worker) -> bool:
    return p.mother is not None


class Jobs(Module):
    @starts
    def begin(self, p: Worker) -> None:
        p.sex = draw.sex()

    @event
    def change(self, p: Worker) -> Wait:
        return constant(0.2)

    @change.happens
    def swap(self, p: Worker) -> None:
        p.work, p.wage = Work(1 - p.work), draw.normal(1, 1)
        p.record[1] += 1
        if p.dominant and draw.chance(0.2):
            p.create().mother = p

    @event(fatal=True)
    def death(self, p: Worker) -> Wait:
        return constant(0.05)

    flows = Table(
        By(Person.sex, margin=True),
        Age([0, 10, 20]),
        Year(2000, 2019, 5),
        where=lambda p: p.age < 15 or p.age >= 18,
        years=Exposure(),
        rate=Events(death, change) / Exposure() * 1000,
        share=Exposure(where=employed_woman) / Exposure(),
        wage=Mean(Events(change, value=Worker.wage, after=True, where=lambda p: p.wage > 0)),
        alive=Headcount(yearly=0.5, discount=Discount(0.03, 2000)),
    )
    spells = Table(
        By(has_mother, name="mother"),
        By(lambda p: len(p.children), [1, 2], name="children", levels=int),
        By(Worker.tenure, [0, 2.5]),
        By(Worker.rich),
        everyone=True,
        entries=Entries(where=lambda p: p.record[1] == 2),
        low=Quantile(Exposure(Worker.wage), 0.25, Bins(negative=True)),
        age=Gini(Events(EXIT, value=Person.age), Bins(negative=True)),
    )


SCENARIO = """
    start: 2000
    cases: 60
    tables:
      flows_again:
        by: [sex, {age: [0, 10, 20]}, {year: {from: 2000, to: 2019, step: 5}}]
        margins: sex
        where: {age: [<15, 18+]}
        measures:
          years: exposure
          rate: {of: [jobs.death, jobs.change], per: exposure, times: 1000}
          share: {of: exposure, where: {work: employed, sex: Women}, per: exposure}
          wage: {of: jobs.change, value: wage, after: true, where: {wage: ">0"}, statistic: mean}
          alive: {of: headcount, yearly: 0.5, discount: 0.03, discount_to: 2000}
      spells_again:
        by: {mother: , children: [1, 2], tenure: [0, 2.5], rich: }
        everyone: true
        measures:
          entries: {of: entries, where: {"record[1]": 2}}
          low: {of: exposure, value: wage, quantile: 0.25}
          age: {of: exit, value: age, statistic: gini}
"""


def test_they_equal_the_same_tables_in_a_module(folder, engine):
    results = eventsim.run(write("s.yaml", SCENARIO), modules=[Jobs], engine=engine, out="run")
    for name in ("flows", "spells"):
        pd.testing.assert_frame_equal(results[f"{name}_again"], results[name], check_exact=True)
        assert (results[name].groupby("measure")["value"].max() > 0).all()
    assert table_bytes(eventsim.run("run", out="again", engine=engine).folder) == table_bytes("run")


def test_a_new_table_is_all_that_is_compiled(folder):
    cli("run", "cohort", "--cases", 10)
    table = "tables.old={where: {age: 91.5+}, by: age, measures: {deaths: mortality.death}}"
    process = start_cli("run", "cohort", "--cases", 5000, "--set", table, "--out", "run")
    compiled = [line for line in process.communicate()[1].splitlines() if "Compiling" in line]
    assert set(compiled) <= {"Compiling table `old` of `scenario`"}
    results = eventsim.open_run("run")
    by_sex = [
        cell(results, "deaths_by_age", "deaths", age=95, sex=sex).value
        for sex in ("female", "male")
    ]
    assert cell(results, "old", "deaths", age=95).value == sum(by_sex) > 0


def test_removing_a_table_removes_those_derived_from_it(folder):
    write("base.yaml", "extends: cohort\ntables: {mine: {measures: {years: exposure}}}")
    write("child.yaml", "extends: base.yaml\ntables: {mine: null, deaths_by_age: null}")
    assert list(eventsim.run("child.yaml", cases=10, out="run")) == ["life_expectancy"]
    assert list(eventsim.run("run")) == ["life_expectancy"]


def test_ages_are_in_completed_years():
    measures = {
        name: {"of": "exposure", "where": {"age": name_of}}
        for name, name_of in {"a": "<=17", "b": "0-17"}.items()
    }
    table = {"by": {"age": ["0-9", "10+"]}, "measures": measures}
    found = eventsim.run("riskpaths", cases=1, set={"tables.t": table})["t"]
    assert (
        list(zip(found["age"], found["value"], strict=True)) == [("0-9", 10)] * 2 + [("10+", 8)] * 2
    )
