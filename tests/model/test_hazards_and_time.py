"""The faults that simulators are known for in hazards, ages, dates and ties."""

import math

import numpy as np
import pytest
from support import ages, assert_near, assert_share, cell, on_both_engines, rows, simulate

from eventsim import *

CASES = 40_000


class Mortality(Module):
    rate = Hazard(over=[AGE, YEAR])
    born = Number(0)
    entry_age = Number(0)

    @starts
    def enter(self, p: Person):
        p.begin(born=self.born, at=self.born + self.entry_age)

    @event(fatal=True)
    def death(self, p: Person) -> Wait:
        return self.rate

    lives = Table(
        years=Exposure(),
        mean=Exposure() / Events(ENTRY),
        deaths=Events(death) / Events(ENTRY),
        at_one=Headcount(age=1) / Events(ENTRY),
    )
    single = Table(Age(range(101), margin=True), years=Exposure(), deaths=Events(death))
    grouped = Table(Age(range(0, 101, 5), margin=True), years=Exposure(), deaths=Events(death))
    lexis = Table(
        Year(1900, 3100, 7, margin=True), Age([0, 2.5, 60], margin=True), years=Exposure()
    )


def run(rate, *more, cases=CASES, track=0, **keys):
    return simulate(Mortality, *more, cases=cases, track=track, mortality__rate=rate, **keys)


@pytest.mark.parametrize(("kind", "survivors"), [("probability", 0.5), ("rate", 0.6065)])
def test_a_probability_is_not_a_rate(kind, survivors):
    assert_near(cell(run({"value": 0.5, "kind": kind}), "lives", "at_one"), survivors)


def test_a_probability_above_one_is_refused():
    with pytest.raises(
        InputError, match=r"probability of `mortality.rate` must be 1 or less, not 1.2"
    ):
        run({"value": 1.2, "kind": "probability"})


class Idle(Module):
    @event
    def birthday(self, p: Person) -> Wait:
        return birthdays(p)

    @multiplies(Mortality.death)
    def needless(self, p: Person) -> float:
        return 1.0 + 0 * int(p.age)


def test_bands_and_idle_events_do_not_move_deaths(engine):
    def deaths(rate, *more):
        return ages(run(rate, *more, cases=40, track=40, engine=engine), "mortality.death")

    one_band = deaths(0.02)
    assert len(one_band) == 40
    np.testing.assert_allclose(
        deaths({"breaks": list(range(100)), "value": [0.02] * 100}), one_band, atol=1e-9
    )
    np.testing.assert_allclose(deaths(0.02, Idle), one_band, atol=1e-9)


@pytest.mark.parametrize("adults", [0.1, {"<1975": 0.1, "1975+": 0.1}], ids=["age", "and year"])
def test_nothing_happens_before_the_hazard_starts(adults):
    children = 0 if adults == 0.1 else dict.fromkeys(adults, 0)
    results = run({"0-17": children, "18+": adults}, track=5000, mortality__born=1950.3)
    assert ages(results, "mortality.death").min() >= 18
    assert_near(cell(results, "lives", "mean"), 28)


def test_some_never_have_the_event():
    results = run({"0-9": 0.1, "10+": 0}, max_age=100)
    assert_near(cell(results, "lives", "deaths"), 1 - 0.3679)


class Cause(Categories):
    NONE, HEART, CANCER = range(3)


class Patient(Person):
    cause: Cause = Cause.NONE


class Causes(Module):
    @event(fatal=True)
    def heart(self, p: Patient) -> Wait:
        return constant(0.01)

    @heart.happens
    def note_heart(self, p: Patient):
        p.cause = Cause.HEART

    @event(fatal=True)
    def cancer(self, p: Patient) -> Wait:
        return constant(0.03)

    @cancer.happens
    def note_cancer(self, p: Patient):
        p.cause = Cause.CANCER

    overall = Table(heart=Events(heart) / Events(heart, cancer), life=Exposure() / Events(ENTRY))
    by_cause = Table(
        By(Patient.cause), deaths=Events(EXIT), age=Mean(Events(EXIT, value=Person.age))
    )


def test_competing_causes():
    results = simulate(Causes, cases=CASES, track=0)
    assert_near(cell(results, "overall", "heart"), 0.25)
    assert_near(cell(results, "overall", "life"), 25)
    assert_near(cell(results, "by_cause", "deaths", cause="cancer"), 0.75 * CASES)
    assert_near(cell(results, "by_cause", "age", cause="heart"), 25)
    assert cell(results, "by_cause", "deaths", cause="none").value == 0


def test_an_open_last_age_group():
    assert_near(cell(run({"0-99": 0, "100+": 0.5}, mortality__entry_age=100), "lives", "mean"), 2)


def test_a_last_probability_of_one_means_at_once():
    results = run(
        {"value": {"0-99": 0, "100": 1}, "kind": "probability"},
        cases=20,
        track=20,
        mortality__born=1900.1,
    )
    assert set(ages(results, "mortality.death")) == {100}


def test_zero_mortality_ends_with_a_warning(engine):
    with pytest.warns(EventsimWarning, match="3 people were still alive at age 1000"):
        results = run(0, Idle, cases=3, engine=engine)
    assert cell(results, "lives", "mean").value == 1000


class Dated(Module):
    @starts
    def enter(self, p: Person):
        p.begin(born=draw.uniform(1950, 1951))

    @event
    def newborn(self, p: Person) -> Wait:
        return when(p.age, 0)

    @event
    def pension(self, p: Person) -> Wait:
        return when(p.age, 65)

    @event
    def new_year(self, p: Person) -> Wait:
        return yearly()

    @event
    def year_end(self, p: Person) -> Wait:
        return year_ends()

    @event
    def month(self, p: Person) -> Wait:
        return monthly()

    @event
    def birthday(self, p: Person) -> Wait:
        return birthdays(p)

    @event
    def last_moment(self, p: Person) -> Wait:
        return at(2020)

    by_age = Table(
        Age(range(72)),
        newborn=Events(newborn),
        pension=Events(pension),
        birthday=Mean(Events(birthday, value=lambda p: int(p.age))),
    )
    by_year = Table(
        Year(1950, 2020),
        new_year=Mean(Events(new_year, value=Person.time)),
        year_end=Mean(Events(year_end, value=Person.year)),
        months=Events(month),
        last_moment=Events(last_moment),
        present=Headcount(yearly=0),
    )


def test_dated_events_fall_in_their_documented_cells():
    results = on_both_engines(Dated, cases=12, end=2020)
    by_age = results["by_age"].pivot(index="age", columns="measure", values="value")
    by_year = results["by_year"].pivot(index="year", columns="measure", values="value")
    assert by_age["newborn"]["0"] == by_age["newborn"].sum() == 12
    assert by_age["pension"]["65"] == by_age["pension"].sum() == 12
    assert by_age["birthday"].dropna().to_dict() == {str(age): age for age in range(1, 70)}
    assert by_year["new_year"].dropna().to_dict() == {year: year for year in range(1951, 2021)}
    assert by_year["year_end"].dropna().to_dict() == {year: year for year in range(1950, 2020)}
    assert set(by_year["months"].loc[1951:2019]) == {12 * 12}
    assert by_year["last_moment"][2020] == by_year["present"][2020] == 12


def test_no_birth_date_loses_its_65th_birthday_to_rounding():
    results = simulate(Dated, cases=3000, track=50, end=2020)
    assert cell(results, "by_age", "pension", age=65).value == 3000
    assert set(ages(results, "dated.pension")) == {65}


def test_one_year_and_five_year_tables_agree():
    results = run(0.02, cases=2000, track=2000, mortality__born=1950.3)
    lived = math.fsum(ages(results, "exit"))
    for table, where in (("single", {}), ("grouped", {}), ("lexis", {"year": "all"})):
        assert cell(results, table, "years", age="all", **where).value == pytest.approx(
            lived, rel=1e-12
        )
    for measure in ("years", "deaths"):
        parts = [cell(results, "single", measure, age=age).value for age in range(20, 25)]
        assert cell(results, "grouped", measure, age="20-24").value == pytest.approx(
            sum(parts), rel=1e-12
        )


def test_entering_at_60_and_leaving_at_65_gives_five_years(engine):
    results = run(
        0,
        cases=4,
        track=4,
        engine=engine,
        max_age=65,
        mortality__born=1950.3,
        mortality__entry_age=60,
    )
    assert cell(results, "lives", "mean").value == 5
    assert cell(results, "grouped", "years", age="60-64").value == 20
    np.testing.assert_array_equal(ages(results, "exit") - ages(results, "entry"), 5)


def test_someone_born_after_the_end_never_enters(engine):
    results = run(0.1, cases=4, track=4, engine=engine, end=2000, mortality__born=2001)
    assert cell(results, "lives", "years").value == len(results.trajectories) == 0


def test_data_that_end_are_an_error_only_for_those_who_get_there(engine):
    short = {"0-49": 0.0001}
    assert cell(run(short, cases=5, engine=engine, max_age=50), "lives", "years").value > 200
    with pytest.raises(
        ModelError, match=r"age 50\): `mortality.rate` has no value here.*age from 0 up to 50"
    ):
        run(short, cases=5, engine=engine)


@pytest.mark.parametrize(
    ("rule", "share"), [("hold", 1 - math.exp(-2)), ("zero", 1 - math.exp(-1))]
)
def test_rules_after_the_data(rule, share):
    results = run({"value": {"0-9": 0.1}, "after": rule}, cases=5000, track=5000, max_age=20)
    assert_share(ages(results, "exit") < 20, share)


class Twin(Person):
    twin = Link(mutual=True)


class Ties(Module):
    @starts
    def make_twin(self, p: Twin):
        if p.dominant:
            p.twin = p.create()

    @event
    def second(self, p: Twin) -> Wait:
        return at(5)

    @event
    def first(self, p: Twin) -> Wait:
        return when(p.age, 5)

    @event(priority=1)
    def urgent(self, p: Twin) -> Wait:
        return every(p.age, 5)

    @event(priority=9)
    def too_late(self, p: Twin) -> Wait:
        return yearly() if 4 < p.age < 5 else never()


def test_ties_go_by_priority_then_name_then_person():
    lives = on_both_engines(Ties, max_age=6).trajectories.query("time == 5")
    order = [
        (name, person) for name in ("ties.urgent", "ties.first", "ties.second") for person in (0, 1)
    ]
    assert list(zip(lives["name"], lives["person"], strict=True)) == order


class Calendar(Module):
    @event
    def window(self, p: Person) -> Wait:
        return constant(0.1 * int(p.age)) if 2.5 < p.time - 1 <= 4 else never()

    counts = Table(events=Events(window) / Events(ENTRY))


def test_comparisons_with_running_time_are_integrated_exactly():
    results = simulate(Calendar, cases=CASES, track=500, max_age=10)
    assert_near(cell(results, "counts", "events"), 0.5 * 0.3 + 1 * 0.4)
    assert rows(results, "calendar.window")["time"].between(3.5, 5).all()


class Latecomers(Module):
    @starts
    def enter(self, p: Person):
        p.begin(born=0, at=60 + 10 * p.case)

    @event
    def skipped(self, p: Person) -> Wait:
        return when(p.age, 65, if_past="skip")

    @event
    def caught_up(self, p: Person) -> Wait:
        return at(65, if_past="now") if p.year != 72 else never()


def test_a_fixed_time_that_is_already_past():
    results = on_both_engines(Latecomers, cases=2, max_age=80)
    assert list(ages(results, "latecomers.skipped")) == [65]
    assert list(ages(results, "latecomers.caught_up")) == [65, 70]
