// The side panel: a life's story, and why one of its events happened when it did.

const MOST_CHANGES = 10;
const UNREMARKABLE = new Set(["born", "in_past", "dominant", "alive", "case"]);
const whenText = (person, time) => t("when", { age: ageText(time - person.born), year: yearPhrase(time) });
const hazardText = (hazard) => (hazard > 0 && hazard < 1e-5 ? number(hazard, { notation: "scientific", maximumSignificantDigits: 1 }) : digits(hazard, hazard < 0.001 ? 2 : 3));
const riskText = (risk) => `×\u200a${risk < 0.01 ? hazardText(Number(risk.toPrecision(1))) : digits(risk, 3)}`;
const product = (factors) => factors.reduce((all, [, each]) => all * each, 1);

function story(person, sideName, select) {
  const line = (event) => el("li", {}, el("button", { "data-event": event.index, onclick: () => select(event) },
    el("b", {}, ageText(event.time - person.born)), el("span", { class: "muted" }, yearText(event.time)), el("span", {}, eventText(event, person))));
  return [el("h2", {}, present([t("story"), sideName]).join(" · ")), el("p", { class: "muted" }, t("storyHint")), el("ol", { class: "story" }, person.marks(ALL_EVENTS).map(line))];
}

function fieldTitle(person, field, viewpoint) {
  const band = person.side.bands.get(field.split(".")[0]);
  return say(band.title) + whose(person, viewpoint);
}

// The states that a clock read, as they were just before the event.
function circumstances(pending, event) {
  const items = new Map();
  for (const [person, field] of pending.reads) {
    const band = person.side.bands.get(field.split(".")[0]);
    if (!band || UNREMARKABLE.has(field) || (field.includes(".") && band.kind !== "spell")) continue;
    const held = person.held(field, event.time, event);
    const value = band.kind === "spell" && held != null ? event.time - held : held;
    if (Number.isFinite(value)) items.set(fieldTitle(person, field, event.person), valueText(band, value));
  }
  return items.size > 0 && el("p", { class: "reads" }, el("b", {}, t("dependsOn")), " ",
    [...items].map(([title, value]) => t("pair", { title, value })).join(" · "));
}

// A hazard as a baseline, then relative risks: its own function's, then other modules'.
function factorsOf({ baseline, risks: [own, ...others], terms, clock }) {
  const added = clock.risks.map((title, n) => [title, others[n]]);
  if (terms.length) return [[data.text.reference, (baseline ?? 1) * own / product(terms)], ...terms, ...added];
  return baseline == null ? [[data.text.ownHazard, own], ...added] : [[data.text.baseline, baseline], [data.text.ownRisk, own], ...added];
}

function hazardRow(pending, total, event) {
  const { hazard, clock } = pending, [base, ...risks] = factorsOf(pending);
  const share = total === Infinity ? Number(hazard === Infinity) : hazard / total;
  const terms = [[say(base[0]), hazardText(base[1])], ...risks.map(([title, risk]) => [say(title), riskText(risk)])];
  return el("details", { class: `hazard${pending.fired ? " fired" : ""}`, open: pending.fired, "data-name": pending.event.name },
    el("summary", {},
      el("span", {}, say(pending.event.title), clock.source && el("span", { class: "muted" }, ` · ${say(clock.source)}`)),
      el("span", { class: "rate" }, hazardText(hazard)),
      el("span", { class: "risk" }, risks.length ? riskText(product(risks)) : "–"),
      el("span", { class: "share" }, share < 0.005 ? `< ${percent(0.01, 0)}` : percent(share, 0)),
      el("i", { style: `width:${100 * share}%` })),
    el("dl", {}, terms.map(([title, value]) => [el("dt", {}, title), el("dd", {}, value)])), circumstances(pending, event));
}

function verdict(event, reason, total) {
  const own = reason.pending.find((each) => each.fired);
  if (own?.hazard != null) {
    if (own.hazard === Infinity) return t("whyCertain");
    const key = own.hazard === total ? "whyAlone" : "whyHazard";
    return t(key, { hazard: hazardText(own.hazard), share: number(own.hazard / total, { style: "percent", maximumSignificantDigits: 2 }) });
  }
  if (own) return t("whyScheduled");
  if (reason.trigger) return t("whyTriggered", { event: say(reason.trigger.title) });
  return t(event.name === "entry" ? "whyEntry" : "whyExit");
}

function competitors(event) {
  const reason = event.person.home.reason(event);
  if (!reason) return el("p", { class: "notice" }, t("whyStored"));
  const hazards = reason.pending.filter((each) => each.hazard > 0 || (each.hazard === 0 && each.fired)).sort((a, b) => b.hazard - a.hazard || 0);
  const total = hazards.reduce((sum, each) => sum + each.hazard, 0);
  const due = reason.pending.filter((each) => Number.isFinite(each.due) && !each.fired).sort((a, b) => a.due - b.due);
  const appointment = reason.pending.find((each) => each.fired && each.hazard == null);
  return [
    el("p", { class: "verdict" }, verdict(event, reason, total)), appointment && circumstances(appointment, event),
    hazards.length > 0 && el("div", {}, el("div", { class: "heads" }, ["competing", "hazard", "relativeRisk", "share"].map((key) => el("span", {}, t(key)))),
      hazards.map((each) => hazardRow(each, total, event))),
    due.length > 0 && el("details", { class: "due", open: due.length < 4 }, el("summary", {}, t("scheduled", { count: due.length })),
      el("dl", {}, due.map((each) => [el("dt", {}, say(each.event.title)), el("dd", {}, whenText(event.person, each.due))]))),
  ];
}

// A total is stored as a level that is brought up to date, which is no change in itself.
function netChanges(event) {
  return event.changes.flatMap(({ person, field, value, previous }) => {
    const key = field.replace(/\.since$/, ""), band = person.side.bands.get(key);
    if (!band || (key !== field && band.kind !== "total")) return [];
    if (band.kind !== "total") {
      const isNews = previous || event.time > person.start || band.kind === "link";
      return isNews ? [{ person, field, value, before: previous ? previous.value : band.blank }] : [];
    }
    if (!previous || (key !== field && event.changes.some((each) => each.person === person && each.field === key))) return [];
    const [level, rate, since] = ["", ".rate", ".since"].map((part) => person.held(key + part, event.time, event));
    const before = level + (rate ? rate * (event.time - since) : 0), after = key === field ? value : level;
    return isClose(before, after) ? [] : [{ person, field: key, value: after, before }];
  });
}

function consequences(event, keys) {
  const rank = (change) => (change.person === event.person ? 0 : 4) + (keys.includes(change.field) ? 0 : 2) + !change.person.side.bands.get(change.field).levels.length;
  const changes = netChanges(event).sort((a, b) => rank(a) - rank(b));
  const list = (some) => el("dl", { class: "changes" }, some.map(({ person, field, value, before }) => {
    const band = person.side.bands.get(field);
    return [el("dt", {}, fieldTitle(person, field, event.person)), el("dd", {}, `${valueText(band, before)} → `, el("b", {}, valueText(band, value)))];
  }));
  const rest = changes.slice(MOST_CHANGES);
  return changes.length > 0 && [el("h3", {}, t("changed")), list(changes.slice(0, MOST_CHANGES)),
    rest.length > 0 && el("details", {}, el("summary", {}, t("more", { count: rest.length })), list(rest))];
}

function whyNow(event, { keys, sideName, step, close }) {
  const button = (name, label, onclick) => el("button", { name, title: t(name), "aria-label": t(name), onclick }, label);
  const where = present([whenText(event.person, event.time), personText(event.person), sideName, event.time < event.person.entry && t("inPast")]);
  return [
    el("div", { class: "top" }, el("p", { class: "muted" }, t("whyNow")),
      button("previousEvent", "‹", () => step(-1)), button("nextEvent", "›", () => step(1)), button("close", "✕", close)),
    el("h2", {}, say(event.title)), el("p", { class: "muted" }, where.join(" · ")),
    event.doc && !language && el("p", { class: "muted" }, event.doc), competitors(event), consequences(event, keys),
  ];
}
