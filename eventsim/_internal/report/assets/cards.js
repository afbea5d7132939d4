// A card: one table or target, with its chart, its controls and its figures.

async function cellsOf(table) {
  const buffer = await unpack(table.cells);
  let offset = 0;
  const next = (Type) => {
    const array = new Type(buffer, offset, table.rows);
    offset += array.byteLength;
    return array;
  };
  const values = next(Float64Array), more = table.more.map((name) => [name, next(Float64Array)]);
  return { values, more, errors: next(Float32Array), codes: table.dimensions.map(() => next(Int32Array)) };
}

const whenNear = new IntersectionObserver(
  (entries) => entries.filter((each) => each.isIntersecting).forEach((each) => each.target.card.open()),
  { rootMargin: "600px" },
);

class Card {
  constructor(table) {
    this.table = table;
    this.choice = table.choice ??= table.chart && { kind: table.chart.kind, ...table.chart.views[table.chart.kind], at: { ...table.chart.at } };
    this.controls = el("div", { class: "controls" });
    this.plot = el("div", { class: "plot", role: "img", "aria-label": say(table.title) });
    this.caption = el("p", { class: "caption" });
    this.key = el("p", { class: "muted key" });
    this.figures = el("div", { class: "scroll figures" });
    const actions = el("div", { class: "actions" },
      el("button", { name: "figures", "aria-pressed": "false", onclick: (event) => this.toggleFigures(event.target) }, t("figures")),
      el("button", { name: "save", onclick: () => this.save() }, t("saveSvg")));
    this.node = el("div", { class: "card", "data-name": table.target?.target ?? table.name },
      this.controls, this.caption, this.plot, el("div", { class: "foot" }, this.key, actions), this.figures);
    this.node.card = this;
    this.figures.hidden = true;
    if (this.choice) whenNear.observe(this.node);
    else put(this.node, el("p", { class: "muted" }, t("noValues")));
  }

  async open() {
    whenNear.unobserve(this.node);
    this.cells ??= await cellsOf(this.table);
    this.layControls();
    await this.draw();
    this.node.dataset.drawn = "";
  }

  dimension(name) {
    return this.table.dimensions.find((each) => each.name === name);
  }

  levelsOf(dimension) {
    if (dimension.role === "category") return dimension.levels;
    return dimension.levels.toSorted((a, b) => dimension.positions[a] - dimension.positions[b]);
  }

  get fixed() {
    return this.table.dimensions.filter((each) => each.name !== this.choice.along && each.name !== this.choice.series);
  }

  get slider() {
    return this.fixed.find((each) => each.role === "year" && each.levels.length > 2 && each.levels.length === each.keys.length);
  }

  slice() {
    const { choice, table } = this, { values, errors, more, codes } = this.cells;
    const along = this.dimension(choice.along), series = this.dimension(choice.series), slider = this.slider;
    const codesOf = (dimension) => codes[table.dimensions.indexOf(dimension)];
    const levels = this.levelsOf(along), column = new Map(levels.map((level, index) => [level, index]));
    const rows = new Map((series ? this.levelsOf(series) : [0]).map((level) => [
      level, { level, name: series ? say(series.labels[level]) : "", cells: levels.map(() => EMPTY) },
    ]));
    const tests = this.fixed.filter((each) => each !== slider).map((each) => [codesOf(each), choice.at[each.name]]);
    const [across, down, year] = [along, series, slider].map((each) => each && codesOf(each));
    let largest = 0, hasDifferences = false, hasLevels = false;
    const when = table.difference?.when, quantity = when && this.dimension(when[0]);
    const isDifference = (n) => Boolean(table.difference) && (!when || quantity.keys[codesOf(quantity)[n]] === when[1]);
    for (let n = 0; n < table.rows; n++) {
      if (!tests.every(([each, level]) => each[n] === level)) continue;
      const row = rows.get(down ? down[n] : 0), index = column.get(across[n]);
      if (!row || index === undefined) continue;
      largest = Math.max(largest, values[n] + data.limits.interval * (errors[n] || 0) || 0);
      if (year && year[n] !== choice.at[slider.name]) continue;
      row.cells[index] = { value: values[n], se: errors[n], percent: table.percent[codes.at(-1)[n]] };
      row.cells[index].points = row.cells[index].percent && isDifference(n);
      hasDifferences ||= isDifference(n);
      hasLevels ||= !isDifference(n);
      for (const [name, numbers] of more) row.cells[index][name] = numbers[n];
    }
    const measures = table.dimensions.at(-1);
    let measure = this.fixed.includes(measures) ? say(measures.labels[choice.at.measure]) : "";
    const points = (this.fixed.includes(measures) ? [table.percent[choice.at.measure]] : table.percent).every(Boolean);
    if (hasDifferences && !hasLevels) measure = differenceTitle(measure, points);
    const caption = hasDifferences ? t("differenceBetween", { scenarios: say(table.difference.between) }) : say(table.about ?? ["", ""]);
    return { along, series, levels, rows: [...rows.values()], measure, caption, largest };
  }

  // Bars of unlike measures would share a scale that means nothing.
  get isJustFigures() {
    return this.choice.along === "measure" && !this.table.target;
  }

  async draw() {
    const slice = this.slice(), cells = slice.rows.flatMap((row) => row.cells);
    const { kind } = this.choice, noisy = cells.some(isTooNoisy), empty = !cells.some(isKnown);
    const unreliable = cells.some((cell) => flagOf(cell) === "U");
    const mark = { lines: "keyHollow", surface: "keyGrey" }[kind] ?? "keyHatched";
    const interval = { lines: "keyBand", bars: "keyWhiskers", pyramid: "keyWhiskers" }[kind] ?? "keyHover";
    const notes = [kind === "surface" && `${slice.measure}.`, this.table.target && t("keyObserved"), this.table.interval ? say(this.table.interval) : t(interval), noisy && t(mark), unreliable && t("keyUnreliable")];
    put(this.key, empty ? t("noValues") : !this.isJustFigures && present(notes).join(" "));
    put(this.caption, slice.caption);
    this.plot.hidden = this.isJustFigures;
    this.node.querySelector(".actions").hidden = this.isJustFigures;
    if (this.isJustFigures) this.figures.hidden = false;
    else if (this.plot.clientWidth) await drawChart(this.plot, kind, slice);
    if (!this.figures.hidden) this.layFigures(slice);
  }

  layFigures({ along, levels, rows, measure, caption }) {
    const shown = (cell) => [withMargin(cell), flagOf(cell) && el("abbr", { title: t(`flag${flagOf(cell)}`) }, flagOf(cell))];
    const beside = BESIDE.filter((name) => this.table.more.includes(name));
    const headings = rows.flatMap((row) => [row.name || measure || t("value"), ...beside.map((name) => t(name))]);
    const body = levels.map((level, n) => [
      say(along.labels[level]),
      ...rows.flatMap(({ cells }) => [shown(cells[n]), ...beside.map((name) => besideText(cells[n], name))]),
    ]);
    const flagged = rows.some((row) => row.cells.some(flagOf));
    const table = grid([say(along.title), ...headings], body);
    if (caption && !this.isJustFigures) table.createCaption().append(present([caption, rows[0].name && measure]).join(" · "));
    put(this.figures, table, flagged && el("p", { class: "muted" }, t("keyFlags")));
  }

  toggleFigures(button) {
    this.figures.hidden = !this.figures.hidden;
    button.setAttribute("aria-pressed", !this.figures.hidden);
    this.draw();
  }

  async save() {
    const { data, layout } = this.plot, levels = this.fixed.map((each) => say(each.labels[this.choice.at[each.name]]));
    const subtitles = present([this.caption.textContent, levels.join(" · ")]).map((each) => wrapped(each, layout.width / 8));
    const lines = [`<b>${wrapped(say(this.table.title), layout.width / 9)}</b>`, ...subtitles].join("<br>");
    const room = 19 * lines.split("<br>").length + 12, legend = this.plot.querySelector(".legend")?.getBoundingClientRect().height ?? 0;
    const title = { text: lines, font: { size: 13 }, x: 0.01, y: 1, yanchor: "top", pad: { t: 20 } };
    const titled = { ...layout, title, margin: { ...layout.margin, t: room + legend + 8 } };
    const url = await Plotly.toImage({ data, layout: titled }, { format: "svg", width: layout.width, height: layout.height + room });
    download(`${this.node.dataset.name}.svg`, decodeURIComponent(url.slice(url.indexOf(",") + 1)), "image/svg+xml");
  }

  change(name, changes) {
    const choice = Object.assign(this.choice, changes);
    if (choice.series === choice.along) choice.series = null;
    if (choice.measures.length && !choice.measures.includes(choice.at.measure)) choice.at.measure = choice.measures[0];
    this.layControls();
    [...this.controls.querySelectorAll("select")].find((each) => each.name === name)?.focus();
    this.draw();
  }

  layControls() {
    const { choice, table } = this, { views } = table.chart;
    const control = (name, title, options, chosen, changes) => options.length > 1 &&
      el("label", {}, el("span", {}, title), menu({ name }, options, chosen, (value) => this.change(name, changes(value))));
    const named = (dimensions) => dimensions.map((each) => [each.name, say(each.title)]);
    const several = table.dimensions.filter((each) => each.levels.length > 1 || each.name === choice.along);
    const free = ["lines", "bars"].includes(choice.kind);
    const axes = several.filter((each) => choice.kind === "bars" || each.role !== "category");
    const colours = several.filter((each) => each.name !== choice.along && (each.levels.length <= 30 || each.name === choice.series));
    const levelMenu = (each) => {
      const levels = each.name === "measure" && choice.measures.length ? choice.measures : range(each.keys.length);
      const options = levels.map((level) => [level, say(each.labels[level])]);
      if (options.length === 1 && each.name !== "measure") return el("label", {}, el("span", {}, say(each.title)), el("b", {}, options[0][1]));
      return control(`at.${each.name}`, say(each.title), options, choice.at[each.name], (level) => ({ at: { ...choice.at, [each.name]: level } }));
    };
    const slider = this.slider, shaping = [
      control("kind", t("chart"), Object.keys(views).map((kind) => [kind, t(`kind.${kind}`)]), choice.kind, (kind) => ({ kind, ...views[kind] })),
      free && control("along", t("along"), named(axes), choice.along, (along) => ({ along })),
      free && control("series", t("series"), [[null, t("none")], ...named(colours)], choice.series, (series) => ({ series })),
    ];
    const levels = this.fixed.toReversed().filter((each) => each !== slider).map(levelMenu);
    put(this.controls, levels, table.dimensions.length > 1 && shaping, slider && this.laySlider(slider));
  }

  laySlider(dimension) {
    const levels = this.levelsOf(dimension), name = dimension.name;
    const label = () => say(dimension.labels[this.choice.at[name]]), output = el("output", {}, label());
    const oninput = (event) => {
      this.choice.at[name] = levels[event.target.value];
      put(output, label());
      event.target.setAttribute("aria-valuetext", label());
      this.draw();
    };
    const input = el("input", { type: "range", min: 0, max: levels.length - 1, value: levels.indexOf(this.choice.at[name]), "aria-valuetext": label(), oninput });
    return el("label", { class: "slider" }, el("span", {}, say(dimension.title)), input, output);
  }
}
