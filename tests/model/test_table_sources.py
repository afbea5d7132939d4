"""A table reads a parameter, or an array's element by its label."""

import pytest
from support import cell, on_both_engines, simulate

from eventsim import *


class Source(Categories):
    WAGES, OAS = range(2)


class Levy(Categories):
    TAX, PREMIUM = range(2)


class Earner(Person):
    income = Array(len(Source), 0.0)
    levies = Array(len(Levy), 0.0)
    diary = Array(2, 0.0)


class Prices(Module):
    fee = Number(7)


class Clinic(Module):
    price = Number(40)
    free = Switch(False)
    paid_from = Choice(Source, Source.OAS)

    @starts
    def earn(self, p: Earner):
        p.income[Source.WAGES], p.income[Source.OAS] = 5, 11

    costs = Table(
        By(paid_from),
        entry=Events(ENTRY, value=price),
        yearly=Exposure(price),
        waived=Events(ENTRY, value=price, where=free),
        fees=Events(ENTRY, value=Prices.fee),
    )


def test_a_parameter_is_a_value_a_condition_or_a_dimension():
    results = on_both_engines(Clinic, Prices, cases=3, max_age=2, clinic__price=50)
    measures = ("entry", "yearly", "waived", "fees")
    found = [cell(results, "costs", each, paid_from="oas").value for each in measures]
    assert found == [150, 300, 0, 21]


def test_a_price_may_change_during_a_stay(engine):
    change = {"scale": 2, "from": 2001}
    results = simulate(Clinic, Prices, engine=engine, start=2000, max_age=3, clinic__price=change)
    assert cell(results, "costs", "yearly", paid_from="oas").value == 40 + 2 * 80


def test_a_parameter_that_cannot_be_read_so_is_named():
    class ByLevy(Module):
        price = Parameter(by=[Levy], default=1)
        costs = Table(total=Events(ENTRY, value=price))

    with pytest.raises(ModelError, match=r"`price` has many values.*self.price\["):
        simulate(ByLevy)
    with pytest.raises(ModelError, match="needs the module `prices`"):
        simulate(Clinic)
    with pytest.raises(ModelError, match="not a parameter"):
        Total(Prices.fee)


def scenario(element):
    measures = {"total": {"of": "exit", "value": element, "where": {element: ">1"}}}
    table = {"by": {element: [10]}, "measures": measures}
    return {"modules": {"add": [Clinic, Prices]}, "max_age": 1, "cases": 2, "tables": {"t": table}}


@pytest.mark.parametrize("index", ["1", "OAS", "oas"])
def test_an_element_is_named_by_its_number_or_label(index, engine):
    table = run(scenario(f"income[{index}]"), engine=engine)["t"]
    assert dict(zip(table[f"income_{index}"], table["value"], strict=True)) == {"<10": 0, "10+": 22}


@pytest.mark.parametrize(
    ("element", "expected"),
    [
        ("levies[OAS]", "`levies` has no element `OAS`. Choose from: premium, tax"),
        ("diary[OAS]", r"name `diary\[0\]` to `diary\[1\]`"),
        ("income[2]", "runs from 0 to 1"),
    ],
)
def test_a_label_of_other_categories_is_refused(element, expected):
    with pytest.raises(InputError, match=expected):
        run(scenario(element))
