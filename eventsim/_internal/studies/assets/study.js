// The page of a comparison, a fit, or runs over parameters. Python says what its sections hold.

const isFigure = (cell) => cell != null && "value" in Object(cell);
const figureOf = (cell) => ({ ...cell, value: cell.value ?? NaN, se: cell.se ?? NaN });
const shownAs = (cell) => (isFigure(cell) ? (cell.bare ? amount(figureOf(cell).value, figureOf(cell)) : withMargin(figureOf(cell))) : Array.isArray(cell) ? say(cell) : cell);

function listing({ columns, rows }) {
  const kinds = columns.map((_, n) => ({ class: rows.some((row) => isFigure(row[n])) && "figure" }));
  const body = rows.map((row) => el("tr", {}, row.map((cell, n) => el("td", kinds[n], shownAs(cell), cell?.verdict && el("span", { class: "verdict" }, say(cell.verdict)), cell?.unreliable && el("span", { class: "verdict" }, t("verdict.unreliable"))))));
  const table = grid(columns.map(say), body, { class: "listing" });
  table.querySelectorAll("th").forEach((heading, n) => fill(heading, kinds[n], []));
  return el("div", { class: "box scroll" }, table);
}

function axisOver(values, title, count, percent, points) {
  const [low, high] = [least(values), most(values)], room = 0.05 * (high - low || Math.abs(high) || 1);
  return Drawing.prototype.valueAxis.call({ percent, points }, [low - room, high + room], count, { title });
}

// Each bar runs from the central result to that at one end of a factor.
function tornado(chart, width) {
  const { central, factors, percent, points } = chart, y = range(factors.length);
  const traces = ["low", "high"].map((side, index) => ({
    type: "bar", orientation: "h", base: central, y: y.map((n) => n + 0.36 * index - 0.18), width: 0.36,
    x: factors.map((each) => each[side].value - central), name: t(`column.${side}`), marker: { color: COLOURS[index] }, meta: side,
    error_x: { array: factors.map((each) => marginOf(each[side]) || 0), color: INK, thickness: 1, width: 2 }, hoverinfo: "text",
    hovertext: factors.map((each) => [each.name, each[side].setting, withMargin({ ...figureOf(each[side]), percent })].filter(Boolean).map(plain).join("<br>")),
  }));
  const ends = factors.flatMap((each) => [each.low, each.high]).flatMap((cell) => [lowOf(cell), highOf(cell)]);
  const ticktext = factors.map((each) => wrapped(each.name.replace(/\.(?=\D)/g, ". "), width < 520 ? 18 : 44).replaceAll(". ", "."));
  const tall = most(ticktext.map((each) => each.split("<br>").length));
  return [traces, {
    height: 120 + factors.length * Math.max(15 * tall + 6, 32), barmode: "overlay", showlegend: true,
    xaxis: axisOver([central, ...ends], chart.isDifference ? differenceTitle("", points) : "", width < 520 ? 3.5 : 5, percent, points),
    yaxis: { tickvals: y, ticktext, range: [factors.length - 0.5, -0.5], showgrid: false, zeroline: false },
    shapes: [{ type: "line", x0: central, x1: central, yref: "paper", y0: 0, y1: 1, line: { color: INK, width: 1 } }],
  }];
}

// Extra cost against extra effect. Below the dashed line, the net benefit is above the base's.
function plane(chart, width) {
  const whiskers = (cell) => ({ array: [marginOf(cell) || 0], color: INK, thickness: 1, width: 2, visible: cell.low == null });
  const traces = chart.scenarios.flatMap((each, index) => {
    const color = COLOURS[index % COLOURS.length], legendgroup = `${index}`, [effect, cost] = [each.effect, each.cost].map(figureOf);
    const hovertext = [each.name, `${t("column.extra_effect")}: ${withMargin(effect)}`, `${t("column.extra_cost")}: ${withMargin(cost)}`].map(plain).join("<br>");
    return [
      { type: "scatter", mode: "markers", meta: "sets", x: each.effects, y: each.costs, marker: { color, size: 5, opacity: 0.4 }, hoverinfo: "skip", showlegend: false, legendgroup },
      { type: "scatter", mode: "markers", meta: "mean", x: [effect.value], y: [cost.value], name: plain(each.name), legendgroup, hovertext, hoverinfo: "text",
        marker: { color, size: 12, symbol: "diamond", line: { color: INK, width: 1 } }, error_x: whiskers(effect), error_y: whiskers(cost) },
    ];
  });
  const spanOf = (one, many) => chart.scenarios.flatMap((each) => [lowOf(each[one]), highOf(each[one]), ...each[many]]);
  const xaxis = axisOver(spanOf("effect", "effects"), t("column.extra_effect"), width < 520 ? 3 : 6);
  const line = (x, y, name, dash) => ({ type: "scatter", mode: "lines", x, y, name, line: { color: MUTED, width: 1.2, dash }, hoverinfo: "skip" });
  const efficient = chart.frontier.map((index) => chart.scenarios[index]);
  const lines = [line(xaxis.range, xaxis.range.map((x) => x * chart.threshold), t("threshold"), "dash")];
  if (efficient.length > 1) lines.push(line(efficient.map((each) => each.effect.value), efficient.map((each) => each.cost.value), t("frontier"), "solid"));
  const means = traces.filter((each) => each.meta === "mean"), clouds = traces.filter((each) => each.meta === "sets");
  return [[...clouds, ...means, ...lines], { height: 400 + 19 * Math.floor((150 * means.length) / width), showlegend: true, xaxis, yaxis: axisOver(spanOf("cost", "costs"), t("column.extra_cost"), 6) }];
}

// A chart with no controls, which the page draws and resizes as it does a card.
class Sketch {
  constructor(chart) {
    Object.assign(this, { chart, choice: true, plot: el("div", { class: "plot", role: "img", "aria-label": say(chart.title) }) });
    this.node = el("div", { class: "card", "data-name": chart.kind }, this.plot);
    this.node.card = this;
    whenNear.observe(this.node);
  }

  async open() {
    whenNear.unobserve(this.node);
    this.cells = true;
    await this.draw();
    this.node.dataset.drawn = "";
  }

  draw() {
    return plot(this.plot, ...{ tornado, plane }[this.chart.kind](this.chart, this.plot.clientWidth));
  }
}

function charts({ items }) {
  const content = (item) => (item.kind ? (cards.push(new Sketch(item)), cards.at(-1).node) : cardOf(item));
  const article = (item) => el("article", { class: "box" }, el("h3", {}, say(item.title)), el("p", { class: "muted" }, say(item.note)), content(item));
  return items.length > 0 && el("div", { class: "cards" }, items.map(article));
}

const PARTS = {
  note: ({ text }) => el("p", { class: "muted" }, say(text)),
  code: ({ text }) => el("pre", { class: "box" }, el("code", {}, say(text))),
  listing, charts,
  folded: ({ items }) => foldedTables(items),
};

layPage(() => ({
  kind: say(data.kind), name: say(data.title), title: say(data.title), line: say(data.line), about: data.scenarios.map(say),
  sections: {
    warnings: warnings(),
    ...Object.fromEntries(Object.entries(data.sections).map(([name, parts]) => [name, parts.map((part) => PARTS[part.type](part))])),
  },
}));
