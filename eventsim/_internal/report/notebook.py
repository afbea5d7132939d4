"""A run at a glance, as a notebook shows it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

import pandas as pd

from ..results.reliability import marked
from .headlines import headlines
from .plain_text import with_error


def summary(
    tables: Mapping[str, pd.DataFrame], info: Mapping[str, Any], dictionary: Mapping[str, Any]
) -> str:
    """HTML with a run's size, its headline figures and a folded list of its tables."""
    tables = {name: marked(name, each, info) for name, each in tables.items()}
    figures = (
        (each["label"][0], each["cell"][0], _figure(each))
        for each in headlines(tables, dictionary["display"])
    )
    listed = (
        (name, ", ".join(each["dimensions"]), each["doc"]) for name, each in info["tables"].items()
    )
    return (
        f"<div class='tex2jax_ignore mathjax_ignore'><p><b>{escape(info['name'])}</b>: "
        f"{info['cases']:,} cases, seed {info['seed']}</p>{_table(figures)}"
        f"<details><summary>{len(tables)} tables</summary>{_table(listed)}</details></div>"
    )


def _figure(headline: Mapping[str, Any]) -> str:
    scale = 100 if headline["percent"] else 1
    text = with_error(
        scale * headline["value"], scale * (headline["se"] or 0), headline["unreliable"]
    )
    unit = " per cent" if headline["percent"] else ""
    return f"{text}{unit}{', too noisy to use' if headline['noisy'] else ''}"


def _table(rows: Iterable[Iterable[str]]) -> str:
    cells = ("".join(f"<td style='text-align:left'>{escape(c)}</td>" for c in row) for row in rows)
    return f"<table>{''.join(f'<tr>{each}</tr>' for each in cells)}</table>"
