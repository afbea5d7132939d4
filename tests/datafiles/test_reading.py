"""The reader gives the same answer however a file was saved."""

import math
from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from life_tables import FEMALE, FORMS, MALE, STARTS, workbook
from support import Province, fresh_cli, read, table_bytes, value_of, write

import eventsim
from eventsim import (
    AGE,
    YEAR,
    Axis,
    Choice,
    EventsimWarning,
    Hazard,
    InputError,
    Number,
    Parameter,
    Sex,
    Switch,
)
from eventsim._internal.datafiles import numbers
from eventsim._internal.datafiles.bands import band_of, label_of

quickly = settings(derandomize=True, database=None, deadline=None, max_examples=200)


@pytest.fixture(scope="module")
def clean_tables(tmp_path_factory):
    rates = {"breaks": STARTS, "value": [list(map(float, each)) for each in (FEMALE, MALE)]}
    out = tmp_path_factory.mktemp("clean")
    eventsim.run("cohort", cases=31, set={"mortality.rate": rates}, out=out)
    return table_bytes(out)


@pytest.mark.parametrize("name", FORMS)
def test_one_life_table_in_every_form(name, clean_tables, folder):
    content, options = FORMS[name]
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    results = eventsim.run(
        "cohort", cases=31, set={"mortality.rate": {"file": name, **options}}, out="run"
    )
    assert table_bytes(results.folder) == clean_tables
    (folder / name).unlink()
    stored = value_of("mortality.rate", "run")
    assert stored.values.tolist() == [list(map(float, each)) for each in (FEMALE, MALE)]
    assert list(stored.edges[0]) == [*STARTS, math.inf]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16"])
def test_quebec_loads_in_any_encoding_under_any_locale(encoding, folder):
    module = "from eventsim import *\nProvince = Categories('Province', 'QC ON', start=0)\n"
    write("m.py", module + "class M(Module):\n    x = Parameter(by=[Province], doc='Été')")
    (folder / "données.csv").write_text("Province;Valeur\nQuébec;1,5\nOntario;2", encoding)
    (folder / "s.yaml").write_text(
        "modules: {add: [m.py]}\nparameters: {m.x: {file: données.csv, source: Québec}}", encoding
    )
    plain = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "PYTHONIOENCODING": ""}
    assert fresh_cli("describe", "s.yaml", "--parameter", "m.x", **plain).split() == [
        "province,value",
        "qc,1.5",
        "on,2.0",
    ]
    fresh_cli(
        "run",
        "s.yaml",
        "--engine",
        "python",
        "--cases",
        1,
        "--set",
        "end=1",
        "--out",
        "run",
        **plain,
    )
    assert value_of("m.x", "run").values.tolist() == [1.5, 2]


@pytest.mark.parametrize(
    "names",
    [
        "10|11|12|13|24|35|46|47|48|59|60|61|62",
        "N.L.|P.E.I.|N.S.|N.B.|Que.|Ont.|Man.|Sask.|Alta.|B.C.|Y.T.|N.W.T.|Nvt.",
        "T.-N.-L.|Î.-P.-É.|N.-É.|N.-B.|Qc|Ont.|Man.|Sask.|Alb.|C.-B.|Yn|T.N.-O.|Nunavut 5",
    ],
)
def test_provinces_by_name_or_code(names, folder):
    write(
        "p.csv", "geo,value\n" + "".join(f"{name},{n}\n" for n, name in enumerate(names.split("|")))
    )
    assert list(read(Parameter(by=[Province]), file="p.csv").values) == list(range(13))


@pytest.mark.parametrize(
    ("label", "axis", "ends"),
    [
        ("5 to 9 years", AGE, (5, 10)),
        ("Aged 5-9", AGE, (5, 10)),
        ("05_09", AGE, (5, 10)),
        ("De 5 à 9 ans", AGE, (5, 10)),
        ("15 to under 20", AGE, (15, 20)),
        ("85 or older", AGE, (85, math.inf)),
        ("90 years and over 12", AGE, (90, math.inf)),
        ("12-", AGE, (0, 13)),
        ("Under 15", AGE, (0, 15)),
        ("(-∞,1)", AGE, (-math.inf, 1)),
        ("[100,200)", AGE, (100, 200)),
        ("17,5-19,5", AGE, (17.5, 19.5)),
        ("$10,000 to $19,999", Axis("income"), (10_000, 20_000)),
        ("1999/00", YEAR, (1999, 2001)),
        ("T3 2013", YEAR, (2013.5, 2013.75)),
        ("2021-07-01", YEAR, (2021.5, 2021 + 7 / 12)),
        ("juillet 2021", YEAR, (2021.5, 2021 + 7 / 12)),
        ("9-5", AGE, None),
        ("05-Sep", AGE, None),
        ("5 9", AGE, None),
        ("6 months", AGE, None),
    ],
)
def test_bands(label, axis, ends):
    band = band_of(label, axis)
    assert band[:2] == pytest.approx(ends, abs=1e-12) if ends else band is None


@given(
    st.lists(
        st.floats(allow_nan=False) | st.integers(-5, 3000), min_size=2, max_size=2, unique=True
    )
)
@quickly
def test_a_written_band_reads_back(ends):
    ends = sorted(map(float, ends))
    assert list(band_of(label_of(*ends), Axis("x"))[:2]) == ends


@given(
    st.decimals(-(10**9), 10**9, places=4).map(Decimal.normalize),
    st.sampled_from([".", ".,", ". ", ".'", ",", ",.", ", ", ",\u00a0"]),
    st.sampled_from([1, 100, 1000]),
)
@quickly
def test_numbers_in_any_style(number, marks, per):
    text = f"{number:,f}".translate({ord("."): marks[0], ord(","): marks[1:]})
    parsed = numbers.parse(pa.array([text]), lambda _: marks[0], per, quality_marks=False)
    assert parsed.values[0] == float(number / per)


@pytest.mark.parametrize(
    "text", ["12 5", "1,23,4", "1.2.3", "0x10", "1e", "--1", "5-9", "1/2", "3 kg", "<5"]
)
def test_what_is_no_number(text):
    parsed = numbers.parse(pa.array([text]), lambda _: ".", 1, quality_marks=False)
    assert np.isnan(parsed.values[0]) and not parsed.missing[0]


@pytest.mark.parametrize(
    ("rows", "options", "expected"),
    [
        ('sex,value\nf,"1,234"\nm,"2,5"', {}, 1.234),
        ('sex,value\nf,"1,234"\nm,2.5', {}, 1234),
        ('sex,value\nf,"1,234"\nm,"2,000,000"', {}, 1234),
        ('sex,value\nf,"1,234"\nm,2', {"decimal": ","}, 1.234),
        ('sex,value\nf,"1,234"\nm,2', {"decimal": "."}, 1234),
        ("sex,value\nf,1.234\nm,2", {}, 1.234),
        ("sex;value;other\nf;1.234;0,5\nm;2;1", {}, 1234),
    ],
)
def test_the_rest_of_the_file_settles_a_doubtful_number(rows, options, expected, folder):
    assert read(Parameter(by=[Sex]), file=write("x.csv", rows), **options).values[0] == expected


def test_numbers_in_a_workbook_do_not_settle_its_text(folder):
    (folder / "x.xlsx").write_bytes(workbook(x=[["sex", "value"], ["f", 0.5], ["m", "1,234"]]))
    with pytest.raises(InputError, match="x.xlsx:3: `1,234` could have"):
        read(Parameter(by=[Sex]), file="x.xlsx")


@pytest.mark.parametrize(
    ("header", "options", "rate"),
    [
        ("age,mx,qx", {}, 0.5),
        ("age,mx,qx", {"kind": "probability"}, -math.log(0.75) / 5),
        ("age,qx,ex", {}, math.log(2) / 5),
        ("age,probability,n", {"kind": "probability"}, math.log(2)),
        ('age,"Probability of dying q(x,n)",n', {}, math.log(2) / 5),
        ("age,5qx,n", {}, math.log(2) / 5),
        ("age,value,n", {"kind": "band_probability"}, math.log(2) / 5),
        ("age,Survival probability,Death rate", {}, 0.25),
    ],
)
def test_the_kind_of_a_hazard(header, options, rate, folder):
    file = write("x.csv", f"{header}\n0-4,0.5,0.25")
    assert read(Hazard(over=[AGE]), file=file, **options).values[0] == pytest.approx(rate)


def test_a_life_table_that_closes_early_is_pointed_out(folder):
    with pytest.warns(EventsimWarning, match="exactly age 85"):
        read(Hazard(over=[AGE]), file=write("x.csv", "age,qx\n0-84,0.5\n85+,1"))


def test_values_in_thousands_are_pointed_out(folder):
    file = write("x.csv", "REF_DATE,SCALAR_FACTOR,VALUE\n2020,thousands,1.5")
    with pytest.warns(EventsimWarning, match="`per: 0.001`"):
        assert read(Parameter(over=[YEAR]), file=file).values[0] == 1.5
    assert read(Parameter(over=[YEAR]), file=file, per=0.001).values[0] == 1500


def test_rates_that_look_like_a_count_per_1000_are_pointed_out(folder):
    with pytest.warns(EventsimWarning, match="add `per: 1000`"):
        read(Hazard(over=[AGE]), file=write("x.csv", "age,mx\n0-49,2.5\n50+,30"))


def test_a_percentage_in_a_workbook_is_as_it_is_shown(folder):
    book = openpyxl.Workbook()
    for row in (["age", "Death rate (%)"], ["0+", 0.004]):
        book.active.append(row)
    book.active["B2"].number_format = "0.00%"
    book.save("x.xlsx")
    assert read(Hazard(over=[AGE]), file="x.xlsx", per=100).values[0] == 0.004


def test_years_across_can_date_a_parameter(folder):
    file = write("x.csv", "sex,2019,2020\nf,1,2\nm,3,4")
    found = read(
        Parameter(by=[Sex], before="hold", after="hold"), file=file, columns={"year": "year"}
    )
    assert (found.dates, list(found.versions[1].values)) == ([2020], [2, 4])


def test_a_rule_that_extends_a_file_is_reported(folder):
    setting = {"file": write("x.csv", "age,mx\n0-64,0.01"), "same_for": "sex"}
    [note] = eventsim.check("cohort", set={"mortality.rate": setting})["message"]
    assert note == "`mortality.rate` holds its last values from age 65 on"


def test_single_values(folder):
    assert read(Number(), file=write("x.csv", "value\n0,25")) == 0.25
    assert read(Switch(), file=write("x.csv", "sub_id,param_value\n0,TRUE")) is True
    assert read(Choice(Province), file=write("x.csv", "Valeur\nQuébec")) == Province.QC


def test_bands_given_by_their_starts(folder):
    found = read(
        Parameter(over=[YEAR]), file=write("x.csv", "year,x\n1990,1\n1995,2\n2005,3"), starts=True
    )
    assert list(found.edges[0]) == [1990, 1995, 2005, 2015]


def test_what_is_left_out_is_reported(folder):
    write("x.csv", "age,mx,n\nAll ages,1,5\n0-49,.,1\n50+,0.2,1\nSource: none")
    setting = {"file": "x.csv", "same_for": "sex", "missing": 0}
    assert eventsim.run("cohort", cases=1, set={"mortality.rate": setting}).info["notes"] == [
        "x.csv: no data on line 5 (`Source: none`)",
        "x.csv: left out `All ages` on line 2",
        "x.csv: columns not used: n",
        "x.csv: 1 empty cell filled in",
    ]


def test_a_modgen_file_gives_a_whole_model(folder):
    write(
        "Base.dat",
        """
        parameters {
            llong SimulationCases = 40; int SimulationSeed = 7;
            logical CanDie = TRUE;  //EN not = FALSE;
            double ProbMort[LIFE] = { (50) 0, (50) .02, 1, };
            double UnionDurationBaseline[UNION_ORDER][UNION_DURATION] = { (2) { (5) 0.1, 2e-1, }, };
        };
        """,
    )
    scenario = {"extends": "riskpaths", "openmpp_parameters": "Base.dat"}
    assert value_of("unions.dissolution", scenario).values.tolist() == [[0.1] * 5 + [0.2]] * 2
    expected = [0] * 50 + [-math.log(0.98)] * 50 + [math.inf]
    assert list(value_of("mortality.probability", scenario).values) == pytest.approx(expected)
    first = eventsim.run(scenario, out="first")
    assert (first.info["cases"], first.info["seed"]) == (40, 7)
    assert table_bytes(eventsim.run("first", out="second").folder) == table_bytes("first")


def test_counts_by_sex_are_added_up(folder):
    counts = {"Males": (1, 2), "Females": (10, 20), "Both sexes": (11, 22)}
    lines = [
        f"{sex},{a},{n}"
        for sex in counts
        for a, n in zip(("0-64", "65+"), counts[sex], strict=True)
    ]

    def people(lines, declaration=Parameter, **keys):
        file = write("people.csv", "\n".join(["Sex,Age,Value", *lines]))
        return read(declaration(over=[AGE]), file=str(file), **keys).values.tolist()

    assert people(lines, add_up="sex") == people(lines[:4], add_up="Sex") == [11, 22]
    assert people([lines[0].upper().replace(",", " ,", 1), *lines[1:]], add_up="sex") == [11, 22]
    for chosen, keys, problem in (
        (lines[:4], {}, "for counts, give `add_up: Sex`"),
        (lines[:3], {"add_up": "sex"}, "people.csv:3: this cell lacks one of the 2 rows"),
        (lines[:4] * 2, {"add_up": "sex"}, "people.csv:6: this cell is given twice"),
        (lines, {"add_up": "age"}, "since it uses `age`"),
        (lines, {"add_up": "sex", "declaration": Hazard}, "are not counts"),
    ):
        with pytest.raises(InputError, match=problem):
            people(chosen, **keys)


@pytest.mark.parametrize("gap", ["", ","])
def test_life_tables_side_by_side(gap, folder):
    text = f"""
        Life tables, 2020-2022

        Males,,,{gap}Females,,
        age,mx,lx,{gap}age,mx,lx
        0,0.004,100000,{gap}0,0.003,100000
        1,0.002,99600,{gap}1,0.001,99700
    """
    rates = read(Hazard(by=[Sex], over=[AGE]), file=str(write("both.csv", text)))
    assert rates.values.tolist() == [[0.003, 0.001], [0.004, 0.002]]
    with pytest.raises(InputError, match="could be `age`"):
        read(
            Hazard(by=[Sex], over=[AGE]),
            file=str(write("b.csv", text.replace("1,0.001", "2,0.001"))),
        )


def test_a_commutation_column_is_not_taken_for_a_rate(folder):
    title = "Life table and actuarial functions at 2.3 percent interest"
    write("t.csv", f"{title}\nx,q(x),D(x),M(x),N(x)\n0,0.01,1,0.3,30\n1,0.02,0.9,0.2,29")
    with pytest.raises(InputError, match=r"several columns .* `M\(x\)`, `q\(x\)`"):
        read(Hazard(over=[AGE]), file="t.csv")
    found = read(Hazard(over=[AGE]), file="t.csv", column="q(x)")
    assert found.values == pytest.approx(-np.log([0.99, 0.98]))


def test_a_column_of_units_is_heeded_though_it_is_spelt_unevenly(folder):
    write("t.csv", "age,unit,mx\n0,per 1000,1\n1,Per 1000 ,2")
    with pytest.raises(InputError, match="Add `per: 1000`"):
        read(Hazard(over=[AGE]), file="t.csv")


def test_a_series_is_read_by_its_labels():
    by_sex = read(Parameter(by=[Sex]), value=pd.Series({"male": 2, "female": 1}))
    assert by_sex.values.tolist() == [1, 2]
    assert read(Parameter(by=[Sex]), value=pd.Series([1, 2], [7, 3])).values.tolist() == [1, 2]
    frame = pd.DataFrame({"sex": list("MMFF"), "age": [1, 0] * 2, "x": [4, 3, 2, 1]})
    by_age = read(Parameter(by=[Sex], over=[AGE]), value=frame.set_index(["sex", "age"])["x"])
    assert by_age.values.tolist() == [[1, 2], [3, 4]]
    for value, problem in ((frame, "a frame cannot"), (frame.set_index("sex")["x"], "`M` twice")):
        with pytest.raises(InputError, match=problem):
            read(Parameter(by=[Sex]), value=value)
