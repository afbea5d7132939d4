"""The one CSV writer, against Python's own `csv` and `repr`."""

import csv
import math
from pathlib import Path

import numpy as np
import pandas as pd

from eventsim._internal.results.storage.csv_files import write_csv


def rows_written(frame):
    write_csv(frame, Path("x.csv"))
    with Path("x.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def test_a_number_is_written_as_python_spells_it(folder):
    random = np.random.default_rng(1)
    sized = random.normal(size=120_000) * 10.0 ** random.integers(-12, 22, 120_000)
    ends = np.nextafter([[1e-4], [1e10], [1e16]], [0, math.inf]).ravel()
    numbers = [*sized, *sized[:5000].round(), *ends, 1e-4, 1e10, -0.0, math.inf, math.nan]

    def spelt(number):
        is_whole = number.is_integer() and abs(number) < 1e16
        return "" if math.isnan(number) else str(int(number)) if is_whole else repr(number)

    _, *rows = rows_written(pd.DataFrame({"x": numbers, "n": 1}))
    assert [text for text, _ in rows] == [spelt(float(each)) for each in numbers]


def test_text_stays_text_and_other_types_keep_their_spelling(folder):
    frame = pd.DataFrame(
        {
            "a,b": ['say "no"', "two\nlines", "=1+1"],
            "mixed": [2.0, "all", None],
            "flag": pd.array([True, False, None], "boolean"),
            "count": pd.array([1, None, -3], "Int64"),
        }
    )
    assert rows_written(frame) == [
        ["a,b", "mixed", "flag", "count"],
        ['say "no"', "2", "True", "1"],
        ["two\nlines", "all", "False", ""],
        ["'=1+1", "", "", "-3"],
    ]
    assert rows_written(frame[:0]) == [list(frame)]
