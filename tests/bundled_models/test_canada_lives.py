"""What must hold in every life of `canada`, checked from the exported trajectories alone."""

import os

import numpy as np
import pandas as pd
import pytest
from lives import TICK, Lives
from support import assert_share

import eventsim
from eventsim_models.canada import DisabilityLevel, Education, Legal, Residence, School, Stage, Work

pytestmark = pytest.mark.slow
CASES = int(os.environ.get("EVENTSIM_CANADA_LIVES", "10000"))
DEEP = {"families.generations": 2, "families.whole_lives": True, "case_ends_with": "everyone"}


@pytest.fixture(scope="module", params=[(CASES, {}), (4000, DEEP)], ids=["default", "deep"])
def lives(request, tmp_path_factory):
    cases, changes = request.param
    out = tmp_path_factory.mktemp("canada") / "run"
    eventsim.run("canada_without_money", cases=cases, track=cases, set=changes, out=out)
    return Lives(out)


def test_links_are_mutual_and_to_the_living(lives):
    couples = lives.linked("partner", "alive", "legal", "cohabiting")
    assert len(couples) > 5000
    assert (lives.state("partner", couples, couples["other"]) == couples["who"]).all()
    assert (lives.state("alive", couples, couples["other"]) == 1).all()
    assert (lives.state("in_couple", couples) == 1).all()
    for name, alike in {"sex": False, "cohabiting": True, "union_began": True}.items():
        same = lives.state(name, couples) == lives.state(name, couples, couples["other"])
        assert (same == alike).all()
    children = lives.linked("lives_with", "alive", "at_home")
    assert (lives.state("alive", children, children["other"]) == 1).all()
    assert (lives.state("at_home", children) == 1).all()
    parents = [lives.state(name, children) for name in ("mother", "father")]
    assert (np.equal(parents, children["other"].to_numpy()).sum(axis=0) == 1).all()


def test_nobody_acts_after_death(lives):
    events = lives.rows(kind="event")
    for ending, follows in {"mortality.death": 1, "exit": 0}.items():
        later = events.groupby("who").cumcount(ascending=False)[events["name"] == ending]
        assert len(later) > 1000
        assert (later == follows).all()
    assert lives.rows("mortality.death")["age"].max() <= 119


def test_nobody_dies_before_arriving_and_only_citizens_return(lives):
    deaths = lives.rows("mortality.death")
    assert (lives.state("born_abroad", deaths) == 1).mean() > 0.1
    assert (lives.state("residence", deaths) != Residence.FUTURE_IMMIGRANT).all()
    assert not deaths["in_past"].any()
    returns, naturalised = lives.rows("emigration.homecoming"), lives.rows("births.citizenship")
    assert len(returns) > 100
    assert (lives.state("citizen", returns) == 1).all()
    assert (naturalised["time"] - lives.state("arrives", naturalised) > 3 - TICK).all()


def test_births_are_a_year_apart_unless_twins(lives):
    births, conceptions = lives.rows("fertility.birth"), lives.rows("fertility.conception")
    assert (lives.state("sex", births) == eventsim.Sex.FEMALE).all()
    assert 15.75 - TICK < births["age"].min() < 16
    assert 45 < births["age"].max() < 50 + TICK
    assert 1 - TICK < births.groupby("who")["time"].diff().min() < 1.01
    begun = births.sort_values("time").assign(time=lambda t: t["time"] - 0.75 + TICK)
    known = conceptions[["who", "time"]].assign(conceived=conceptions["time"]).sort_values("time")
    found = pd.merge_asof(begun, known, on="time", by="who")
    assert np.allclose(found["time"], found["conceived"], rtol=0, atol=10 * TICK)
    deliveries = lives.rows("mother").groupby(["value", "time"]).size()
    assert set(deliveries) == {1, 2}
    assert deliveries.index.isin(pd.MultiIndex.from_frame(births[["who", "time"]])).all()


def test_partners_have_plausible_pasts(lives):
    joins = lives.rows("in_past").query("value == 0 and age > 0")
    starts = lives.rows(kind="person").set_index("who").loc[joins["who"]]
    assert len(joins) > 2000
    assert (starts["age"] == 0).all()
    assert joins["age"].between(15, 95 + TICK).all()
    assert (lives.state("school", joins) >= School.COMPULSORY).all()
    before = {
        name: lives.state(name, joins, shift=-TICK)
        for name in ("in_couple", "legal", "unions", "parity", "sex", "education")
    }
    # The closest candidate is taken if none of twelve is free.
    assert before["in_couple"].mean() < 0.002
    young, old = joins["age"] < 20, joins["age"] > 45
    assert (before["unions"][young] > 0).mean() < 0.1 < 0.6 < (before["unions"][old] > 0).mean()
    assert (before["legal"][old] == Legal.DIVORCED).mean() > 0.2
    assert (before["education"][young] < Education.UNIVERSITY).all()
    women = before["sex"] == eventsim.Sex.FEMALE
    assert before["parity"][women & young].mean() < 0.2 < 0.8 < before["parity"][women & old].mean()
    chooser = lives.state("partner", joins)
    older = lives.state("born", joins, chooser) - lives.state("born", joins)
    assert 1.5 < older[~women].mean() < 3.5
    assert -3.5 < older[women].mean() < -1.5
    adult = joins["age"] > 25
    theirs = lives.state("education", joins, chooser)
    assert 0.35 < np.corrcoef(before["education"][adult], theirs[adult])[0, 1] < 0.65


@pytest.mark.parametrize("link", ["partner", "lives_with"])
def test_families_move_together(lives, link):
    moves = lives.rows("moves.move")
    assert np.isfinite(lives.state("partner", moves)).sum() > 200
    assert (lives.state("dependants", moves) > 0).sum() > 100
    together = lives.linked(link, "province", "residence")
    for name in ("province", "residence"):
        assert (lives.state(name, together) == lives.state(name, together, together["other"])).all()


def test_children_leave_home_once(lives):
    departures = lives.rows("leaving_home.departure")
    assert departures["who"].is_unique
    assert departures["age"].between(15, 35).all()
    forced = (lives.state("in_couple", departures) == 1) | (departures["age"] == 35)
    assert 0.1 < forced.mean() < 0.9
    assert (lives.state("student", departures[~forced]) == 0).all()
    couples = lives.rows("in_couple").query("value == 1")
    assert (lives.state("at_home", couples[lives.present(couples)]) == 0).all()


def test_the_school_calendar(lives):
    school = lives.rows("school")
    year_of_life = school["time"] - np.floor(school["time"] - school["age"])
    assert np.allclose(year_of_life[school["value"] == School.COMPULSORY], 6 + 8 / 12)
    assert year_of_life[school["value"] > School.COMPULSORY].min() == pytest.approx(15 + 5.5 / 12)
    assert school.loc[school["value"] != School.OVER, "age"].max() < 25
    assert (lives.rows("education").groupby("who")["value"].diff().dropna() > 0).all()
    enrolments = lives.rows("post_secondary.enrolment")
    assert (lives.state("education", enrolments) >= Education.SECONDARY).all()


def test_only_residents_work_and_retirement_is_for_good(lives):
    moments = lives.settled("work", "stage", "residence", "retired")
    working = moments[lives.present(moments) & (lives.state("work", moments) > 0)]
    assert len(working) > 10_000
    assert working["age"].min() > 14
    assert (lives.state("residence", working) == Residence.RESIDENT).all()
    assert (lives.state("retired", working) == 0).all()
    retirements = lives.rows("retirement.retirement")
    assert retirements["who"].is_unique
    assert 60 <= retirements["age"].min() < 60.1
    students = working[lives.state("stage", working) == Stage.STUDENT]
    assert 0.01 < (lives.state("work", students) == Work.SELF_EMPLOYED).mean() <= 0.1


def test_careers_have_seven_transitions(lives):
    expected = {"hiring": (0, 1), "start_up": (0, 2), "job_loss": (1, 0), "closure": (2, 0)}
    expected |= {"job_change": (1, 1), "going_solo": (1, 2), "back_on_payroll": (2, 1)}
    for name, transition in expected.items():
        moves = lives.rows(f"careers.{name}")
        before, after = (lives.state("work", moves, shift=shift) for shift in (-TICK, 0))
        assert set(zip(before, after, strict=True)) == {transition}


def test_a_job_is_safe_on_parental_leave(lives):
    starts = lives.rows("parental_leave.start")
    assert len(starts) > 500
    assert (lives.state("birth_due", starts, shift=-TICK) - starts["time"] < 4 / 12 + TICK).all()
    assert 0.13 < (lives.state("leave_weeks", starts) < 4).mean() < 0.22
    losses = lives.rows("careers.job_loss")
    assert (lives.state("on_leave", losses, shift=-TICK) == 0).all()


def test_the_short_cut_in_matching_leaves_partners_pasts_much_as_they_are(folder):
    pasts = []
    for changes in ({}, {"matching.reluctance": 1, "matching.fickleness": 1}):
        eventsim.run(
            "canada_without_money", cases=6000, track=6000, set=changes, out="run", force=True
        )
        lives = Lives(folder / "run")
        joins = lives.rows("in_past").query("value == 0 and age > 0")
        found = {name: lives.state(name, joins, shift=-TICK) for name in ("unions", "parity")}
        found["married"] = lives.state("legal", joins, shift=-TICK) != Legal.NEVER_MARRIED
        pasts.append(pd.DataFrame(found).groupby(np.digitize(joins["age"], [25, 35, 50])))
    quick, exact = pasts
    allowed = 0.03 + 3 * np.hypot(quick.sem(), exact.sem())
    assert ((quick.mean() - exact.mean()).abs() < allowed).all(axis=None)
    assert exact.mean()["unions"].iloc[-1] > 0.7


def test_an_institution_is_for_good_and_ends_work(lives):
    levels = lives.rows("disability_level")
    assert not (levels.groupby("who")["value"].shift() == DisabilityLevel.INSTITUTION).any()
    moves = levels[levels["age"] > 0]
    assert (
        lives.state("previous_level", moves) == lives.state("disability_level", moves, shift=-TICK)
    ).all()
    admissions = lives.rows("disability.admission")
    assert (lives.state("work", admissions, shift=-TICK) > 0).sum() > 3
    assert (lives.state("stage", admissions) == Stage.RETIRED).all()
    assert (lives.state("work", admissions) == Work.NOT_EMPLOYED).all()


def test_disability_has_a_memory(lives):
    onsets = lives.rows("disability.worsening")
    onsets = onsets[lives.state("disability_level", onsets, shift=-TICK) == DisabilityLevel.NONE]
    before = lives.state("previous_level", onsets, shift=-TICK)
    moderate = lives.state("disability_level", onsets) == DisabilityLevel.MODERATE
    assert_share(moderate[before == DisabilityLevel.NONE], 0.25)
    assert_share(moderate[before == DisabilityLevel.MODERATE], 0.625 / (0.6 + 0.625 + 0.225))


def test_health_utility_changes_on_birthdays_within_its_range(lives):
    hui = lives.rows("hui")
    assert (hui.loc[hui["age"] == 0, "value"] == 1).all()
    assert (hui["age"] % 1 == 0).all()
    assert (hui["value"].min(), hui["value"].max()) == (-0.36, 1)
    later = hui[hui["age"].between(40, 60)]
    assert np.corrcoef(later["value"], lives.state("frailty", later))[0, 1] < -0.3
    by_level = later["value"].groupby(lives.state("disability_level", later)).mean()
    assert (by_level.iloc[:4].diff().dropna() < -0.03).all()


def test_the_disabled_work_less(lives):
    birthdays = lives.rows("utility.birthday").query("40 <= age < 60 and time > 1980")
    birthdays = birthdays[lives.state("stage", birthdays) == Stage.CAREER]
    working = pd.Series(lives.state("work", birthdays) > 0)
    rates = working.groupby(lives.state("disability_level", birthdays)).mean()
    assert rates.is_monotonic_decreasing and rates[0] > rates[DisabilityLevel.SEVERE] + 0.2
