"""The hard parts of a life-course model, checked from the trajectories of the docs' example."""

from collections import defaultdict

import numpy as np
import pytest
from support import ROOT, on_both_engines, rows, simulate

EXAMPLE = str(ROOT / "docs" / "examples" / "life_course.py")
SETTINGS = {"case_ends_with": "dominant"}


@pytest.fixture(scope="module")
def results():
    return simulate(EXAMPLE, cases=150, **SETTINGS)


def moments(results):
    """Each event, with everyone's states once it is over. A link is the other person's states."""
    for _, records in results.trajectories.groupby("case"):
        people, event = defaultdict(lambda: defaultdict(lambda: None)), None
        for record in records.itertuples():
            if record.kind == "event":
                if event is not None and not event.in_past and record.time > event.time:
                    yield event, people
                event = record
            elif record.kind == "link":
                linked = None if np.isnan(record.value) else people[int(record.value)]
                people[record.person][record.name] = linked
            elif record.name == "record":
                people[record.person][int(record[7])] = record.value
            else:
                people[record.person][record.name] = record.value


def test_the_engines_agree():
    assert on_both_engines(EXAMPLE, cases=8, **SETTINGS).info["counts"]["recruits"] > 8


def test_partners_have_lived_and_are_free(results):
    earlier = rows(results, "family.union").query("in_past")
    assert len(earlier) > 20
    assert earlier["age"].min() >= 18
    assert not rows(results, "family.death")["in_past"].any()
    counts = results.info["counts"]
    assert counts["inexact_recruits"] < counts["recruits"] / 2


def test_families_live_in_one_province(results):
    provinces = set()
    for event, people in moments(results):
        head = people[0]
        if (partner := head["partner"]) is not None:
            assert partner["partner"] is head
            assert partner["province"] == head["province"]
        for child in people.values():
            if child["mother"] is head and child["at_home"] and event.name == "migration.move":
                assert child["province"] == head["province"]
                provinces.add(child["province"])
    assert len(provinces) == 3


def test_pensions_come_from_the_best_40_of_47_years(results):
    claims = [
        people[0]
        for e, people in moments(results)
        if e.name == "pension.retirement" and e.person == 0
    ]
    assert len(claims) > 50
    first = rows(results, "pension", 0).query("value > 0")
    records = rows(results, "record", 0).groupby("case")["value"]
    assert set(records.count()[first["case"]]) == {47}
    best = records.apply(lambda shares: shares.nlargest(40).mean())[first["case"]]
    np.testing.assert_allclose(first["value"], 12_500 * best)


def test_a_return_sees_both_incomes_of_the_same_year(results):
    transfers = 0
    for event, people in moments(results):
        if event.name == "income_tax.filing" and people[0]["alive"] and people[0]["income"]:
            own, partner = people[0], people[0]["partner"]
            unused = 0 if partner is None else max(10_000 - partner["income"], 0)
            assert own["tax"] == pytest.approx(0.2 * max(own["income"] - 10_000 - unused, 0))
            transfers += unused > 0
    assert transfers > 50
