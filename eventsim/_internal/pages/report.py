"""The data of report.html."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import pandas as pd

from ..calibration.validation import Comparison
from ..errors import InputError, warn
from ..inputs.targets import StatedTarget
from .cards import card
from .charts import chart_of
from .cubes import ERRORS_IN_INTERVAL, NOISY, TOO_NOISY, Cube
from .headlines import headlines
from .page import Page, assemble
from .words import Words

Tables = Mapping[str, pd.DataFrame]


def report(
    tables: Tables,
    info: Mapping[str, Any],
    dictionary: Mapping[str, Any],
    targets: Iterable[StatedTarget],
) -> Page:
    display = dictionary["display"]
    words, charts = Words(display), display.get("charts", {})
    first = [name for name, keys in charts.items() if keys is not None and name in tables]
    described = {name: each["doc"] for name, each in info["tables"].items()}
    descriptions = {key: dictionary[key] for key in ("description", "model_description")}
    data = {
        "run": {key: info[key] for key in ("name", "cases", "seed", "counts", "versions", "notes")},
        "warnings": [each.replace("`", "") for each in info["warnings"]],
        **{key: dictionary[key] for key in ("extends", "differences")},
        **{key: words.of("scenarios", text, "", [text] * 2) for key, text in descriptions.items()},
        "limits": {"noisy": NOISY, "tooNoisy": TOO_NOISY, "interval": ERRORS_IN_INTERVAL},
        "headlines": headlines(tables, display),
        "tables": [
            _table(Cube(name, tables[name]), described[name], display, words)
            | {"first": name in first}
            for name in dict.fromkeys([*first, *tables])
        ],
        "targets": list(_targets(targets, tables, display, words)),
        "modules": list(_modules(dictionary, words)),
    }
    return assemble(
        "report", info["name"], data, ["charts", "cards", "sections", "report"], plotly=True
    )


def _table(cube: Cube, doc: str, display: Mapping[str, Any], words: Words) -> dict[str, Any]:
    usual, keys = display.get("at", {}), display.get("charts", {}).get(cube.name) or {}
    try:
        chart = chart_of(cube, keys, usual) if len(cube.values) else None
    except InputError as error:
        warn(f"a chart under `display` is passed over: {error}")
        chart = chart_of(cube, {}, usual)
    note = words.of("notes", cube.name, "", [" ".join(doc.replace("`", "").split())] * 2)
    return card(cube, chart, words) | {"title": words.of("tables", cube.name), "note": note}


def _targets(
    targets: Iterable[StatedTarget], tables: Tables, display: Mapping[str, Any], words: Words
) -> Iterator[dict[str, Any]]:
    for target in targets:
        try:
            compared = Comparison(target, tables)
        except InputError as error:
            warn(f"the report leaves out `{target.name}`: {error}")
            continue
        found = compared.found[compared.found["value"].notna()]
        frame = found.drop(columns=["target", "value", "se"]).assign(
            measure=target.keys.measure, value=found["value"], se=found["se"]
        )
        cube = Cube(target.keys.table, frame)
        chart = chart_of(cube, {}, display.get("at", {}), plain=True) if len(found) else None
        yield card(cube, chart, words, observed=found["target"]) | {
            "target": json.loads(pd.Series(compared.summary).to_json(double_precision=15)),
            "title": words.member("targets", target.name),
        }


def _modules(dictionary: Mapping[str, Any], words: Words) -> Iterator[dict[str, Any]]:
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
