// The lives in the page: unpacking them, and asking what happened when. Nothing here draws.

const ALL_EVENTS = "all-events";

// A band is a state, an element of an array, one event, or all events.
for (const side of data.sides) {
  side.bands = new Map([[ALL_EVENTS, { key: ALL_EVENTS, kind: "events", title: data.text.allEvents }]]);
  for (const each of side.variables) {
    const titles = each.elements?.map((title, n) => [`${each.name}[${n}]`, title]) ?? [[each.name, each.title]];
    for (const [key, title] of titles) side.bands.set(key, { ...each, key, title });
  }
  for (const { name, title } of side.events.filter((each) => each.name.includes("."))) {
    side.bands.set(name, { key: name, kind: "events", title });
  }
}

const BANDS = new Map(data.sides.toReversed().flatMap((side) => [...side.bands]));
const ROUTINE = new Set([...data.layout.routine, "entry"]);

class Person {
  constructor(home, number, start) {
    Object.assign(this, { home, side: home.side, number, start, events: [], fields: new Map(), known: new Map() });
  }

  finish() {
    const time = (name) => this.events.find((event) => event.name === name).time;
    Object.assign(this, { entry: time("entry"), exit: time("exit"), born: this.held("born", this.start) });
    this.died = this.events.some((event) => event.fatal);
    // People are numbered as they are created, so in another run this person may have another number.
    const identity = [this.born.toFixed(7), this.held("sex", this.start)].join();
    const twins = this.home.people.filter((other) => other.identity?.startsWith(`${identity}/`));
    this.identity = this.number ? `${identity}/${twins.length}` : "dominant";
  }

  // After everything at that time, or else just before the event `before`.
  held(field, time, before) {
    const counts = (change) => change.time < time || (change.time === time && !(before && change.during?.index >= before.index && change.time > this.start));
    return this.fields.get(field)?.findLast(counts)?.value ?? this.side.bands.get(field)?.blank ?? null;
  }

  // Stretches in which a state is `value + slope * (time - from)`.
  segments(key) {
    if (!this.known.has(key)) this.known.set(key, this.cut(this.side.bands.get(key)));
    return this.known.get(key);
  }

  cut(band) {
    if (!band || band.kind === "events") return [];
    const parts = { spell: [".began"], total: ["", ".rate", ".since"] }[band.kind] ?? [""];
    const changes = parts.flatMap((part, n) => (this.fields.get(band.key + part) ?? []).map((each) => ({ ...each, part: n })));
    const segments = [], held = [band.blank ?? null];
    const moments = Map.groupBy(changes.sort((a, b) => a.time - b.time), (change) => change.time);
    for (const [from, own] of new Map([[this.start, []], ...moments])) {
      if (from >= this.exit) break;
      for (const change of own) held[change.part] = change.value;
      let [value, slope] = [held[0], 0];
      if (band.kind === "spell" && value != null) [value, slope] = [from - value, 1];
      if (band.kind === "total" && held[1]) [value, slope] = [value + held[1] * (from - held[2]), held[1]];
      const last = segments.at(-1);
      if (last && !slope && !last.slope && last.value === value) continue;
      if (last) last.to = from;
      segments.push({ from, to: this.exit, value, slope, cause: from > this.start ? own[0]?.cause : null });
    }
    return segments;
  }

  // A state as the person's last event left it, before modules tidy up after the exit.
  lastValue(key) {
    const { kind } = this.side.bands.get(key) ?? {}, exit = this.events.find((event) => event.name === "exit");
    // Someone who reaches the greatest age dies only as they exit.
    const held = (part) => this.held(key + part, this.exit, key === "alive" ? null : exit);
    if (kind === "spell") return held(".began") == null ? null : this.exit - held(".began");
    return kind === "total" && held(".rate") ? held("") + held(".rate") * (this.exit - held(".since")) : held("");
  }

  // The routine events that first give a usual band a level, or an amount: a degree, or a pension.
  get milestones() {
    if (this.firsts) return this.firsts;
    this.firsts = new Map();
    for (const band of data.layout.bands.map((key) => this.side.bands.get(key)).filter((each) => each?.levels)) {
      const seen = new Set();
      for (const { value, cause } of this.segments(band.key)) {
        const level = band.levels.length ? value : Boolean(value) || null, isFirst = level != null && !seen.has(level);
        seen.add(level);
        if (!isFirst || cause?.person !== this || !data.layout.routine.includes(cause.name)) continue;
        this.firsts.set(cause, [...(this.firsts.get(cause) ?? []), { band, value }]);
      }
    }
    return this.firsts;
  }

  // Among all events are those of others that showed in this life, such as a partner's death,
  // or that gave this person a relative, such as a child's birth.
  marks(key) {
    if (key !== ALL_EVENTS) return this.events.filter((event) => event.name === key);
    const shows = (change) => change.person === this && change.time > this.start && data.layout.bands.includes(change.field);
    const relates = (change) => change.value === this.number && change.time > this.start && data.layout.relatives.includes(change.field) && this.side.bands.get(change.field)?.kind === "link";
    const counts = (event) => !(event.name === "exit" && event.person.died) && (event.person === this || event.changes.some((each) => shows(each) || relates(each)));
    return (this.story ??= this.home.events.filter((event) => (ROUTINE.has(event.name) ? this.milestones.has(event) : counts(event))));
  }

  // Those linked to or from this person, with what they are to them and when.
  relatives(links) {
    const found = new Map();
    const add = (other, title, spans) => {
      if (other !== this && spans.length && !found.has(other)) found.set(other, { person: other, title, spans });
    };
    const spans = (from, link, to) => from.segments(link).filter((each) => each.value === to.number);
    for (const link of links.filter((each) => this.side.bands.get(each)?.kind === "link")) {
      const band = this.side.bands.get(link);
      for (const other of this.home.people) add(other, band.title, spans(this, link, other));
      for (const other of this.home.people) add(other, band.linkedFrom, spans(other, link, this));
    }
    return [...found.values()];
  }
}

class Case {
  constructor(side, { times, starts, events, changes, why }) {
    Object.assign(this, { side, why });
    this.people = starts.map((moment, number) => new Person(this, number, times[moment]));
    this.events = events.name.map((name, index) => ({
      ...side.events[name], index, person: this.people[events.person[index]], time: times[events.moment[index]], changes: [],
    }));
    for (const event of this.events) event.person.events.push(event);
    changes.value.forEach((value, n) => {
      const person = this.people[changes.person[n]], field = side.fields[changes.field[n]];
      if (!person.fields.has(field)) person.fields.set(field, []);
      const own = person.fields.get(field);
      // What modules do at an exit is the work of the final event that led to it, such as a death.
      const during = this.events[changes.cause[n]], ending = during?.name === "exit" && during.person.events.find((each) => each.final);
      own.push({ person, field, value, time: times[changes.moment[n]], during, cause: ending || during, previous: own.at(-1) });
      own.at(-1).cause?.changes.push(own.at(-1));
    });
    for (const person of this.people) person.finish();
  }

  // The clocks of the event's person just before it. A case that was only stored has none.
  reason(event) {
    if (!this.why) return null;
    const clocks = new Map(), { fired, triggers, updates, reads } = this.why;
    for (const earlier of event.person.events.filter((each) => each.index <= event.index)) {
      for (const [clock, entry] of updates[earlier.index]) entry ? clocks.set(clock, entry) : clocks.delete(clock);
    }
    const pending = [...clocks].map(([number, [hazard, due, baseline, risks, read, terms]]) => ({
      clock: this.side.clocks[number], event: this.side.events[this.side.clocks[number].event],
      fired: number === fired[event.index], hazard, due, baseline, risks,
      terms: terms.map(([term, risk]) => [this.side.terms[term], risk]),
      reads: range(reads[read].length / 2).map((n) => [this.people[reads[read][2 * n]], this.side.fields[reads[read][2 * n + 1]]]),
    }));
    return { pending, trigger: this.side.events[triggers[event.index]] };
  }
}

const loadCase = (position) => Promise.all(data.sides.map(async (side) =>
  new Case(side, JSON.parse(new TextDecoder().decode(await unpack(side.cases[position]))))));

const valueAt = (segment, time) => (segment.slope ? segment.value + segment.slope * (time - segment.from) : segment.value);
const isClose = (a, b) => a === b || (a != null && b != null && Math.abs(a - b) <= 1e-8 * Math.max(Math.min(Math.abs(a), Math.abs(b)), 1));
const isSameTime = (a, b) => Math.abs(a - b) < 1e-9;

// When one band first differs between a person and themselves in another run. Infinity if never.
function firstDifference(first, second, key) {
  const band = first.side.bands.get(key);
  if (band?.kind === "events" || key.includes(".")) {
    const [a, b] = [first, second].map((each) => (key === ALL_EVENTS ? each.events : each.marks(key)));
    const n = range(Math.max(a.length, b.length)).find((i) => a[i]?.name !== b[i]?.name || !isSameTime(a[i].time, b[i].time));
    return n === undefined ? Infinity : Math.min(a[n]?.time ?? Infinity, b[n]?.time ?? Infinity);
  }
  if (!band || !second.side.bands.has(key)) return Infinity;
  const [a, b] = [first, second].map((each) => each.segments(key));
  const who = (person, segment) => person.home.people[segment.value]?.identity;
  const same = band.kind === "link" ? (x, y) => who(first, x) === who(second, y) : (x, y) => isClose(x.value, y.value) && isClose(x.slope, y.slope);
  for (let n = 0; n < Math.min(a.length, b.length); n++) {
    if (!isSameTime(a[n].from, b[n].from) || !same(a[n], b[n])) return Math.min(a[n].from, b[n].from);
    // A life that ends sooner differs in its events, and not in every state.
    const end = Math.min(a[n].to, b[n].to);
    if (!isSameTime(a[n].to, b[n].to) && end < Math.min(first.exit, second.exit)) return end;
  }
  return Infinity;
}

// The first difference of all, and that of each band.
function divergence(first, second) {
  const times = new Map([...BANDS.keys()].map((key) => [key, firstDifference(first, second, key)]));
  const time = least([...times.values()]);
  return { time, times, keys: [...times.keys()].filter((key) => key !== ALL_EVENTS && isSameTime(times.get(key), time)) };
}

// The first moment from `since` at which a step of the filter holds. Infinity if there is none.
function firstMoment(person, step, since) {
  const from = Math.max(since, person.entry, person.born + (step.from ?? -Infinity));
  const to = person.born + (step.to ?? Infinity);
  if (BANDS.get(step.key).kind === "events") {
    return person.marks(step.key).find((event) => event.time >= from && event.time < to)?.time ?? Infinity;
  }
  const isLink = BANDS.get(step.key).kind === "link";
  const holds = (value) => value != null && { "=": value === step.value, "≠": value !== step.value, "<": value < step.value, ">": value > step.value }[step.sign];
  for (const segment of person.segments(step.key)) {
    const start = Math.max(segment.from, from), end = Math.min(segment.to, to);
    if (start >= end) continue;
    if (holds(isLink ? Number(segment.value != null) : valueAt(segment, start))) return start;
    const crossing = segment.slope ? segment.from + (step.value - segment.value) / segment.slope : NaN;
    if (crossing >= start && crossing < end && (step.sign === "=" || holds(valueAt(segment, (crossing + end) / 2)))) return crossing;
  }
  // No stretch has the states that a final event sets, such as not being alive.
  const passesWith = (value) => holds(isLink ? Number(value != null) : value);
  const runs = ["spell", "total"].includes(BANDS.get(step.key).kind), before = person.segments(step.key).at(-1)?.value;
  const isNews = since === person.exit || (!runs && !passesWith(before));
  return isNews && from <= person.exit && person.exit < to && passesWith(person.lastValue(step.key)) ? person.exit : Infinity;
}

function passes(person, steps) {
  const wanted = steps.filter((step) => !step.never).reduce((since, step) => firstMoment(person, step, since), -Infinity);
  return wanted < Infinity && steps.every((step) => !step.never || firstMoment(person, step, -Infinity) === Infinity);
}
