"""A life table's other columns give its rates, close its last age and check the result."""

import math

import numpy as np
import pytest
from support import read, value_of, write

from eventsim import AGE, YEAR, EventsimWarning, Hazard, InputError, Sex, Shares

AGES, RATES = [0, 1, 5, 40, 70, 85], np.array([0.004, 0.0003, 0.001, 0.008, 0.05, 0.16])
WIDTHS = np.diff([*AGES, math.inf])
PX = np.exp(-RATES * WIDTHS)
LX = 100_000 * np.cumprod([1, *PX[:-1]])
LIVED = LX * (1 - PX) / RATES
TX = np.cumsum(LIVED[::-1])[::-1]
COLUMNS = {"mx": RATES, "qx": 1 - PX, "px": PX, "lx": LX, "Lx": LIVED, "Tx": TX, "ex": TX / LX}
LABELS = ["0", "1-4", "5-39", "40-69", "70-84", "85+"]


def table(*names, **others):
    columns = {name: COLUMNS[name] for name in names} | others
    rows = zip(LABELS, *columns.values(), strict=True)
    lines = [",".join(map(str, row)) for row in (["age", *columns], *rows)]
    return str(write("t.csv", "\n".join(lines)))


@pytest.mark.parametrize(
    "names", ["qx ex", "qx lx Lx", "px ex", "lx Lx", "lx Tx", "lx ex", "mx lx"]
)
def test_any_two_functions_give_the_rates(names, folder):
    found = read(Hazard(over=[AGE]), file=table(*names.split()))
    assert found.values == pytest.approx(RATES)
    assert found.edges[0].tolist() == [*AGES, math.inf]


def test_functions_in_rows_and_sexes_across(folder):
    rows = [
        f"{name} - a function,{age},{value},{value}"
        for name in ("qx", "ex")
        for age, value in zip(LABELS, COLUMNS[name], strict=True)
    ]
    write("t.csv", "\n".join(["Indicator,Age,Male,Female", *rows]))
    found = read(Hazard(by=[Sex], over=[AGE]), file="t.csv")
    assert found.values == pytest.approx(np.array([RATES] * 2))


def test_survivors_under_another_name_and_cut_short(folder):
    write("t.csv", "age,Levande\n60,1000\n61,990\n62,970")
    found = read(Hazard(over=[AGE]), file="t.csv", columns={"lx": "Levande"})
    assert found.values == pytest.approx([math.log(1000 / 990), math.log(990 / 970)])
    assert found.edges[0].tolist() == [60, 61, 62]


def test_survivors_cannot_rise_and_years_of_life_are_no_risk(folder):
    with pytest.raises(InputError, match=r"the survivors \(lx\) rise at age 2"):
        read(Hazard(over=[AGE]), file=str(write("t.csv", "age,lx\n0,1000\n1,900\n2,950")))
    with pytest.raises(InputError, match="`ex` is in years of life"):
        read(Hazard(over=[AGE]), file=table("ex"), kind="rate")


def test_a_small_px_is_the_probability_of_the_event(folder):
    write("t.csv", "age,px\n20,0.1\n21,0.2")
    found = read(Hazard(over=[AGE]), file="t.csv", kind="probability")
    assert -np.expm1(-found.values) == pytest.approx([0.1, 0.2])


@pytest.mark.parametrize(("name", "message"), [("ex", "a life expectancy of"), ("lx", "survivors")])
def test_rates_that_do_not_give_what_the_file_prints(name, message, folder):
    file = table(name, mx=RATES * 1.3)
    with pytest.warns(EventsimWarning, match=f"these rates give {message}"):
        read(Hazard(over=[AGE]), file=file)
    read(Hazard(over=[AGE]), file=file, ignore=name)


@pytest.mark.parametrize("factor", [0.05, 100])
def test_a_life_expectancy_that_cannot_be_meant(factor, folder):
    keys = {"file": table(mx=RATES * factor), "same_for": "sex"}
    with pytest.warns(EventsimWarning, match="gives a life expectancy of"):
        value_of("mortality.rate", "cohort", ("mortality.rate", keys))
    value_of("mortality.rate", "cohort", ("mortality.rate", keys | {"ignore": "life_expectancy"}))


COHORTS = "Year Age mx\n" + "".join(
    f"{born} {age} 0.{born - 1949}{age}\n" for born in (1950, 1951, 1952) for age in (0, 1, 2)
)


@pytest.mark.parametrize(
    ("name", "title"), [("cMx_1x1.txt", ""), ("t.txt", "Nowhere, Death rates (cohort 1x1)\n")]
)
def test_a_table_by_cohort_gives_each_cohort_its_own_rates(name, title, folder):
    write(name, title + COHORTS)
    found = read(Hazard(over=[AGE, YEAR]), file=name)
    for born in (1950, 1951, 1952):
        own = [found.on([age, 9], [born + age, 9999]).item() for age in (0, 1, 2)]
        assert own == [float(f"0.{born - 1949}{age}") for age in (0, 1, 2)]
    assert read(Hazard(over=[AGE, YEAR]), file=name, by_cohort=False).values.shape == (3, 3)
    assert read(Hazard(by=[YEAR], over=[AGE]), file=name).values.shape == (3, 3)


def test_a_table_that_may_be_by_cohort(folder):
    write("t.txt", "Projected cohort mortality\n" + COHORTS)
    with pytest.warns(EventsimWarning, match="Add `by_cohort: true`"):
        read(Hazard(over=[AGE, YEAR]), file="t.txt")


def test_each_sex_can_have_its_own_bands(folder):
    write("t.csv", "sex,age,qx\nM,0-49,0.1\nM,50+,0.3\nF,0-59,0.2\nF,60+,0.4")
    found = read(Hazard(by=[Sex], over=[AGE]), file="t.csv")
    women, men = -np.log([0.8, 0.6]) / [60, 1], -np.log([0.9, 0.7]) / [50, 1]
    assert found.edges[0].tolist() == [0, 50, 60, math.inf]
    assert found.values == pytest.approx(np.array([women[[0, 0, 1]], men[[0, 1, 1]]]))
    shares = read(
        Shares(AGE, by=[Sex]), value={"female": {"0-9": 10}, "male": {"0-1": 1, "2-9": 4}}
    )
    assert shares.values.tolist() == [[2, 8], [1, 4]]
    with pytest.raises(InputError, match="overlap"):
        read(Hazard(by=[Sex], over=[AGE]), value={s: {"0-59": 1, "50+": 2} for s in ("f", "m")})


def test_years_that_head_blocks_of_rows(folder):
    write("t.csv", "age,mx\n2019,\n0,0.1\n1,0.2\n2020,\n0,0.3\n1,0.4")
    assert read(Hazard(over=[AGE, YEAR]), file="t.csv").values.tolist() == [[0.1, 0.3], [0.2, 0.4]]


def test_the_word_survival_alone_does_not_invert_a_risk(folder):
    write("t.csv", "study,age,rate\nChild survival survey,0,0.7\nChild survival survey,1,0.6")
    assert read(Hazard(over=[AGE]), file="t.csv").values.tolist() == [0.7, 0.6]


def test_survival_in_words_is_yearly_or_cumulative(folder):
    for rows in ("60,99\n61,98", "60,100\n61,99\n62,97.02"):
        write("t.csv", f"age,Survival (%)\n{rows}")
        found = read(Hazard(over=[AGE]), file="t.csv", per=100)
        assert np.exp(-found.values) == pytest.approx([0.99, 0.98])


def test_survivors_are_known_by_their_values(folder):
    write("t.csv", "Age,Men,Women\n0,100000,100000\n1,99000,99500\n2,98010,99002.5")
    found = read(Hazard(by=[Sex], over=[AGE]), file="t.csv")
    assert np.exp(-found.values) == pytest.approx(np.array([[0.995, 0.995], [0.99, 0.99]]))


def test_years_exposed_are_no_life_expectancy(folder):
    assert read(Hazard(over=[AGE]), file=table("mx", Ex=LIVED)).values == pytest.approx(RATES)


def test_a_row_of_units_under_the_headings(folder):
    head = ",Males,,Females,\nAge,lx,qx,lx,qx\nyears,no.,rate,no.,rate"
    write("t.csv", f"{head}\n0,1000,0.02,1000,0.01\n1,980,0.04,990,0.03")
    found = read(Hazard(by=[Sex], over=[AGE]), file="t.csv")
    assert -np.expm1(-found.values) == pytest.approx(np.array([[0.01, 0.03], [0.02, 0.04]]))
