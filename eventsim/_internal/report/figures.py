"""Drawing a table as a Plotly figure, for `Results.plot`. The report's twin is charts.js."""

from __future__ import annotations

import html
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.colors import hex_to_rgb, sample_colorscale

from ..errors import InputError
from ..results.dimensions import MEASURE, ResultDimension
from ..results.reliability import ERRORS_IN_INTERVAL
from ..results.result_table import ResultTable
from .charts import chart_of
from .plain_text import with_error
from .translations import LANGUAGES, Words

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#332288", "#555555")
"""Colours after Okabe and Ito's palette, which colour-blind readers can tell apart."""


def figure(
    name: str,
    frame: pd.DataFrame,
    display: Mapping[str, Any],
    keys: Mapping[str, Any],
    language: str,
) -> go.Figure:
    """A Plotly figure of a tidy table. `keys` amend the table's chart under `display`."""
    if language not in LANGUAGES:
        raise InputError(f"the language is `en` or `fr`, not `{language}`.")
    if frame.empty:
        raise InputError(f"`{name}` has no rows to draw.")
    given = {key: value for key, value in keys.items() if value is not None}
    usual = display.get("charts", {}).get(name) or {}
    # A table's usual chart holds until another shape is asked for.
    usual = {} if given.keys() & {"kind", "along", "series"} else usual
    at = {**usual.get("at", {}), **given.get("at", {})}
    table = ResultTable.from_tidy(name, frame)
    return _Drawing(table, display, {**usual, **given, "at": at}, language).figure()


class _Drawing:
    """One table being drawn. Each kind of chart has a method of its name that gives its traces."""

    def __init__(
        self, table: ResultTable, display: Mapping[str, Any], keys: Mapping[str, Any], language: str
    ) -> None:
        self._table, self._words, self._language = table, Words(display), LANGUAGES.index(language)
        chart = chart_of(table, keys, display.get("at", {}))
        self._kind, view = chart.kind, chart.views[chart.kind]
        self._along = table.dimensions[view.along]
        self._series = table.dimensions.get(view.series or "")
        self._at = {n: level for n, level in chart.at.items() if n not in (view.along, view.series)}
        self._x = self._along.levels
        if self._along.bands:
            self._x = sorted(self._x, key=lambda level: self._along.bands[level])

    def _text(self, pair: list[str]) -> str:
        # Plotly reads a few tags of HTML in any text.
        return html.escape(pair[self._language], quote=False)

    def _label(self, dimension: ResultDimension, level: int) -> str:
        label = dimension.labels[level]
        if dimension.name == MEASURE:
            return self._text(self._words.of("measures", label, self._table.name))
        return self._text(self._words.level(label, dimension.name))

    def _title(self, dimension: ResultDimension) -> str:
        return self._text(self._words.of("states", dimension.name, self._table.name))

    def _slices(self) -> Iterator[tuple[str, pd.DataFrame]]:
        """Each series' label, and a frame of its values, margins of error and noisy flags."""
        table, series = self._table, self._series
        cells = pd.DataFrame(
            {"value": table.values, "error": ERRORS_IN_INTERVAL * table.errors}, self._along.codes
        ).assign(noisy=table.too_noisy.astype(float))
        for level in series.levels if series else [0]:
            rows = table.rows(self._at | ({series.name: level} if series else {}))
            yield self._label(series, level) if series else "", cells[rows].reindex(self._x)

    def figure(self) -> go.Figure:
        slices, along = list(self._slices()), self._along
        labels = [self._label(along, level) for level in self._x]
        if along.name == MEASURE and len(slices) == 1:
            return self._figures(labels, slices[0][1])
        x = [along.positions[n] for n in self._x] if self._kind in ("lines", "surface") else labels
        drawn = go.Figure(list(getattr(self, f"_{self._kind}")(x, slices)))
        table = self._table
        fixed = [
            self._label(table.dimensions[n], self._at[n]) for n in table.dimensions if n in self._at
        ]
        measure = fixed.pop() if MEASURE in self._at else ""
        title = " \N{MIDDLE DOT} ".join([self._text(self._words.of("tables", table.name)), *fixed])
        axes: list[dict[str, Any]] = [
            {"title": self._title(along), "type": "-" if x is not labels else "category"}
        ]
        axes += [{"title": measure, **self._value_ticks(slices)}]
        if self._kind == "surface" and self._series:
            drawn.update_traces(colorbar=axes.pop(), selector=0)
            axes.append({"title": self._title(self._series)})
        across, up = axes[::-1] if self._kind == "pyramid" else axes
        return drawn.update_layout(
            template="plotly_white",
            title=title,
            xaxis=across,
            yaxis=up,
            showlegend=self._series is not None and self._kind != "surface",
            barmode="group" if self._kind == "bars" else "relative",
            barnorm="percent" if self._kind == "shares" else None,
        )

    def _figures(self, labels: list[str], cells: pd.DataFrame) -> go.Figure:
        """The values as a table of text, since bars of unlike measures would share no scale."""
        errors = cells["error"] / ERRORS_IN_INTERVAL
        figures = [with_error(*each) for each in zip(cells["value"], errors, strict=True)]
        headings = {"values": [self._title(self._along), ""]}
        return go.Figure(go.Table(header=headings, cells={"values": [labels, figures]}))

    def _value_ticks(self, slices: list[tuple[str, pd.DataFrame]]) -> dict[str, Any]:
        if self._kind == "shares":
            return {"ticksuffix": "%"}
        if self._kind == "pyramid":
            widest = max(np.nan_to_num(cells["value"].max()) for _, cells in slices)
            ticks = float(f"{widest / 2.5:.1g}") * np.arange(-2, 3)
            return {"tickvals": ticks, "ticktext": [f"{abs(each):,.10g}" for each in ticks]}
        measures = self._table.measure.labels
        shown = [measures[self._at[MEASURE]]] if MEASURE in self._at else measures
        is_share = all(self._words.is_percentage(self._table.name, each) for each in shown)
        return {"tickformat": ".3~p"} if is_share else {}

    def _colours(self, count: int) -> list[str]:
        if count > len(_COLOURS):
            return list(sample_colorscale("Viridis", list(np.linspace(0, 0.9, count))))
        return [f"rgb{hex_to_rgb(each)}" for each in _COLOURS[:count]]

    def _lines(self, x: list[Any], slices: list[tuple[str, pd.DataFrame]]) -> Iterator[Any]:
        for (name, cells), colour in zip(slices, self._colours(len(slices)), strict=True):
            known = cells.assign(x=x).dropna()
            low, high = known["value"] - known["error"], known["value"] + known["error"]
            yield go.Scatter(
                x=[*known["x"], *known["x"][::-1]],
                y=[*high, *low[::-1]],
                mode="none",
                fill="toself",
                fillcolor=colour.replace("rgb", "rgba").replace(")", ", 0.2)"),
                legendgroup=name,
                showlegend=False,
                hoverinfo="skip",
            )
            hollow = {"color": "white", "line": {"color": colour, "width": 1}}
            yield go.Scatter(
                x=x,
                y=cells["value"],
                name=name,
                legendgroup=name,
                mode="lines+markers",
                line={"color": colour},
                marker={**hollow, "size": 6 * cells["noisy"].fillna(0)},
            )

    def _bars(self, x: list[Any], slices: list[tuple[str, pd.DataFrame]]) -> Iterator[Any]:
        for (name, cells), colour in zip(slices, self._colours(len(slices)), strict=True):
            marker = {"color": colour, "pattern_shape": np.where(cells["noisy"] == 1, "/", "")}
            yield go.Bar(
                x=x, y=cells["value"], error_y_array=cells["error"], name=name, marker=marker
            )

    def _shares(self, x: list[Any], slices: list[tuple[str, pd.DataFrame]]) -> Iterator[Any]:
        return (bar.update(error_y_visible=False) for bar in self._bars(x, slices))

    def _pyramid(self, x: list[Any], slices: list[tuple[str, pd.DataFrame]]) -> Iterator[Any]:
        for number, bar in enumerate(self._bars(x, slices)):
            values = np.asarray(bar.y) * (1 if number == 0 else -1)
            yield bar.update(
                x=values, y=x, error_x=bar.error_y.to_plotly_json(), orientation="h"
            ).update(error_y_visible=False)

    def _surface(self, x: list[Any], slices: list[tuple[str, pd.DataFrame]]) -> Iterator[Any]:
        assert self._series is not None
        y = [self._series.positions[level] for level in self._series.levels]
        noisy = np.array([cells["noisy"] == 1 for _, cells in slices])
        values = np.array([cells["value"] for _, cells in slices])
        yield go.Heatmap(x=x, y=y, z=np.where(noisy, np.nan, values), colorscale="Viridis")
        grey = ["#d0d0d0"] * 2
        yield go.Heatmap(
            x=x, y=y, z=np.where(noisy, values, np.nan), colorscale=grey, showscale=False
        )
