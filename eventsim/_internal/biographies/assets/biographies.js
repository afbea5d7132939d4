// The browser: what is shown, and the controls that change it.

const HAS_REFORM = data.sides.length > 1, EVERY_CASE = range(data.numbers.length), SHORTEST_SPAN = 0.02;
const known = (keys) => [...new Set(keys)].filter((key) => BANDS.has(key));
const lists = {}, filter = { steps: [], differing: false }, nodes = {};
const view = { position: 0, cases: null, sides: [0], identity: "dominant", extent: null, event: null, drawer: null, matching: EVERY_CASE };
let biography, latestLoad = 0, latestSearch = 0;

const sideName = (side) => t(side ? "reform" : "base");
const everywhere = (identity) => view.sides.map((side) => view.cases[side].people.find((each) => each.identity === identity) ?? null);
const focused = () => everywhere(view.identity).find(Boolean);
const isEmpty = () => !view.matching.length;
const summary = () => livesText(everywhere(view.identity), view.sides.map(sideName));

function wholeExtent() {
  const people = everywhere(view.identity).filter(Boolean);
  const low = least(people.map((each) => each.start));
  return [low, Math.max(most(people.map((each) => each.exit)), low + SHORTEST_SPAN)];
}

function subjects() {
  const people = everywhere(view.identity), relatives = new Map();
  people.forEach((person, side) => person?.relatives(data.layout.relatives).forEach(({ person: other, title, spans }) => {
    if (!relatives.has(other.identity)) relatives.set(other.identity, { people: everywhere(other.identity), title, spans: [], keys: lists.relative_bands });
    relatives.get(other.identity).spans[side] = spans;
  }));
  const compared = (each) => ({ ...each, diverges: each.people.length > 1 && each.people.every(Boolean) ? divergence(...each.people) : null });
  return [{ people, keys: lists.bands }, ...relatives.values()].map(compared);
}

function divergenceText(diverges, person) {
  if (!diverges) return t("onlyInOne");
  if (diverges.time === Infinity) return t("noDifference");
  const rank = (key) => (key.includes(".") ? 0 : lists.bands.includes(key) ? 1 : 2);
  const names = diverges.keys.toSorted((a, b) => rank(a) - rank(b)).slice(0, 3).map((key) => say(BANDS.get(key).title));
  return `${t("firstDifference", { when: whenText(person, diverges.time) })} ${names.join(" · ") || t("events.exit")}`;
}

function remember() {
  const person = focused(), sideOf = (each) => data.sides.indexOf(each.side);
  const ifChanged = (name) => (lists[name].join() === known(data.layout[name]).join() ? null : lists[name].join());
  address.write({
    case: data.numbers[view.position], person: person.number ? `${sideOf(person)}.${person.number}` : null,
    event: view.event && `${sideOf(view.event.person)}.${view.event.index}`, view: HAS_REFORM ? view.sides.join() : null,
    years: view.extent?.map((each) => each.toFixed(4)).join(), bands: ifChanged("bands"), relative_bands: ifChanged("relative_bands"), lang: LANGUAGES[language],
  });
}

function draw() {
  nodes.main.hidden = isEmpty();
  nodes.empty.hidden = !isEmpty();
  for (const name of ["zoomOut", "zoomIn", "wholeLife", "copyLink", "saveSvg"]) nodes[name]?.toggleAttribute("disabled", isEmpty());
  if (isEmpty()) return layCases();
  if (!focused()) view.identity = "dominant";
  const person = focused(), shown = subjects(), comparing = view.sides.length > 1;
  put(nodes.who,
    el("h2", {}, `${t("case", { number: data.numbers[view.position] })} · ${personText(person)}`), el("p", {}, summary()),
    person.number > 0 && el("button", { name: "back", onclick: () => follow(person.home.people[0]) }, t("backToMain")),
    comparing && el("p", { id: "divergence" }, divergenceText(shown[0].diverges, person)));
  biography = new Biography({
    width: nodes.body.clientWidth, extent: view.extent ?? wholeExtent(), born: person.born, subjects: shown,
    selected: view.event, sideNames: view.sides.map(sideName), follow,
  });
  put(nodes.axis, biography.axis);
  put(nodes.body, fill(biography.body, { role: "group", "aria-label": summary() }, []));
  const options = { keys: lists.bands, sideName: HAS_REFORM && view.event && sideName(data.sides.indexOf(view.event.person.side)), step: stepEvent, close: () => select(null) };
  const button = nodes.panel.contains(document.activeElement) && document.activeElement.name;
  put(nodes.panel, view.event ? whyNow(view.event, options) : story(person, HAS_REFORM && sideName(data.sides.indexOf(person.side)), select));
  if (button) nodes.panel.querySelector(`[name=${button}]`)?.focus({ preventScroll: true });
  nodes.panel.classList.toggle("selected", Boolean(view.event));
  nodes.tip.hidden = true;
  nodes.body.dataset.case = data.numbers[view.position];
  layCases();
  remember();
}

function update(changes) {
  Object.assign(view, changes);
  draw();
}

const follow = (person) => {
  update({ identity: person.identity, extent: null, event: null });
  scrollTo(0, 0);
};

function select(event) {
  const hidden = event && view.extent && !biography.shows(event.time), half = hidden && (view.extent[1] - view.extent[0]) / 2;
  view.event = event;
  hidden ? zoomTo(event.time - half, event.time + half) : draw();
  nodes.panel.scrollTop = 0;
}

async function goTo(position, then = () => ({})) {
  const load = ++latestLoad;
  view.target = position;
  const cases = await loadCase(position);
  if (load === latestLoad) update({ position, cases, identity: "dominant", extent: null, event: null, ...then(cases) });
}

function neighbour(direction) {
  const from = view.target;
  return direction > 0 ? view.matching.find((each) => each > from) : view.matching.findLast((each) => each < from);
}

const stepCase = (direction) => neighbour(direction) !== undefined && goTo(neighbour(direction));

function stepEvent(direction) {
  const person = (view.event && everywhere(view.identity).find((each) => each?.home === view.event.person.home)) ?? focused();
  const index = view.event?.index ?? -direction * Infinity;
  const events = [...new Set([ALL_EVENTS, ...lists.bands].flatMap((key) => person.marks(key)))].sort((a, b) => a.index - b.index);
  select((direction > 0 ? events.find((each) => each.index > index) : events.findLast((each) => each.index < index)) ?? view.event);
}

function zoomTo(from, to) {
  const [first, last] = wholeExtent(), span = Math.max(to - from, SHORTEST_SPAN), low = clamp(from, first, last - span);
  update({ extent: span >= last - first ? null : [low, low + span] });
}

function zoom(factor, about) {
  const [low, high] = biography.extent, centre = about ?? (view.event && biography.shows(view.event.time) ? view.event.time : (low + high) / 2);
  const scale = Math.max(factor, SHORTEST_SPAN / (high - low));
  zoomTo(centre - (centre - low) * scale, centre + (high - centre) * scale);
}

function pan(direction) {
  const [low, high] = biography.extent, shift = (direction * (high - low)) / 4;
  zoomTo(low + shift, high + shift);
}

async function search() {
  const own = ++latestSearch, matching = [];
  put(nodes.count, t("searching"));
  for (const position of EVERY_CASE) {
    const people = filter.steps.length || filter.differing ? (await loadCase(position)).map((each) => each.people[0]) : null;
    if (own !== latestSearch) return;
    const wanted = !people || (passes(people[view.sides[0]], filter.steps) && (!filter.differing || divergence(...people).time < Infinity));
    if (wanted) matching.push(position);
  }
  view.matching = matching;
  if (matching.length && !matching.includes(view.position)) await goTo(matching[0]);
  else if (isEmpty() || nodes.main.hidden) draw();
  else layCases();
}

function layCases() {
  const { matching, position } = view, all = data.numbers.length;
  const options = matching.map((each) => [each, t("case", { number: data.numbers[each] })]);
  const chooser = menu({ name: "case", "aria-label": t("goToCase"), disabled: isEmpty() }, options, position, (each) => goTo(each));
  const hadFocus = document.activeElement === nodes.case;
  nodes.case.replaceWith((nodes.case = chooser));
  if (hadFocus) chooser.focus();
  nodes.previous.disabled = neighbour(-1) === undefined;
  nodes.next.disabled = neighbour(1) === undefined;
  const isFiltered = filter.steps.length || filter.differing;
  put(nodes.count, isFiltered ? t("matching", { count: matching.length, all }) : t("position", { count: position + 1, all }));
}

function tipOf({ row, time, segment, events }) {
  const { band, person } = row;
  if (events) return events.slice(0, 8).map((each) => el("p", {}, el("b", {}, eventText(each, person)), ` · ${whenText(person, each.time)}`));
  const value = segment ? t("pair", { title: say(band.title), value: valueText(band, valueAt(segment, time)) }) : personText(person);
  const ages = segment && t("ages", { from: ageText(segment.from - person.born), to: ageText(segment.to - person.born) });
  return [el("p", {}, el("b", {}, value)), el("p", {}, present([whenText(person, time), time < person.entry && t("inPast")]).join(" · ")),
    segment && el("p", { class: "muted" }, ages, segment.cause && ` · ${eventText(segment.cause, person)}`)];
}

// Hovering shows values, dragging zooms, and a click selects an event.
function listenToPointer(area) {
  let pressed = null;
  const point = (event) => {
    const box = area.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  const overlay = (from, to) => {
    biography.body.querySelector(".overlay")?.remove();
    const [x, end] = [from, to].map((each) => clamp(each, biography.left, biography.right)).sort((a, b) => a - b);
    if (from != null) biography.body.append(shape("rect", { class: "overlay", x, y: 0, width: end - x || 1, height: biography.height, fill: ACCENT, opacity: from === to ? 0.35 : 0.15, "pointer-events": "none" }));
  };
  const hover = (event) => {
    const [x, y] = point(event), found = pressed == null && biography.find(x, y), { tip } = nodes;
    overlay(pressed ?? (found ? x : null), x);
    area.style.cursor = found?.event ? "pointer" : "";
    tip.hidden = !found;
    if (!found) return;
    put(tip, tipOf(found));
    tip.style.left = `${clamp(event.clientX + 14, 4, innerWidth - tip.offsetWidth - 20)}px`;
    tip.style.top = `${event.clientY + (event.clientY > innerHeight - tip.offsetHeight - 30 ? -tip.offsetHeight - 12 : 16)}px`;
  };
  const leave = () => {
    pressed = null;
    nodes.tip.hidden = true;
    overlay(null, null);
  };
  const onpointerup = (event) => {
    const [x, y] = point(event), from = pressed;
    pressed = null;
    if (from == null) return;
    if (Math.abs(x - from) > 8) zoomTo(...[from, x].map((each) => biography.timeAt(clamp(each, biography.left, biography.right))).sort((a, b) => a - b));
    else if (biography.find(x, y)?.event) select(biography.find(x, y).event);
    else hover(event);
  };
  const onpointerdown = (event) => {
    if (event.button || event.target.closest(".follow")) return;
    pressed = point(event)[0];
    area.setPointerCapture(event.pointerId);
  };
  const onwheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(Math.exp(clamp(event.deltaY, -60, 60) / 200), biography.timeAt(point(event)[0]));
  };
  const onpointerleave = (event) => event.pointerType === "mouse" && leave();
  return fill(area, { onpointerdown, onpointermove: hover, onpointerup, onpointerleave, onpointercancel: leave, onwheel }, []);
}

function openDrawer(name) {
  view.drawer = name;
  for (const each of ["bands", "filter", "help"]) nodes[each].setAttribute("aria-expanded", each === name);
  const help = () => el("dl", { class: "help" }, ["Cases", "Events", "Zoom", "Pan", "Mouse", "Marks"].map((key) => [el("dt", {}, t(`keys${key}`)), el("dd", {}, t(`help${key}`))]));
  put(nodes.drawer, name && { bands: () => bandChooser(lists, draw), filter: () => filterForm(filter, search), help }[name]());
  nodes.drawer.hidden = !name;
}

async function copyLink({ target }) {
  const copied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  if (!copied) return prompt(t("copyLink"), location.href);
  put(target, t("copied"));
  setTimeout(() => put(target, t("copyLink")), 1500);
}

function saveSvg() {
  const number = data.numbers[view.position], person = focused();
  const runs = view.sides.map((side) => (HAS_REFORM ? t("pair", { title: sideName(side), value: data.sides[side].name }) : data.sides[side].name));
  const role = person.home.people[0].relatives(data.layout.relatives).find((each) => each.person === person)?.title;
  const title = [...runs, t("case", { number }), personText(person) + (role ? ` (${say(role)})` : ""), summary()].join(" · ");
  const shown = HAS_REFORM && (view.sides.length > 1 ? "compared" : ["base", "reform"][view.sides[0]]);
  download(`${present([`case-${number}`, person.number > 0 && `person-${person.number}`, shown]).join("-")}.svg`, biography.file(title), "image/svg+xml");
}

function lay() {
  const button = (name, label, onclick) => (nodes[name] = el("button", { name, onclick, ...(label ? { title: t(name), "aria-label": t(name) } : {}) }, label ?? t(name)));
  const drawer = (name) => button(name, null, () => openDrawer(view.drawer === name ? null : name));
  const sideButton = (name, sides) => el("button", { name, "aria-pressed": `${sides.join() === view.sides.join()}`, onclick: () => {
    Object.assign(view, { sides, event: null });
    lay();
    draw();
    if (filter.steps.length) search();
  } }, t(name));
  const switchTo = (code) => {
    chooseLanguage(code);
    lay();
    draw();
  };
  const [base, reform] = data.sides;
  const about = (side, index) => el("p", {}, present([HAS_REFORM ? t("pair", { title: sideName(index), value: side.name }) : side.name, (!index || say(side.description) !== say(base.description)) && say(side.description)]).join(" · "));
  const obstacle = base.obstacle || reform?.obstacle;
  document.title = `${base.name} · ${t("biographies")}`;
  put(document.getElementById("page"),
    el("header", {}, el("div", {}, el("div", {}, el("h1", {}, t("biographies")), data.sides.map(about)), languageButton(switchTo))),
    obstacle && el("p", { class: "notice", id: "obstacle" }, t("codeChanged"), " ", el("span", { class: "muted", lang: "en" }, `(${obstacle})`)),
    el("div", { class: "tools" },
      el("div", {}, button("previous", "‹", () => stepCase(-1)), (nodes.case = el("select")), button("next", "›", () => stepCase(1)), (nodes.count = el("span", { id: "count", class: "muted", role: "status" }))),
      HAS_REFORM && el("div", {}, sideButton("both", [0, 1]), sideButton("base", [0]), sideButton("reform", [1])),
      el("div", {}, drawer("filter"), drawer("bands")),
      el("div", {}, button("zoomOut", "−", () => zoom(2)), button("zoomIn", "+", () => zoom(0.5)), button("wholeLife", null, () => update({ extent: null }))),
      el("div", {}, location.protocol !== "about:" && button("copyLink", null, copyLink), button("saveSvg", null, saveSvg), drawer("help"))),
    (nodes.drawer = el("div", { id: "drawer" })),
    (nodes.empty = el("p", { id: "empty", hidden: true }, t("noMatch"))),
    (nodes.main = el("main", {},
      el("div", { id: "chart" }, (nodes.who = el("div", { id: "who", "aria-live": "polite" })), (nodes.axis = el("div", { id: "axis" })), (nodes.body = listenToPointer(el("div", { id: "bands" })))),
      (nodes.panel = el("aside", { id: "panel" })))),
    (nodes.tip = el("div", { id: "tip", role: "tooltip", hidden: true })));
  openDrawer(view.drawer);
}

function openAddress() {
  const given = address.read(), numbers = (name) => given.get(name)?.split(name === "person" || name === "event" ? "." : ",").map(Number) ?? [];
  chooseLanguage(given.get("lang"));
  for (const name of ["bands", "relative_bands"]) lists[name] = known(given.get(name)?.split(",") ?? data.layout[name]);
  view.sides = range(data.sides.length).filter((side) => numbers("view").includes(side));
  if (!view.sides.length) view.sides = range(data.sides.length);
  // A link may name a case that the filter leaves out.
  Object.assign(filter, { steps: [], differing: false });
  view.matching = EVERY_CASE;
  latestSearch++;
  lay();
  const position = data.numbers.indexOf(Number(given.get("case") ?? data.numbers[0]));
  if (position < 0) nodes.drawer.before(el("p", { class: "notice" }, t("noSuchCase", { number: given.get("case") })));
  goTo(Math.max(position, 0), (cases) => {
    const [person, event, years] = ["person", "event", "years"].map(numbers);
    return position < 0 ? {} : {
      identity: cases[person[0]]?.people[person[1]]?.identity ?? "dominant", event: cases[event[0]]?.events[event[1]] ?? null,
      extent: years.length === 2 && years.every(Number.isFinite) && years[1] - years[0] > SHORTEST_SPAN / 2 ? years : null,
    };
  });
}

const KEYS = {
  ArrowLeft: (event) => (event.shiftKey ? pan(-1) : stepCase(-1)), ArrowRight: (event) => (event.shiftKey ? pan(1) : stepCase(1)),
  p: () => stepEvent(-1), n: () => stepEvent(1), Escape: () => (view.event ? select(null) : openDrawer(null)),
  "+": () => zoom(0.5), "=": () => zoom(0.5), "-": () => zoom(2), 0: () => update({ extent: null }),
};

addEventListener("keydown", (event) => {
  const action = KEYS[event.key.length === 1 ? event.key.toLowerCase() : event.key];
  const isTyping = event.target.matches("input, #drawer select");
  if (!action || !view.cases || (isEmpty() && event.key !== "Escape") || isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action(event);
});
addEventListener("hashchange", openAddress);
new ResizeObserver(() => biography && !isEmpty() && biography.width !== nodes.body.clientWidth && view.cases && requestAnimationFrame(draw)).observe(document.body);
openAddress();
