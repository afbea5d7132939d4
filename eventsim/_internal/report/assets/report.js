// The report's sections.

const MOST_OPEN_TABLES = 8;

// To three figures or, if the error is smaller, four.
function headline(figure) {
  const cell = { ...figure, se: figure.se ?? NaN }, flag = flagOf(cell), scale = cell.percent ? 100 : 1;
  const value = cell.value * scale, margin = marginOf(cell) * scale, isExact = margin <= 1e-9 * Math.abs(value);
  const short = (each, count) => number(each, { notation: "compact", compactDisplay: "long", maximumSignificantDigits: count });
  const placesFor = (each, count) => clamp(count - 1 - Math.floor(Math.log10(Math.abs(each) || 1)), 0, 12);
  const shown = places(isExact && Number.isInteger(value) ? 0 : clamp(placesFor(margin, 1) || 0, placesFor(value, 3), placesFor(value, 4)));
  const isLarge = Math.abs(value) >= 1e6;
  const spread = isLarge ? short(margin, 2) : number(margin, places(Math.max(shown.maximumFractionDigits, placesFor(margin, 1) || 0)));
  const error = Number.isNaN(margin) ? t("noError") : isExact ? t(value ? "exact" : "noError") : `± ${cell.percent ? t("points", { count: spread }) : spread}`;
  return el("div", { class: "headline", "data-table": figure.table },
    el("b", {}, isLarge ? short(value, 3) : number(cell.value, { ...shown, style: cell.percent ? "percent" : "decimal" })),
    el("span", { class: "muted" }, error, flag && el("abbr", { title: t(`flag${flag}`) }, flag)),
    el("p", {}, say(figure.label), say(figure.cell) && el("span", { class: "muted" }, ` · ${say(figure.cell)}`)));
}

function headlines() {
  if (!data.headlines.length) return null;
  return [el("div", { class: "headlines" }, data.headlines.map(headline)), el("p", { class: "muted" }, t("errorsNote"))];
}

function differences() {
  if (!data.differences.length && !data.extends.length) return null;
  const base = data.extends.length ? t("extends", { base: data.extends.toReversed().join(" ← ") }) : t("againstDefaults");
  const rows = data.differences.map((each) => [el("code", {}, each.key), each.before || "–", el("b", {}, each.after || t("removed")), each.file || t("option")]);
  const table = el("div", { class: "box scroll" }, grid([t("setting"), t("before"), t("after"), t("givenIn")], rows));
  return [el("p", { class: "muted" }, base), rows.length > 12 ? fold(t("changeCount", { count: rows.length }), () => table) : rows.length > 0 && table];
}

function fit() {
  const points = (value) => t("points", { count: digits(100 * value, 2) });
  const error = (value, { relative }, table) => {
    if (relative) return number(value, { style: "percent", maximumSignificantDigits: 2 });
    return table.percent[0] ? points(value) : digits(value, 2);
  };
  const row = (table) => {
    const { target } = table, judged = target.within != null && target.cells > 0;
    const verdict = judged && el("span", { class: target.within === target.cells ? "met" : "missed" },
      target.within === target.cells ? "✓ " : "! ", t("within", { within: number(target.within), cells: number(target.cells) }));
    const summary = [el("b", {}, say(table.title)), el("span", { class: "muted" }, verdict, target.cells ? t("meanError", { error: error(target.mean_absolute_error, target, table) }) : t("noValues"))];
    const tolerance = target.tolerance && t("tolerance", { tolerance: error(parseFloat(target.tolerance) / (target.relative ? 100 : 1), target, table) });
    const source = target.source && t("sourceIs", { source: target.source });
    return fold(summary, () => [cardOf(table), el("p", { class: "muted" }, present([tolerance, source]).join(" "))], { class: "row", "data-target": target.target });
  };
  const group = (role) => {
    const own = data.targets.filter((each) => each.target.role === role);
    const rows = own.map(row);
    rows[0]?.setAttribute("open", "");
    const list = el("div", { class: "box" }, rows);
    return own.length > 0 && [el("h3", {}, t(`role.${role}`)), el("p", { class: "muted" }, t(`roleNote.${role}`)), list];
  };
  return data.targets.length ? [el("p", { class: "muted" }, t("fitNote")), group("held_out"), group("calibration")] : null;
}

function documentation() {
  const paragraphs = (doc) => doc.split("\n\n").map((each) => el("p", { lang: "en" }, each));
  const parameter = (each) => [
    el("code", {}, each.name.split(".").at(-1)),
    [each.doc, el("div", { class: "muted" }, present([each.shape, each.unit, each.changes]).join("; "))],
    each.basis && t(`basis.${each.basis}`), each.source,
  ];
  const content = (module) => el("div", { class: "module" }, paragraphs(module.doc).slice(1),
    module.events.length > 0 && el("div", { class: "scroll" }, grid([t("event"), t("description")], module.events.map((each) => [say(each.title), [el("code", {}, each.name), " ", each.doc]]))),
    module.parameters.length > 0 && el("div", { class: "scroll" }, grid([t("parameter"), t("description"), t("basis"), t("source")], module.parameters.map(parameter))));
  const rows = data.modules.map((module) => fold(
    [el("b", {}, say(module.title)), el("span", { class: "muted", lang: "en" }, module.doc.split("\n\n")[0])],
    () => content(module), { class: "row", "data-module": module.name }));
  return [el("p", {}, say(data.model_description)), el("p", { class: "muted" }, t("modelNote")), el("div", { class: "box" }, rows)];
}

function about() {
  const { run } = data, versions = Object.entries(run.versions).map((each) => each.join(" ")).join(", ");
  const counts = t("counts", { people: number(run.counts.people, {}), events: number(run.counts.events, {}) });
  return [el("p", {}, counts), el("p", { class: "muted" }, t("noiseNote")), run.notes.length > 0 &&
    fold(t("readerNotes"), () => el("ul", { class: "muted" }, run.notes.map((each) => el("li", {}, each)))), el("p", { class: "muted" }, versions)];
}

layPage(() => {
  const chosen = data.tables.filter((each) => each.first);
  const bySize = data.tables.toSorted((a, b) => (a.dimensions.length === 1) - (b.dimensions.length === 1));
  const first = chosen.length ? chosen : bySize.slice(0, MOST_OPEN_TABLES);
  const sections = {
    warnings: warnings(), headlines: headlines(), differences: differences(), results: openTables(first), fit: fit(),
    tables: foldedTables(data.tables.filter((each) => !first.includes(each))), model: documentation(), readings: readings(), about: about(),
  };
  const line = t("runLine", { name: data.run.name, cases: number(data.run.cases, {}), seed: data.run.seed });
  return { kind: t("report"), name: data.run.name, title: say(data.title), line, about: present([say(data.origin)]), sections };
});
