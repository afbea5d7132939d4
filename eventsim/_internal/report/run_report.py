"""`report`: gathering the data of a run's report.html."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..errors import InputError, warn
from ..model.plan.engine_output import REPLICATES
from ..results.reliability import ERRORS_IN_INTERVAL, FEWEST_CASES, NOISY, TOO_NOISY, marked
from ..results.result_table import ResultTable
from ..results.run_record import record_of
from ..scenario.arguments import Folder
from ..scenario.summaries import in_brief
from ..scenario.targets import StatedTarget
from ..validation.validate import TargetComparison
from .cards import card
from .charts import chart_of
from .headlines import headlines
from .page import CHARTS, Page, assemble
from .titles import heading, own_differences
from .translations import ASSETS, Words

if TYPE_CHECKING:
    from ..runs.results import Results

Tables = Mapping[str, pd.DataFrame]


def report(run: Folder | Results) -> Page:
    """Make a run's report, an HTML page that works offline.

    The report has the headline figures, what the scenario changes from its base, a chart of each
    table, any targets, and the modules' documentation. A run folder already has it as
    `report.html`. None of the model's code is run.

    Args:
        run: A run's `Results`, or the path of its folder.

    Returns:
        A `Page`, which a notebook shows and its `save` method writes.

    Raises:
        InputError: The folder is not a run, or one of its files is missing or damaged.

    Examples:
        >>> import eventsim
        >>> results = eventsim.run("cohort", cases=100, engine="python")
        >>> page = eventsim.report(results)
        >>> page.html.splitlines()[0]
        '<!DOCTYPE html>'
        >>> print(page.save("cohort.html"))
        cohort.html
    """
    record = record_of(run)
    return report_page(record.tables, record.info, record.dictionary, record.targets)


def report_page(
    tables: Tables,
    info: Mapping[str, Any],
    dictionary: Mapping[str, Any],
    targets: Iterable[StatedTarget],
) -> Page:
    """The report of a run, from its tidy tables and the content of run.json and dictionary.json."""
    display = dictionary["display"]
    words, charts = Words(display), display.get("charts", {})
    first = [name for name, keys in charts.items() if keys is not None and name in tables]
    described = {name: each["doc"] for name, each in info["tables"].items()}
    model, warnings = dictionary["model_description"], info["warnings"]
    shown = {n: marked(n, _with_known_errors(e, info["cases"]), info) for n, e in tables.items()}
    data = {
        "run": {key: info[key] for key in ("name", "cases", "seed", "counts", "versions", "notes")},
        "warnings": [each.replace("`", "") for each in warnings],
        "fewCases": info["cases"] < FEWEST_CASES,
        **heading(info["name"], dictionary),
        "extends": dictionary["extends"],
        "differences": own_differences(info["name"], dictionary),
        "model_description": words.of("scenarios", model, "", [model] * 2),
        "limits": {"noisy": NOISY, "tooNoisy": TOO_NOISY, "interval": ERRORS_IN_INTERVAL},
        "headlines": headlines(shown, display),
        "tables": [
            _card(ResultTable.from_tidy(name, shown[name]), described[name], display, words)
            | {"first": name in first}
            for name in dict.fromkeys([*first, *tables])
        ],
        "targets": list(_targets(targets, tables, display, words)),
        "modules": list(_modules(dictionary, words)),
        "readings": list(map(_without_folders, info.get("readings", ()))),
    }
    assets = [*CHARTS, ASSETS / "readings.js", ASSETS / "report.js"]
    return assemble(info["name"], data, assets, plotly=True)


def _with_known_errors(table: pd.DataFrame, cases: int) -> pd.DataFrame:
    """A table without the standard errors that come from too few cases to be believed.

    In a tiny run all are unknown. With under 32 cases, an error of zero may only be chance.
    """
    if cases < FEWEST_CASES:
        return table.assign(se=math.nan)
    if cases < REPLICATES:
        return table.assign(se=table["se"].where(table["se"] > 1e-9 * table["value"].abs()))
    return table


def _without_folders(reading: Mapping[str, Any]) -> dict[str, Any]:
    """The record of how a file was read, without an absolute path, since reports are shared."""
    return {**reading, "file": in_brief(reading["file"])}


def _card(table: ResultTable, doc: str, display: Mapping[str, Any], words: Words) -> dict[str, Any]:
    usual, keys = display.get("at", {}), display.get("charts", {}).get(table.name) or {}
    try:
        chart = chart_of(table, keys, usual) if len(table.values) else None
    except InputError as error:
        warn(f"a chart under `display` is passed over: {error}")
        chart = chart_of(table, {}, usual)
    note = words.of("notes", table.name, "", [" ".join(doc.replace("`", "").split())] * 2)
    return card(table, chart, words) | {"title": words.of("tables", table.name), "note": note}


def _targets(
    targets: Iterable[StatedTarget], tables: Tables, display: Mapping[str, Any], words: Words
) -> Iterator[dict[str, Any]]:
    """A card for each target, which shows its figures beside the simulated values."""
    for target in targets:
        try:
            compared = TargetComparison(target, tables)
        except InputError as error:
            warn(f"the report leaves out `{target.name}`: {error}")
            continue
        found = compared.found[compared.found["value"].notna()]
        frame = found.drop(columns=["target", "value", "se"]).assign(
            measure=target.keys.measure, value=found["value"], se=found["se"]
        )
        table = ResultTable.from_tidy(target.keys.table, frame)
        chart = chart_of(table, {}, display.get("at", {}), plain=True) if len(found) else None
        yield card(table, chart, words, observed=found["target"]) | {
            "target": json.loads(pd.Series(compared.summary).to_json(double_precision=15)),
            "title": words.member("targets", target.name),
        }


def _modules(dictionary: Mapping[str, Any], words: Words) -> Iterator[dict[str, Any]]:
    """Each module's documentation, events and parameters."""
    for name, doc in dictionary["modules"].items():
        prefix = f"{name}."
        yield {
            "name": name,
            "title": words.of("modules", name),
            "doc": doc.replace("`", ""),
            "events": [
                {"name": event, "title": words.member("events", event), "doc": text}
                for event, text in dictionary["events"].items()
                if event.startswith(prefix)
            ],
            "parameters": [e for e in dictionary["parameters"] if e["name"].startswith(prefix)],
        }
