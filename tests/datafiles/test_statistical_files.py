"""Files of Stata, SPSS, SAS, R, old Excel, OpenDocument and the Society of Actuaries.

The invented files in statistical_files/ were written by R, haven and ReadStat.
"""

import datetime
import math
import shutil
import zipfile
from pathlib import Path

import numpy as np
import odfdo
import pandas as pd
import pyreadstat
import pytest
import xlwt
from histories import estimated
from support import read, write

import eventsim
from eventsim import AGE, DURATION, Hazard, InputError, Sex
from eventsim._internal.scenario.scenario import load

FOLDER = Path(__file__).with_name("statistical_files")
BIRTHS = [datetime.date(*e) for e in ((1980, 7, 1), (1950, 1, 1), (2000, 12, 31), (1990, 4, 1))]
PEOPLE = pd.DataFrame({"sex": [2, 1, 2, 1], "born": BIRTHS, "weight": [100.125, 200, 300, 400]})
NAMED = PEOPLE.assign(sex=["female", "male"] * 2)
SEXES = {"sex": {1: "1. male", 2: "2. female"}}


def xls(rows, name):
    book = xlwt.Workbook()
    book.add_sheet("Hidden").visibility = 1
    sheet = book.add_sheet("Data")
    for line, row in enumerate(rows):
        for column, cell in enumerate(row):
            form = "D-MMM-YY" if isinstance(cell, datetime.date) else "General"
            value, form = (cell[0], "0.0%") if isinstance(cell, tuple) else (cell, form)
            sheet.write(line, column, value, xlwt.easyxf(num_format_str=form))
    book.save(name)


def ods(rows, name):
    book, table = odfdo.Document("spreadsheet"), odfdo.Table("Data")
    for cells in rows:
        row = odfdo.Row()
        for cell in cells:
            is_share = isinstance(cell, tuple)
            row.append(
                odfdo.Cell(cell[0], cell_type="percentage") if is_share else odfdo.Cell(cell)
            )
        row.append(odfdo.Cell(repeated=16_000))
        table.append(row)
    table.append(odfdo.Row(repeated=1_000_000))
    book.body.clear()
    book.body.append(table)
    book.save(name)


def zipped(name):
    pyreadstat.write_dta(PEOPLE, "inner.dta", variable_value_labels=SEXES)
    with zipfile.ZipFile(name, "w") as archive:
        archive.write("inner.dta")


def copied(name):
    shutil.copytree(FOLDER, ".", dirs_exist_ok=True)


ROWS = [["People"], list(NAMED), *NAMED.to_numpy().tolist()]
STATA = NAMED.astype({"sex": "category", "born": "datetime64[s]", "weight": "float32"})
WRITERS = {
    "new.dta": lambda name: pyreadstat.write_dta(PEOPLE, name, variable_value_labels=SEXES),
    "old.dta": lambda name: STATA.to_stata(name, convert_dates={"born": "td"}, write_index=False),
    "people.sav": lambda name: pyreadstat.write_sav(PEOPLE, name, variable_value_labels=SEXES),
    "people.zsav": lambda name: pyreadstat.write_sav(NAMED, name, compress=True),
    "people.xpt": lambda name: pyreadstat.write_xport(NAMED, name),
    "people.xls": lambda name: xls(ROWS, name),
    "people.ods": lambda name: ods(ROWS, name),
    "people.zip": zipped,
} | dict.fromkeys(("coded.sas7bdat", "people.rds", "labelled.rds", "workspace.rda"), copied)


def starting(name, **keys):
    people = {"file": name, **keys} | ({"sheet": "people"} if name.endswith(".rda") else {})
    return {"extends": "cohort", "start": 2021, "starting_population": people}


@pytest.mark.parametrize("name", WRITERS)
def test_one_population_in_every_format(name, folder):
    WRITERS[name](name)
    people = load(starting(name)).people
    assert people.states["sex"].tolist() == [Sex.FEMALE, Sex.MALE] * 2
    assert people.weights.tolist() == [100.125, 200, 300, 400]
    assert people.youngest == pytest.approx([40.5, 71, 20, 30.75], abs=0.003)


@pytest.mark.parametrize("name", WRITERS)
def test_a_file_that_is_cut_short_is_named(name, folder):
    WRITERS[name](name)
    content = Path(name).read_bytes()
    Path(name).write_bytes(content[: min(len(content) // 2, 700)])
    with pytest.raises(InputError, match=f"{name}: this .*damaged"):
        load(starting(name))


def test_keys_may_speak_of_codes_or_of_their_labels(folder):
    WRITERS["people.sav"]("people.sav")
    for wanted in (1, "male", "Men"):
        assert load(starting("people.sav", rows={"sex": wanted})).people.weights.sum() == 600
    swapped = load(starting("people.sav", labels={"sex": {1: "female", 2: "male"}})).people
    assert swapped.states["sex"].tolist() == [Sex.MALE, Sex.FEMALE] * 2


def test_a_labelled_code_is_never_taken_for_a_number(folder):
    frame, labels = pd.DataFrame({"age": [40, 99], "weight": [1, 1]}), {"age": {99: "Refused"}}
    pyreadstat.write_sav(frame, "p.sav", variable_value_labels=labels)
    with pytest.raises(InputError, match="p.sav:2: `Refused` is not a band of age"):
        load(starting("p.sav"))


def test_a_run_keeps_the_catalogue_of_a_sas_file(folder):
    copied("")
    Path("coded.sas7bcat").rename("formats.sas7bcat")
    eventsim.run(starting("coded.sas7bdat"), cases=4, engine="python", out="run")
    Path("formats.sas7bcat").unlink()
    assert load("run").people.states["sex"].tolist() == [Sex.FEMALE, Sex.MALE] * 2


def test_histories_with_labelled_outcomes(folder):
    frame = pd.DataFrame({"time": [1.5, 2, 3, 4], "status": [1, 0, 1, 0]})
    labels = {"status": {0: "In the study at its close", 1: "Relapse"}}
    pyreadstat.write_dta(frame, "h.dta", variable_value_labels=labels)
    [found] = estimated(Path("h.dta"), model="exponential").transitions().itertuples()
    assert (found.transition, found.events, found.years_at_risk) == (
        "event-free -> Relapse",
        2,
        10.5,
    )


def test_single_precision_reads_as_it_was_typed(folder):
    frame = pd.DataFrame({"age": [0, 1], "mx": np.float32([0.1, 0.003])})
    frame.to_stata("t.dta", write_index=False)
    assert read(Hazard(over=[AGE]), file="t.dta").values.tolist() == [0.1, 0.003]


def test_a_matrix_in_an_r_workspace():
    declared, file = Hazard(by=[Sex], over=[AGE]), str(FOLDER / "workspace.rda")
    found = read(declared, file=file, sheet="rates", kind="rate")
    assert found.values.tolist() == [[0.001, 0.05], [0.002, 0.07]]
    with pytest.raises(InputError, match="Choose one with `sheet`: people, rates"):
        read(declared, file=file, kind="rate")


@pytest.mark.parametrize("save", [xls, ods])
def test_percentages_in_a_workbook(save, folder):
    save([["age", "mx"], ["0-49", (0.001,)], ["50+", 0.025]], name := f"t.{save.__name__}")
    assert read(Hazard(over=[AGE]), file=name).values.tolist() == [0.001, 0.025]


def axis(name):
    return f'<AxisDef id="{name}"><AxisName>{name}</AxisName></AxisDef>'


XTBML = f"""<?xml version="1.0" encoding="utf-8"?>
<XTbML><ContentClassification><ContentType tc="4">Insured Lives Mortality</ContentType>
<TableName>Invented Table, Male</TableName></ContentClassification>
<Table><MetaData><ScalingFactor>0</ScalingFactor>{axis("Age")}{axis("Duration")}</MetaData><Values>
<Axis t="40"><Axis><Y t="1">0.001</Y><Y t="2">0.002</Y></Axis></Axis>
<Axis t="41"><Axis><Y t="1">0.0015</Y><Y t="2">2.5E-03</Y></Axis></Axis></Values></Table>
<Table><MetaData><ScalingFactor>0</ScalingFactor>{axis("Age")}</MetaData><Values>
<Axis><Y t="42">0.003</Y><Y t="43">0.004</Y></Axis></Values></Table></XTbML>"""
EXPORTED = """Table Name:,"Invented Table, Male"
Content Type:,Insured Lives Mortality

Table # ,1
Scaling Factor:,0
"Row, Column (if applicable)->AxisName:",Age,Duration

Row\\Column,1,2
40,0.001,0.002
41,0.0015,2.5E-03

Table # ,2
Scaling Factor:,0
"Row, Column (if applicable)->AxisName:",Age

Row\\Column,1
42,0.003
43,0.004
"""


@pytest.mark.parametrize("text", [XTBML, EXPORTED], ids=["xtbml", "csv"])
def test_a_select_and_ultimate_table(text, folder):
    write("t", text)
    with pytest.raises(InputError, match="Choose one with `sheet`: select, ultimate"):
        read(Hazard(over=[AGE]), file="t")
    ultimate = read(Hazard(over=[AGE]), file="t", sheet="ultimate")
    assert ultimate.edges[0].tolist() == [42, 43, 44]
    assert ultimate.values == pytest.approx([-math.log(0.997), -math.log(0.996)])
    # Someone insured at 41 is 42 in the second policy year.
    select = read(Hazard(over=[AGE, DURATION]), file="t", sheet="select", missing=0)
    assert [each.tolist() for each in select.edges] == [[40, 41, 42, 43], [0, 1, 2]]
    chances = np.array([[0.001, 0], [0.0015, 0.002], [0, 0.0025]])
    assert -np.expm1(-select.values) == pytest.approx(chances)
    one = read(Hazard(over=[DURATION]), file="t", sheet="select", rows={"Issue age": 41})
    assert -np.expm1(-one.values) == pytest.approx([0.0015, 0.0025])


def test_a_scaled_actuarial_table_is_refused(folder):
    write("t.csv", EXPORTED.replace("Factor:,0", "Factor:,3"))
    with pytest.raises(InputError, match="a scaling factor of 3"):
        read(Hazard(over=[AGE]), file="t.csv", sheet="ultimate")
