"""Publishers' own files load with the values printed in them, as pandas or plain splitting sees."""

import csv
import math

import numpy as np
import pandas as pd
import pytest
from support import SHARED, Province, assert_near, cell, needs_shared, read

import eventsim
from eventsim import AGE, YEAR, Hazard, InputError, Parameter, Sex

pytestmark = needs_shared
RAW = SHARED / "data" / "raw_downloads"


def displayed(name, first_line, last_line):
    lines = (RAW / name).read_text(encoding="utf-8-sig").split("\n")[first_line - 1 : last_line]
    return np.array([[float(x.replace(",", "")) for x in row[1:]] for row in csv.reader(lines)])


def aligned(name):
    return pd.read_csv(
        RAW / name, sep=r"\s+", skiprows=2, na_values=".", float_precision="round_trip"
    )


def by_age_and_year(column):
    return column.to_numpy().reshape(-1, 111).T


def test_death_rates_as_displayed():
    rates = read(Hazard(over=[AGE, YEAR]), file=RAW / "1310071001-eng.csv", per=1000)
    assert rates.values * 1000 == pytest.approx(displayed("1310071001-eng.csv", 15, 34), rel=1e-15)
    assert list(rates.edges[0]) == [0, 1, *range(5, 95, 5), math.inf]
    assert list(rates.edges[1]) == list(range(2015, 2021))
    with pytest.raises(InputError, match="Add `per: 1000`"):
        read(Hazard(over=[AGE, YEAR]), file=RAW / "1310071001-eng.csv")


def test_population_as_displayed():
    people = read(Parameter(over=[AGE, YEAR]), file=RAW / "1710000501-eng.csv")
    assert (people.values == displayed("1710000501-eng.csv", 14, 34)).all()
    assert list(people.edges[0]) == [*range(0, 105, 5), math.inf]


def test_population_for_database_loading():
    file = RAW / "1710000501_databaseLoadingData.csv"
    people = read(Parameter(by=[Sex], over=[AGE, YEAR]), file=file)
    printed = pd.read_csv(file).query("`Age group` not in ['All ages', 'Median age']")
    for sex, label in enumerate(["Women+", "Men+"]):
        assert list(people.values[sex].ravel()) == list(
            printed["VALUE"][printed["Gender"] == label]
        )


def test_the_full_quarterly_table():
    printed = pd.read_csv(RAW / "17100009.csv")["VALUE"].to_numpy().reshape(-1, 14)
    people = read(Parameter(by=[Province], over=[YEAR]), file=RAW / "17100009.csv")
    assert (people.values == printed[:, 1:].T).all()
    assert list(people.edges[0]) == list(np.arange(1995, 2025, 0.25))
    july = read(
        Parameter(over=[YEAR]), file=RAW / "17100009.csv", rows={"GEO": "Canada", "year": "*-07"}
    )
    assert (july.values == printed[2::4, 0]).all()
    assert list(july.edges[0]) == list(np.arange(1995.5, 2026))


def test_migrants_in_french():
    file = RAW / "cansim-0510045-fra.csv"
    moves = read(Parameter(by=[Province, Province], over=[YEAR]), file=file, missing=0)
    lines = file.read_text(encoding="latin-1").split("\n")[4:160]
    printed = [[float(x) for x in line.split(";")[4:]] for line in lines]
    assert moves.values[~np.eye(13, dtype=bool)].tolist() == printed
    assert not moves.values[np.eye(13, dtype=bool)].any()


def test_hmd_death_rates():
    declared = {"by": [Sex], "over": [AGE, YEAR]}
    with pytest.raises(InputError, match=r"Mx_1x1.txt:\d+: .* has no value"):
        read(Hazard(**declared), file=RAW / "Mx_1x1.txt")
    rates = read(Hazard(**declared), file=RAW / "Mx_1x1.txt", missing="hold")
    for sex, name in enumerate(["Female", "Male"]):
        assert (rates.values[sex] == by_age_and_year(aligned("Mx_1x1.txt")[name].ffill())).all()
    assert list(rates.edges[0]) == [*range(111), math.inf]


@pytest.mark.parametrize("column", ["mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"])
def test_hmd_life_tables(column):
    values = read(Parameter(over=[AGE, YEAR]), file=RAW / "fltper_1x1.txt", column=column).values
    assert (values == by_age_and_year(aligned("fltper_1x1.txt")[column])).all()


def test_an_hmd_life_table_gives_back_its_life_expectancy():
    setting = {"file": RAW / "fltper_1x1.txt", "rows": {"year": 2007}}
    with pytest.raises(InputError, match=r"add `where: {sex: \[female\]}`"):
        eventsim.run("cohort", set={"mortality.rate": setting})
    results = eventsim.run("cohort", set={"mortality.rate": setting | {"where": {"sex": "F"}}})
    printed = aligned("fltper_1x1.txt").query("Year == 2007")["ex"].iloc[0]
    assert_near(cell(results, "life_expectancy", "life_expectancy", sex="female"), printed)


def test_hfd_fertility():
    rates = read(Hazard(over=[YEAR, AGE]), file=RAW / "CANasfrRR.txt")
    assert list(rates.values.ravel()) == list(aligned("CANasfrRR.txt")["ASFR"])
    assert list(rates.edges[1]) == [0, *range(13, 56), math.inf]


def test_wpp():
    file = RAW / "WPP2019_Period_Indicators_Medium.csv"
    for location, printed in pd.read_csv(file, float_precision="round_trip").groupby("Location"):
        chosen = {"file": file, "rows": {"Location": location}}
        for column in ("TFR", "Births", "CBR", "NetMigrations"):
            found = read(Parameter(over=[YEAR]), column=column, **chosen)
            assert list(found.values) == list(printed[column])
        found = read(Parameter(by=[Sex], over=[YEAR]), column="LEx", **chosen)
        assert (printed[["LExFemale", "LExMale"]].to_numpy() == found.values.T).all()
        assert list(found.edges[0]) == list(range(1950, 2105, 5))
