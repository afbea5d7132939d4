"""One made-up life table, saved in every way that we know of."""

import gzip
import io
import zipfile
from decimal import Decimal
from itertools import pairwise

import openpyxl
import pandas as pd

STARTS = [0, 1, *range(5, 115, 5)]
FEMALE = [Decimal(f"{0.0003 * 1.075**age:.5f}") for age in STARTS]
MALE = [Decimal(f"{0.0005 * 1.075**age:.5f}") for age in STARTS]
FEMALE[-1], MALE[-1] = Decimal("1.234"), Decimal("1.5")


def ages(closed="{}-{}", first="0", last="110+", shift=1):
    return [first, *(closed.format(a, b - shift) for a, b in pairwise(STARTS[1:])), last]


AGES = ages()
ENGLISH = ages("{} to {} years", "Under 1 year", "110 years and over")
FRENCH = ages("{} à {} ans", "Moins de 1 an", "110 ans et plus")


def long(header=("sex", "age", "mx"), sexes=("female", "male"), labels=AGES, number=str):
    pairs = zip(sexes, (FEMALE, MALE), strict=True)
    return [
        list(header),
        *([s, a, number(x)] for s, xs in pairs for a, x in zip(labels, xs, strict=True)),
    ]


def wide(header=("age", "female", "male"), labels=AGES, number=str):
    return [
        list(header),
        *([a, number(f), number(m)] for a, f, m in zip(labels, FEMALE, MALE, strict=True)),
    ]


def eurostat():
    """Its sexes include their total, and its ages are coded."""
    coded = ages("Y{}-{}", "Y_LT1", "Y_GE110")
    rates = [*long(sexes="FM", labels=coded)[1:], *(["T", age, "0.5"] for age in coded)]
    return [["A", kind, *row] for row in rates for kind in ("DEATHRATE", "LIFEXP")]


EUROSTAT = {"rows": {"indic_de": "DEATHRATE", "year": 2021}}


def text(rows, mark=",", end="\n"):
    def quoted(cell):
        return f'"{cell}"' if mark in str(cell) else str(cell)

    return "".join(mark.join(map(quoted, row)) + end for row in rows)


def comma(number):
    return str(number).replace(".", ",")


def per_100_000(style):
    return lambda x: f"{x * 100_000:,.0f}".replace(",", style)


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def parquet(rows):
    return pd.DataFrame(rows[1:], columns=rows[0]).to_parquet()


def archive(**members):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as packed:
        for name, content in members.items():
            packed.writestr(f"{name}.csv", content)
    return file.getvalue()


def aligned(rows):
    return "".join("".join(f"{cell:>22}" for cell in row) + "\n" for row in rows)


def full_table():
    names = [
        "REF_DATE",
        "GEO",
        "Age group",
        "Gender",
        "Element",
        "UOM",
        "VECTOR",
        "VALUE",
        "STATUS",
    ]
    elements = ["Number of survivors at age x (lx)", "Central death rate (mx)"]
    rows = (
        long(sexes=("Women+", "Men+"), labels=ENGLISH)[1:]
        + long(sexes=("Total - gender",) * 2)[1:4]
    )
    return [names] + [
        [
            "2021/2023",
            place,
            age,
            sex,
            element,
            "Number",
            "v1",
            x if (place, element) == ("Québec", elements[1]) else 7,
            "",
        ]
        for place in ("Canada", "Québec")
        for element in elements
        for sex, age, x in rows
    ]


def as_displayed():
    scaled = per_100_000(",")
    return [
        ["Death rates, by age group and sex 1 2"],
        ["Table: 99-10-0001-01"],
        [],
        ["Geography", "Canada", "", "", ""],
        ["Sex 3", "Males", "", "Females", ""],
        ["Age group 4", 2020, 2021, 2020, 2021],
        ["", "Rate per 100,000", "", "", ""],
        ["All ages", 800, 810, 700, 710],
        *(
            [f"Age at time of death, {a}", "..", scaled(m) + "E", 1, scaled(f)]
            for a, f, m in zip(ENGLISH, FEMALE, MALE, strict=True)
        ),
        [],
        ["Symbol legend:"],
        ["E", " use with caution"],
        ["Footnotes:"],
        [1, "These figures are made up, in 2021."],
        [2, "So are those."],
    ]


def outline():
    header, *rows = long(number=float)
    return [header, *([sex if age == "0" else None, age, x] for sex, age, x in rows)]


CLEAN, IN_FRENCH = (
    text(long()),
    text(long(("Sexe", "Groupe d'âge", "mx"), ("Femmes", "Hommes"), FRENCH, comma), ";"),
)
RATE = {"kind": "rate"}
LISTED = {"breaks": STARTS}
VALUES = [str(x) for x in FEMALE + MALE]
OPENMPP = long(
    ("Dim0", "Dim1", "param_value"), ("FEMALE", "MALE"), ages("[{},{})", "[0,1)", "[110,∞)", 0)
)
FORMS = {
    "clean.csv": (CLEAN, {}),
    "byte_order_mark.csv": (IN_FRENCH.encode("utf-8-sig"), {}),
    "utf16.txt": (text(long(), "\t", "\r\n").encode("utf-16"), {}),
    "utf16_big_endian_unmarked.csv": (IN_FRENCH.encode("utf-16-be"), {}),
    "windows_1252.csv": (IN_FRENCH.encode("cp1252"), {}),
    "mac_roman.csv": (IN_FRENCH.encode("mac-roman"), {"encoding": "mac-roman"}),
    "crlf.csv": (text(long(), end="\r\n"), {}),
    "cr.csv": (text(long(), end="\r"), {}),
    "no_last_line_end.csv": (CLEAN.strip(), {}),
    "tabs.tsv": (text(long(number=comma), "\t"), {}),
    "semicolons.csv": (text(long(), ";"), {}),
    "declared_separator.csv": ("sep=;\n" + IN_FRENCH, {}),
    "quoted_decimal_commas.csv": (text(long(number=comma)), {}),
    "thousands_commas.csv": (text(long(number=per_100_000(","))), {"per": 100_000, "decimal": "."}),
    "thousands_spaces.csv": (text(long(number=per_100_000("\u202f")), ";"), {"per": 100_000}),
    "thousands_and_decimals.csv": (
        text(long(number=lambda x: f"{x * 10_000:,.1f}")),
        {"per": 10_000},
    ),
    "percent.csv": (text(long(number=lambda x: f"{x * 100}%")), {}),
    "exponents.csv": (text(long(number=lambda x: f"{x:E}")), {}),
    "titles_and_notes.csv": (
        "Life table, by sex and age\nMade up\n\n"
        + CLEAN
        + "\nSource: none, 2024\n1,A note on it\n",
        {},
    ),
    "comments.csv": ("# made up\n" + CLEAN.replace("\nmale,0,", "\n# men, 2022, 0.5\nmale,0,"), {}),
    "empty_rows.csv": (CLEAN.replace("\n", ",,\n,,,,\n\n"), {}),
    "units_row.csv": (CLEAN.replace("\n", "\n,years,per person-year\n", 1), {}),
    "repeated_header.csv": (CLEAN.replace("\nmale,0,", "\nsex,age,mx\nmale,0,"), {}),
    "upper_case_and_padding.csv": (CLEAN.upper().replace(",", " ,\u00a0 "), {}),
    "shuffled.csv": (text([row[::-1] for row in [long()[0], *long()[:0:-1]]]), {}),
    "row_numbers.csv": (text([[n or "", *row] for n, row in enumerate(long())]), {}),
    "letters.csv": (text(long(sexes="FM")), {}),
    "plurals.csv": (text(long(sexes=("Females", "Males"), labels=ENGLISH)), {}),
    "codes.csv": (
        text(long(("SEXCD", "AGEGRP", "y"), (2, 1))),
        {"columns": {"sex": "SEXCD"}, "labels": {"sex": {1: "male", 2: "female"}}, **RATE},
    ),
    "intervals.csv": (text(long(labels=ages("[{},{})", "[0,1)", "[110,Inf)", 0))), {}),
    "french_intervals.csv": (text(long(labels=ages("[{} ; {}[", "[0 ; 1[", "≥ 110", 0))), {}),
    "touching_ranges.csv": (text(long(labels=ages(first="0-1", shift=0))), {}),
    "en_dashes.csv": (text(long(labels=ages("{} \u2013 {}", "<1"))), {}),
    "abridged.csv": (text(long(labels=[*STARTS[:-1], "110+"])), {}),
    "wide.csv": (text(wide()), RATE),
    "wide_with_total.csv": (
        text([[*row, "Total" if row[0] == "age" else 9] for row in wide()]),
        RATE,
    ),
    "wide_measures.csv": (
        text([[*row, "ex_f" if row[0] == "x" else 9] for row in wide(("x", "mx_f", "Male (mx)"))]),
        {},
    ),
    "two_row_header.csv": ("Age,Taux de mortalité,\n" + text(wide(("", "Femmes", "Hommes"))), {}),
    "r_table.txt": (
        text([long()[0], *([n, *row] for n, row in enumerate(long()[1:], 1))], " "),
        {},
    ),
    "r_names.csv": (
        text(
            zip(
                *wide(("sex", "F", "M"), [f"X{age}" for age in STARTS[:-1]] + ["age_110_plus"]),
                strict=True,
            )
        ),
        RATE,
    ),
    "pandas_pivot.csv": (
        ",mx,mx,qx,qx\nsex,F,M,F,M\nage,,,,\n" + text([[*row, 0.5, 0.5] for row in wide()[1:]]),
        {},
    ),
    "bilingual.csv": (
        text(long(("Sex / Sexe", "Age / Âge", "mx"), ("Females / Femmes", "Males / Hommes"))),
        {},
    ),
    "beside_another_rate.csv": (
        text(
            [
                [*row, 9 if n else "growth rate"]
                for n, row in enumerate(long(("sex", "age", "value")))
            ]
        ),
        RATE,
    ),
    "ages_across.csv": (text(zip(*wide(("Sex", "Women", "Men")), strict=True)), RATE),
    "ages_across_no_corner.csv": (text(zip(*wide(("", "F", "M")), strict=True)), RATE),
    "hmd.txt": (
        "Utopia, Death rates (period 5x1)\n\n"
        + aligned([[y, *row] for y, row in zip(["Year"] + [2022] * 99, wide(), strict=False)]),
        {},
    ),
    "aligned_with_words.txt": (
        aligned(long(("Sex", "Age group", "Death rate"), labels=ENGLISH)),
        {},
    ),
    "aligned_decimal_commas.txt": (aligned(long(number=comma)), {}),
    "single_spaces.dat": (text(long(), " "), {}),
    "markdown.txt": (
        "".join(f"| {' | '.join(row)} |\n" for row in [long()[0], ["---"] * 3, *long()[1:]]),
        {},
    ),
    "full_table.csv": (text(full_table()).encode("utf-8-sig"), {"rows": {"GEO": "QC"}}),
    "full_table.zip": (
        archive(t=text(full_table()), t_MetaData="age,sex\n1,2"),
        {"skip": {"GEO": "Canada"}},
    ),
    "as_displayed.csv": (text(as_displayed()), {"rows": {"year": 2021}, "per": 100_000}),
    "eurostat.tsv": (
        "freq,indic_de,sex,age,geo\\TIME_PERIOD\t2020 \t2021 \n"
        + "".join(f"{','.join(row[:-1])},NL\t: \t{row[-1]} ep\n" for row in eurostat()),
        EUROSTAT,
    ),
    "eurostat_linear.csv": (
        "LAST UPDATE,freq,indic_de,sex,age,OBS_VALUE,TIME_PERIOD,OBS_FLAG\n"
        + text([["14/03/24 23:00:00", *row, 2021, "p"] for row in eurostat()]),
        EUROSTAT,
    ),
    "who.csv": (
        text(long(sexes=("FMLE", "MLE"), labels=ages("{}-{} years", "&lt;1 year", "110+ years"))),
        {},
    ),
    "packed.csv.gz": (gzip.compress(CLEAN.encode()), {}),
    "long.xlsx": (workbook(Sheet1=long(number=float)), {}),
    "text_cells.xlsx": (workbook(Feuil1=long(labels=FRENCH, number=comma)), {}),
    "merged_cells.xlsx": (workbook(Sheet1=outline()), {}),
    "later_sheet.xlsx": (
        workbook(
            About=[["Read me"], ["Made up", 2024]],
            Data=[["Death rates"], [], *([None, *row] for row in wide(number=float))],
        ),
        {},
    ),
    "chosen_sheet.xlsx": (
        workbook(Old=long(number=lambda x: 1), New=long(number=float)),
        {"sheet": "new"},
    ),
    "long.parquet": (parquet(long(number=float)), {}),
    "wide.parquet": (parquet(wide(number=float)), RATE),
    "Rate.csv": (text([[0 if n else "sub_id", *row] for n, row in enumerate(OPENMPP)]), {}),
    "Rate.value.csv": ("\n".join(VALUES), LISTED),
    "Rate.id.csv": (
        text(long(("Dim0", "Dim1", "param_value"), (0, 1), range(len(STARTS)))),
        LISTED,
    ),
    "modgen.dat": (
        "//LABEL(x, EN) Made up\nparameters {\n  logical On = TRUE; /* a; b */\n"
        "  double Rate[SEX][AGE] = {\n"
        f" (1) {{{', '.join(VALUES[:-1])}}}, // men\n (1) 1.5, }};\n}};",
        LISTED,
    ),
}
