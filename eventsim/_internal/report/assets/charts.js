// Drawing a slice of a table with Plotly.

// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#332288", "#555555"];
const RAMP = ["#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#e5d817"];
const DASHES = ["solid", "dash", "dot"];

// Plotly reads a few tags of HTML in any text.
const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function wrapped(text, width) {
  const lines = [""];
  for (const word of text.split(" ")) {
    if (lines.at(-1) && lines.at(-1).length + word.length >= width) lines.push(word);
    else lines.push(`${lines.pop()} ${word}`.trim());
  }
  return lines.map(plain).join("<br>");
}

function ramp(share) {
  const at = share * (RAMP.length - 1), low = Math.min(Math.floor(at), RAMP.length - 2);
  const channel = (hex, n) => parseInt(hex.slice(1 + 2 * n, 3 + 2 * n), 16);
  const mixed = range(3).map((n) => channel(RAMP[low], n) * (low + 1 - at) + channel(RAMP[low + 1], n) * (at - low));
  return `#${mixed.map((each) => Math.round(each).toString(16).padStart(2, "0")).join("")}`;
}

// "F" is too noisy to use, "U" has an unreliable interval, and "E" calls for caution.
function flagOf({ value, se, unreliable }) {
  if (Number.isNaN(value)) return "";
  if (!data.limits.tooNoisy) return unreliable ? "U" : "";
  if (!(se <= data.limits.tooNoisy * Math.abs(value))) return "F";
  if (unreliable) return "U";
  return se > data.limits.noisy * Math.abs(value) ? "E" : "";
}

const marginOf = (cell) => data.limits.interval * cell.se;
// An interval need not be even about its value.
const lowOf = (cell) => cell.low ?? cell.value - (marginOf(cell) || 0);
const highOf = (cell) => cell.high ?? cell.value + (marginOf(cell) || 0);
const BESIDE = ["observed", "base"];
const isKnown = (cell) => !Number.isNaN(cell.value);
const isTooNoisy = (cell) => flagOf(cell) === "F";

// To as many places as the error allows.
function amount(value, cell) {
  const margin = marginOf(cell), scale = cell.percent ? 100 : 1;
  const exact = !(margin > 1e-9 * Math.abs(cell.value));
  const options = exact
    ? { maximumSignificantDigits: Number.isInteger(value) ? 15 : 6 }
    : places(clamp(1 - Math.floor(Math.log10(margin * scale)), 0, 12));
  if (cell.points && value != null && !Number.isNaN(value)) return t("points", { count: number(value * scale, options) });
  return number(value, cell.percent ? { style: "percent", ...options } : options);
}

// What stands beside a difference is a level, and so is not in points.
const besideText = (cell, name) => amount(cell[name], { ...cell, points: false });

// The name of an axis or a column of differences from the base.
function differenceTitle(measure, points) {
  const title = measure ? t("pair", { title: t("column.difference"), value: measure }) : t("column.difference");
  return points ? t("inPoints", { title }) : title;
}

function withMargin(cell) {
  if (cell.high > cell.low) return t("between", { value: amount(cell.value, cell), low: amount(cell.low, cell), high: amount(cell.high, cell) });
  const margin = marginOf(cell) > 1e-9 * Math.abs(cell.value) ? ` ± ${amount(marginOf(cell), cell)}` : "";
  return amount(cell.value, cell) + margin;
}

class Drawing {
  constructor(slice, width) {
    Object.assign(this, slice, { narrow: width < 520, width, height: 320 });
    this.cells = this.rows.flatMap((row) => row.cells).filter(isKnown);
    this.percent = this.cells.length > 0 && this.cells.every((cell) => cell.percent);
    this.points = this.percent && this.cells.every((cell) => cell.points);
    this.names = this.levels.map((level) => say(this.along.labels[level]));
  }

  colour(index) {
    const ordered = this.series && this.series.role !== "category" && this.rows.length > 3;
    return ordered ? ramp((0.92 * index) / (this.rows.length - 1)) : COLOURS[index % COLOURS.length];
  }

  hover(row, more = () => "") {
    const text = row.cells.map((cell, index) => {
      if (!isKnown(cell)) return "";
      const lines = [[row.name, this.names[index]].filter(Boolean).join(" · "), withMargin(cell) + more(cell, index)];
      for (const name of BESIDE) if (cell[name] != null) lines.push(`${t(name)}: ${besideText(cell, name)}`);
      if (flagOf(cell)) lines.push(t(`flag${flagOf(cell)}`));
      return lines.map(plain).join("<br>");
    });
    return { hovertext: text, hoverinfo: "text" };
  }

  // Without the noisiest cells, whose intervals would flatten the rest.
  extent(fromZero) {
    const sound = this.cells.filter((cell) => !isTooNoisy(cell) || cell.base != null);
    const cells = sound.some((cell) => cell.value !== 0) && sound.length * 2 >= this.cells.length ? sound : this.cells;
    const ends = cells.flatMap((cell) => [lowOf(cell), highOf(cell)]);
    ends.push(...this.cells.map((cell) => cell.observed).filter(Number.isFinite));
    if (fromZero) ends.push(0, ...this.cells.map((cell) => cell.value));
    let [low, high] = ends.length ? [least(ends), most(ends)] : [0, 1];
    if (this.cells.every((cell) => cell.value >= 0 && !(cell.low < 0) && cell.base == null) && low < 0.4 * high) low = 0;
    if (high - low <= 1e-9 * Math.abs(high)) [low, high] = [Math.min(low, 0), high > 0 ? 1.1 * high : 1];
    const room = 0.04 * (high - low);
    return [low === 0 ? (fromZero ? 0 : -room / 3) : low - room, high + room];
  }

  valueAxis(extent, count, { title = this.measure, unsigned = false } = {}) {
    const values = ticks(...extent, (extent[1] - extent[0]) / count);
    const size = most(extent.map(Math.abs));
    const options = { maximumSignificantDigits: 6, style: this.percent ? "percent" : "decimal" };
    if (size >= 1e5 && !this.percent) options.notation = "compact";
    const ticktext = values.map((each) => (this.points ? digits(100 * each, 6) : number(unsigned ? Math.abs(each) : each, options)));
    return { range: extent, tickvals: values, ticktext, title: { text: wrapped(title, 42) }, zerolinecolor: "#9aa7b3" };
  }

  // Single numbers and many periods get round ticks, and other bands their own labels.
  orderedAxis(dimension, levels, room) {
    const positions = levels.map((level) => dimension.positions[level]);
    const axis = { title: { text: plain(say(dimension.title)) }, tickangle: 0, zeroline: false };
    const singles = levels.filter((level) => /^-?\d+$/.test(dimension.keys[level]));
    const span = most(positions) - least(positions) || 1;
    const isLarge = most(positions) >= 1e4;
    if (singles.length * 2 > levels.length || (dimension.role === "year" && levels.length > 5)) {
      const tickvals = ticks(least(positions), most(positions), Math.max(span * room(isLarge ? 8 : 4), 1));
      return { ...axis, tickvals, ticktext: tickvals.map((each) => (isLarge ? number(each) : String(each))) };
    }
    const gap = span * room(most(levels.map((level) => say(dimension.labels[level]).length)));
    const shown = [];
    for (const level of levels) {
      if (!shown.length || dimension.positions[level] - dimension.positions[shown.at(-1)] >= gap) shown.push(level);
    }
    const ticktext = shown.map((level) => plain(say(dimension.labels[level])));
    return { ...axis, tickvals: shown.map((level) => dimension.positions[level]), ticktext };
  }

  get across() {
    return this.orderedAxis(this.along, this.levels, (letters) => (7 * letters + 16) / (this.width - 130));
  }

  get positions() {
    return this.levels.map((level) => this.along.positions[level]);
  }

  observed(row, index, where) {
    if (!row.cells.some((cell) => cell.observed != null)) return [];
    const marker = { symbol: "diamond", size: row.cells.length > 40 ? 5 : 8, color: this.colour(index), line: { color: INK, width: 1 } };
    const values = row.cells.map((cell) => cell.observed ?? null);
    return [{ type: "scatter", mode: "markers", meta: "observed", ...where(values), marker, legendgroup: `${index}`, ...this.hover(row) }];
  }

  lines() {
    const x = this.positions;
    const traces = this.rows.flatMap((row, index) => {
      const colour = this.colour(index), legendgroup = `${index}`;
      const band = { x: [], y: [] };
      for (const run of runsOf(row.cells, (cell) => Number.isFinite(cell.value + cell.se))) {
        const back = run.toReversed();
        band.x.push(...[...run, ...back].map((n) => x[n]), null);
        band.y.push(...run.map((n) => highOf(row.cells[n])));
        band.y.push(...back.map((n) => lowOf(row.cells[n])), null);
      }
      const alone = (n) => !isKnown(row.cells[n - 1] ?? EMPTY) && !isKnown(row.cells[n + 1] ?? EMPTY);
      const marker = {
        size: row.cells.map((cell, n) => (isTooNoisy(cell) ? 6 : alone(n) ? 5 : 0)),
        color: row.cells.map((cell) => (isTooNoisy(cell) ? "#fff" : colour)),
        line: { color: colour, width: 1 }, opacity: 1,
      };
      const dash = this.series?.role === "category" ? DASHES[Math.floor(index / COLOURS.length) % 3] : "solid";
      const y = row.cells.map((cell) => (isKnown(cell) ? cell.value : null));
      return [
        { type: "scatter", meta: "interval", ...band, mode: "none", fill: "toself", fillcolor: `${colour}30`, hoverinfo: "skip", legendgroup },
        { type: "scatter", meta: "value", x, y, mode: "lines+markers", name: plain(row.name), line: { color: colour, width: 2, dash }, marker, legendgroup, ...this.hover(row) },
        ...this.observed(row, index, (values) => ({ x, y: values })),
      ];
    });
    return [traces, { xaxis: { ...this.across, showgrid: false }, yaxis: this.valueAxis(this.extent(false), 6) }];
  }

  bar(row, index, more) {
    const pattern = { shape: row.cells.map((cell) => (isTooNoisy(cell) ? "/" : "")), size: 6, solidity: 0.35 };
    const marker = { color: this.colour(index), pattern };
    return { type: "bar", meta: "value", name: plain(row.name), marker, legendgroup: `${index}`, ...this.hover(row, more) };
  }

  whiskers(row) {
    const [array, arrayminus] = [highOf, lowOf].map((end) => row.cells.map((cell) => Math.abs(end(cell) - cell.value) || 0));
    return { array, arrayminus, color: INK, thickness: 1, width: 2 };
  }

  bars() {
    const count = this.rows.length, thickness = 0.76 / count;
    const traces = this.rows.flatMap((row, index) => {
      const y = this.levels.map((_, n) => n + (index - (count - 1) / 2) * thickness);
      const x = row.cells.map((cell) => (isKnown(cell) ? cell.value : null));
      const bar = { ...this.bar(row, index), orientation: "h", x, y, width: thickness, error_x: this.whiskers(row) };
      const observed = this.observed(row, index, (values) => ({ x: values, y }));
      if (observed.length) Object.assign(observed[0].marker, { color: "#fff" });
      return [bar, ...observed];
    });
    const ticktext = this.names.map((name) => wrapped(name, this.narrow ? 20 : 36));
    const tall = most(ticktext.map((each) => each.split("<br>").length));
    this.height = 95 + 30 * (count > 1) + this.levels.length * Math.max(15 * tall + 5, 13 * count + 8);
    const yaxis = { tickvals: range(this.levels.length), ticktext, range: [this.levels.length - 0.5, -0.5], showgrid: false, zeroline: false };
    return [traces, { barmode: "overlay", xaxis: this.valueAxis(this.extent(true), this.width < 400 ? 3 : 5), yaxis }];
  }

  // Bands of different widths are drawn side by side, one bar each.
  evenAxis(room) {
    const every = Math.ceil(this.levels.length * room);
    const step = this.levels.length > 40 ? 5 * Math.ceil(every / 5) : every;
    const tickvals = range(this.levels.length).filter((n) => n % step === 0);
    const title = { text: plain(say(this.along.title)) };
    return { tickvals, ticktext: tickvals.map((n) => plain(this.names[n])), title, tickangle: 0, showgrid: false, zeroline: false };
  }

  pyramid() {
    const y = range(this.levels.length);
    const traces = this.rows.map((row, index) => {
      const x = row.cells.map((cell) => (isKnown(cell) ? (index ? -1 : 1) * cell.value : null));
      return { ...this.bar(row, index), orientation: "h", x, y, error_x: { ...this.whiskers(row), width: 0 } };
    });
    // One scale for all years, so that the slider shows growth.
    const widest = 1.04 * (this.largest || 1);
    this.height = 400;
    const xaxis = this.valueAxis([-widest, widest], this.narrow ? 5 : 9, { unsigned: true });
    return [traces, { barmode: "overlay", bargap: 0.08, xaxis, yaxis: this.evenAxis(1 / 16), legend: { traceorder: "reversed" } }];
  }

  shares() {
    const x = range(this.levels.length);
    const totals = x.map((n) => this.rows.reduce((sum, row) => sum + (row.cells[n].value || 0), 0));
    const traces = this.rows.map((row, index) => {
      const y = row.cells.map((cell, n) => (totals[n] ? cell.value / totals[n] : null));
      const bar = { ...this.bar(row, index, (cell, n) => (cell.percent ? "" : ` (${percent(y[n])})`)), x, y };
      if (this.rows.length > COLOURS.length) bar.marker.color = ramp(index / (this.rows.length - 1));
      bar.marker.line = { color: "#fff", width: x.length > 40 ? 0 : 0.5 };
      return bar;
    });
    this.percent = true;
    const room = (7 * most(this.names.map((name) => name.length)) + 16) / (this.width - 110);
    const yaxis = this.valueAxis([0, 1], 5, { title: t("share") });
    return [traces, { barmode: "stack", bargap: x.length > 40 ? 0 : 0.08, xaxis: this.evenAxis(room), yaxis }];
  }

  surface() {
    const x = this.positions, y = this.rows.map((row) => this.series.positions[row.level]);
    const sound = this.cells.filter((cell) => !isTooNoisy(cell)).map((cell) => cell.value);
    const positive = sound.filter((each) => each > 0).sort((a, b) => a - b);
    // Rates of death span several powers of ten.
    const logarithmic = least(sound) >= 0 && positive.at(-1) > 30 * positive[positive.length >> 1];
    const scaled = logarithmic ? (value) => Math.log10(Math.max(value, positive[0])) : (value) => value;
    const extent = sound.length ? [least(sound), most(sound)].map(scaled) : [0, 1];
    if (extent[0] === extent[1]) extent[1] += 1;
    const { tickvals, ticktext } = this.valueAxis(extent, 5);
    const colorbar = { tickvals, ticktext, thickness: 12, outlinewidth: 0, xpad: 4, ypad: 0 };
    if (logarithmic) {
      colorbar.tickvals = ticks(...extent, 1);
      colorbar.ticktext = colorbar.tickvals.map((power) => number(10 ** power, { notation: power > 3 ? "compact" : "standard", maximumSignificantDigits: 1, style: this.percent ? "percent" : "decimal" }));
    }
    const layer = (noisy) => ({
      type: "heatmap", x, y, hoverongaps: false, hoverinfo: "text", meta: noisy ? "noisy" : "value",
      z: this.rows.map((row) => row.cells.map((cell) => (isKnown(cell) && isTooNoisy(cell) === noisy ? scaled(cell.value) : null))),
      text: this.rows.map((row) => this.hover(row).hovertext),
    });
    const colorscale = RAMP.map((colour, n) => [n / (RAMP.length - 1), colour]);
    const traces = [
      { ...layer(false), colorscale, colorbar, zmin: extent[0], zmax: extent[1] },
      { ...layer(true), colorscale: [[0, "#cfd5da"], [1, "#cfd5da"]], showscale: false },
    ];
    const yaxis = this.orderedAxis(this.series, this.rows.map((row) => row.level), () => 1 / 11);
    this.width -= 50;
    return [traces, { xaxis: { ...this.across, showgrid: false }, yaxis: { ...yaxis, showgrid: false }, showlegend: false }];
  }
}

const EMPTY = { value: NaN, se: NaN };

// The indices of each stretch of items that pass a test.
function runsOf(items, test) {
  const runs = [[]];
  items.forEach((item, index) => (test(item) ? runs.at(-1).push(index) : runs.push([])));
  return runs.filter((run) => run.length);
}

function plot(node, traces, own) {
  const axis = (keys) => ({ automargin: true, fixedrange: true, gridcolor: "#e9edf1", ticklabelstandoff: 4, ...keys, title: { standoff: 8, font: { size: 12.5 }, ...keys.title } });
  const layout = {
    width: node.clientWidth, margin: { l: 10, r: 22, t: 8, b: 10 }, font: { family: FONT, size: 12, color: INK },
    hovermode: "closest", hoverlabel: { bgcolor: "#fff", bordercolor: MUTED, font: { family: FONT, color: INK }, align: "left" },
    dragmode: false, ...own, xaxis: axis(own.xaxis), yaxis: axis(own.yaxis),
    legend: { orientation: "h", x: 0, y: 1.01, yanchor: "bottom", traceorder: "normal", maxheight: 0.6, ...own.legend },
  };
  return Plotly.react(node, traces, layout, { displayModeBar: false, showTips: false });
}

function drawChart(node, kind, slice) {
  const width = node.clientWidth, drawing = new Drawing(slice, width);
  const [traces, own] = drawing[kind]();
  const legendLetters = slice.rows.length > 1 && kind !== "surface" ? slice.rows.length * (most(slice.rows.map((row) => row.name.length)) + 8) : 0;
  const layout = { height: drawing.height + 19 * Math.floor((6.5 * legendLetters) / width), showlegend: slice.rows.length > 1, ...own };
  // A trace's own key would copy its first cell, which may be hatched or hollow.
  const keys = traces.filter((trace) => trace.meta === "value" && trace.name).map((trace) => ({
    type: "scatter", x: [null], y: [null], name: trace.name, legendgroup: trace.legendgroup, showlegend: true, hoverinfo: "skip",
    ...(trace.line ? { mode: "lines", line: trace.line } : { mode: "markers", marker: { symbol: "square", size: 12, color: trace.marker.color } }),
  }));
  return plot(node, [...traces.map((trace) => ({ ...trace, showlegend: false })), ...keys], layout);
}
