// Drawing a biography as SVG. All styling is in attributes, so that a saved file stands alone.

// Paul Tol's light colours, which colour-blind readers can tell apart and dark text reads on.
const FILLS = ["#dddddd", "#77aadd", "#ee8866", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#bbcc33", "#aaaa00"];
const LINES = ["#0b5394", "#b34700"], MARK = "#aa3377", SELECTED = "#cc3311";
const HEIGHTS = { events: 18, life: 18, category: 19, flag: 19, link: 19 }, NUMBER_HEIGHT = 34;
const AXIS_HEIGHT = 38;

const ruler = document.createElement("canvas").getContext("2d");

function widthOf(text, size, weight = 400) {
  ruler.font = `${weight} ${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

function linesOf(text, width, size, weight) {
  const lines = [""];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`.trim();
    if (lines.at(-1) && widthOf(longer, size, weight) > width) lines.push(word);
    else lines[lines.length - 1] = longer;
  }
  return lines.map((line) => {
    let short = line;
    while (short.length > 1 && widthOf(short, size, weight) > width) short = `${short.slice(0, -2)}…`;
    return short;
  });
}

const ageText = (age) => number(Math.floor(age * 10 + 1e-7) / 10, places(1));
const yearText = (time) => String(Math.floor(time));
// "In 19" would not read as a year.
const yearPhrase = (time) => (time < 1000 ? t("earlyYear", { year: yearText(time) }) : yearText(time));
const personText = (person) => (person.number ? t("person", { number: person.number }) : t("mainPerson"));
const whose = (person, viewpoint) => (person === viewpoint ? "" : ` (${personText(person)})`);

// A routine event that is a milestone goes by what it began.
function eventText(event, viewpoint) {
  const firstText = ({ band, value }) => (band.levels.length ? t("pair", { title: say(band.title), value: valueText(band, value) }) : t("begins", { title: say(band.title) }));
  return viewpoint.milestones.get(event)?.map(firstText).join(" · ") ?? say(event.title) + whose(event.person, viewpoint);
}

function valueText(band, value) {
  if (value == null) return "–";
  if (band?.kind === "link") return value ? t("person", { number: value }) : t("mainPerson");
  if (band?.levels.length) return say(band.levels[value]);
  const size = Math.abs(value);
  return number(value, size < 100 ? { maximumSignificantDigits: 4 } : { maximumFractionDigits: size < 1e4 ? 2 : 0, useGrouping: size >= 1e4 });
}

const endText = (person) => (person ? t(person.died ? "diedAt" : "followedTo", { age: ageText(person.exit - person.born) }) : t("absent"));

// Of one person in each side that is shown.
function livesText(people, sideNames) {
  const person = people.find(Boolean), ends = people.map(endText);
  const sex = valueText(person.side.bands.get("sex"), person.held("sex", person.exit));
  const end = new Set(ends).size > 1 ? ends.map((value, side) => t("pair", { title: sideNames[side], value })) : [ends[0]];
  return [sex, t("bornIn", { year: yearPhrase(person.born) }), ...end].join(" · ");
}

// `subjects` are the person and their relatives. Each has a Person, or null, for every side shown.
class Biography {
  constructor({ width, extent, born, subjects, selected, sideNames, follow }) {
    Object.assign(this, { width, extent, born, selected, sideNames, follow, diverges: subjects[0].diverges });
    this.narrow = width < 620;
    this.tagWidth = sideNames.length > 1 ? 8 + most(sideNames.map((name) => widthOf(name, 10.5))) : 0;
    this.left = (this.narrow ? 46 : 205) + (this.narrow ? Math.max(this.tagWidth - 38, 0) : this.tagWidth);
    this.right = width - 16;
    this.rows = [];
    this.layer = shape("g");
    this.y = 6;
    subjects.forEach((subject, index) => this.subject(subject, index === 0));
    this.height = this.y + 4;
    this.axis = this.frame(AXIS_HEIGHT, this.scales());
    this.body = this.frame(this.height, this.gridLines(), this.layer, this.rules());
  }

  x(time) {
    const [low, high] = this.extent;
    return Math.round((this.left + (clamp(time, low, high) - low) / (high - low) * (this.right - this.left)) * 100) / 100;
  }

  timeAt(x) {
    return this.extent[0] + (x - this.left) / (this.right - this.left) * (this.extent[1] - this.extent[0]);
  }

  shows(from, to = from) {
    return to >= this.extent[0] && from <= this.extent[1];
  }

  frame(height, ...children) {
    const size = { width: this.width, height, viewBox: `0 0 ${this.width} ${height}` };
    return shape("svg", { ...size, "font-family": FONT, "font-size": 12, fill: INK }, children);
  }

  get gap() {
    const span = this.extent[1] - this.extent[0];
    return span * (span < 12 ? 64 : 46) / (this.right - this.left);
  }

  get ages() {
    return ticks(this.extent[0] - this.born, this.extent[1] - this.born, this.gap).filter((age) => age >= 0);
  }

  scales() {
    const hasRoom = (time) => !this.narrow || this.x(time) > 54;
    const scale = (title, values, origin, y, keys) => shape("g", keys,
      shape("text", { x: this.narrow ? 2 : this.left - 24, y, "text-anchor": this.narrow ? "start" : "end", "font-size": 11 }, title),
      values.filter((each) => hasRoom(origin + each)).map((each) => shape("text", { x: this.x(origin + each), y, "text-anchor": "middle", "data-tick": each },
        number(each, { maximumFractionDigits: 4, useGrouping: false }))));
    const years = ticks(...this.extent, this.gap);
    return [
      scale(t("year"), years, 0, 13, { fill: MUTED, class: "years" }),
      scale(t("age"), this.ages, this.born, 31, { "font-weight": 600, class: "ages" }),
      years.filter(hasRoom).map((each) => shape("path", { d: `M${this.x(each)} 15v3`, stroke: MUTED })),
      shape("path", { d: `M0 ${AXIS_HEIGHT - 0.5}H${this.width}`, stroke: RULE }),
    ];
  }

  gridLines() {
    return shape("path", { d: this.ages.map((age) => `M${this.x(this.born + age)} 0V${this.height}`).join("") || "M0 0", stroke: "#edf0f3" });
  }

  // Drawn only across the bands, and broken where it would strike out a bar's name.
  rules() {
    const piece = (x, row) => (row.names.some(([from, to]) => from < x && x < to)
      ? `M${x} ${row.top - 2}v5M${x} ${row.bottom + 2}v-5` : `M${x} ${row.top - 2}V${row.bottom + 2}`);
    const rule = (time, keys) => Number.isFinite(time) && this.shows(time) &&
      shape("path", { d: this.rows.map((row) => piece(this.x(time), row)).join(""), "data-time": time, ...keys });
    return [
      rule(this.diverges?.time, { class: "divergence", stroke: INK, "stroke-width": 1.5, "stroke-dasharray": "4 2" }),
      rule(this.selected?.time, { class: "selection", stroke: SELECTED, "stroke-width": 1.5 }),
    ];
  }

  write(text, x, y, width, { size = 12, weight = 400, ...keys } = {}) {
    const lines = linesOf(text, width, size, weight);
    const spans = lines.map((line, n) => shape("tspan", { x, y: y + n * (size + 2) }, line));
    return [shape("text", { "font-size": size, "font-weight": weight, ...keys }, spans), lines.length * (size + 2)];
  }

  subject({ people, title, spans, keys, diverges }, isFirst) {
    const person = people.find(Boolean), group = shape("g", { class: "subject", "data-person": person.number });
    this.layer.append(group);
    if (!isFirst) {
      this.y += 8;
      const [text, height] = this.write(`${say(title)}${whose(person)} · ${livesText(people, this.sideNames)} ›`, 8, this.y + 16, this.width - 16, { size: 12.5, weight: 600, fill: ACCENT });
      const onkeydown = (event) => event.key === "Enter" && this.follow(person);
      const bar = shape("rect", { x: 0, y: this.y, width: this.width, height: height + 9, fill: "#eef3f8" });
      group.append(shape("g", { class: "follow", role: "link", tabindex: 0, cursor: "pointer", onclick: () => this.follow(person), onkeydown },
        shape("title", {}, t("follow")), bar, text));
      this.y += height + 14;
    }
    const life = { key: "life", kind: "life", title: data.text.life, spans, role: title };
    for (const band of [life, ...keys.map((key) => BANDS.get(key))]) group.append(this.band(band, people, diverges));
  }

  band(band, people, diverges) {
    const group = shape("g", { class: "band", "data-band": band.key }), top = this.y;
    const height = HEIGHTS[band.kind] ?? NUMBER_HEIGHT, scale = HEIGHTS[band.kind] ? null : this.scaleOf(band, people);
    const differs = diverges?.times.get(band.key) < Infinity;
    const span = scale && [scale.low, scale.high].map((each) => (Math.abs(each) >= 1e4 ? number(each, { notation: "compact", maximumSignificantDigits: 3 }) : digits(each, 3)));
    const note = span ? (scale.low === scale.high ? span[0] : t("fromTo", { low: span[0], high: span[1] })) : "";
    const title = (differs ? "≠ " : "") + say(band.title), style = { weight: differs ? 700 : 400, class: "title" };
    let used;
    if (this.narrow) {
      const [text, tall] = this.write(note ? `${title} (${note})` : title, 8, top + 11, this.width - 16, style);
      group.append(text);
      this.y += used = tall + 1;
    } else {
      const room = this.left - this.tagWidth - 16;
      const [text, tall] = this.write(title, 8, top + 14, room, style);
      group.append(text, ...(note ? [this.write(note, 8, top + 13 + tall, room, { size: 11, fill: MUTED })[0]] : []));
      used = tall + (note ? 16 : 3);
    }
    const unnamed = new Map();
    people.forEach((person, side) => {
      const row = { band, person, side, top: this.y, bottom: this.y + height, scale, names: [] };
      const strip = shape("g", { class: "strip", "data-side": side });
      if (this.tagWidth) strip.append(shape("text", { x: this.left - 5, y: this.y + height / 2 + 4, "text-anchor": "end", "font-size": 10.5, fill: LINES[side] }, this.sideNames[side]));
      const own = band.kind === "life" ? band : person?.side.bands.get(band.key);
      if (person && own) {
        this.rows.push(Object.assign(row, { band: own }));
        const draw = scale ? this.steps : { life: this.life, events: this.marks }[band.kind] ?? this.bars;
        strip.append(...present([draw.call(this, row, unnamed), band.kind !== "life" && this.veil(row)]));
        strip.append(...strip.querySelectorAll("text"));
      }
      group.append(strip);
      this.y += height + 2;
    });
    group.append(...this.legend(unnamed));
    this.y = Math.max(this.y, top + used) + (this.tagWidth ? 8 : 4);
    return group;
  }

  scaleOf(band, people) {
    const shown = people.filter(Boolean).flatMap((person) => person.segments(band.key)).filter((each) => this.shows(each.from, each.to));
    const ends = (each) => [each.from, each.to].map((time) => valueAt(each, clamp(time, ...this.extent)));
    const values = shown.flatMap(ends).filter(Number.isFinite);
    const [low, high] = values.length ? [least(values), most(values)] : [0, 0];
    // Dates and the like would be flat if they were drawn from zero.
    return { low: low > 0.9 * high && low < high ? low : Math.min(low, 0), high: Math.max(high, 0) };
  }

  box(from, to, row, keys) {
    const x = this.x(from), width = Math.max(this.x(to) - x, 0.6).toFixed(2);
    return shape("rect", { x, y: row.top, width, height: row.bottom - row.top, ...keys });
  }

  // What someone lived alone, before they joined the case, is paler.
  veil(row) {
    const { start, entry } = row.person;
    return entry > start && this.shows(start, entry) && this.box(start, entry, row, { fill: "#fff", opacity: 0.45, class: "past" });
  }

  life(row) {
    const { person, band } = row, middle = (row.top + row.bottom) / 2;
    if (!this.shows(person.start, person.exit)) return [];
    const line = (from, to, keys) => this.shows(from, to) && from < to && shape("path", { d: `M${this.x(from)} ${middle}H${this.x(to)}`, stroke: "#8394a5", "stroke-width": 3, ...keys });
    const x = this.x(person.exit);
    return [
      line(person.start, person.entry, { "stroke-dasharray": "2 3" }), line(person.entry, person.exit, { class: "present" }),
      band.spans?.[row.side]?.map((each) => line(each.from, Math.min(each.to, person.exit), { stroke: ACCENT, "stroke-width": 7 })),
      this.shows(person.exit) && shape("path", { fill: INK, d: person.died ? `M${x - 2} ${middle - 7}h4v14h-4z` : `M${x - 1} ${middle - 5}l7 5l-7 5z` }),
    ];
  }

  marks(row) {
    const middle = (row.top + row.bottom) / 2;
    const mark = (event) => {
      const chosen = event === this.selected, size = chosen ? 7 : 5, x = this.x(event.time);
      return shape("path", {
        class: "mark", "data-event": event.index, "data-time": event.time, d: `M${x} ${middle - size}l${size - 1} ${size}l${1 - size} ${size}l${1 - size} ${-size}z`,
        fill: chosen ? SELECTED : event.person !== row.person ? "#8394a5" : event.fatal ? INK : MARK, stroke: "#fff", "stroke-width": 0.7,
      });
    };
    return row.person.marks(row.band.key).filter((event) => this.shows(event.time)).map(mark);
  }

  // `unnamed` gathers the levels whose bars are all too short for their names.
  bars(row, unnamed) {
    const { band } = row;
    return row.person.segments(band.key).filter((each) => each.value != null && this.shows(each.from, each.to)).map((each) => {
      const isOff = band.kind === "flag" && !each.value;
      const colour = isOff ? "#eef0f2" : FILLS[each.value < FILLS.length && band.kind !== "link" ? each.value : 1 + (each.value % (FILLS.length - 1))];
      const name = valueText(band, each.value), x = this.x(each.from), fits = widthOf(name, 11.5) + 7 <= this.x(each.to) - x;
      if (fits || !unnamed.has(name)) unnamed.set(name, fits || isOff ? null : colour);
      if (fits) row.names.push([x + 2, x + 6 + widthOf(name, 11.5)]);
      const edge = this.x(each.to) - x > 3 ? { stroke: "#fff", "stroke-width": 0.8 } : {};
      return [
        this.box(each.from, each.to, row, { class: "bar", fill: colour, ...edge, "data-value": each.value }),
        fits && shape("text", { x: x + 4, y: row.top + 13.5, "font-size": 11.5, fill: isOff ? MUTED : INK }, name),
      ];
    });
  }

  legend(unnamed) {
    const items = [];
    let x = this.left;
    for (const [name, colour] of [...unnamed].filter(([, each]) => each)) {
      const [text] = linesOf(name.replaceAll(" ", "\u00a0"), this.right - this.left - 14, 10.5), width = 24 + widthOf(text, 10.5);
      if (x > this.left && x + width > this.right) [x, this.y] = [this.left, this.y + 13];
      items.push(shape("rect", { x, y: this.y + 1, width: 9, height: 9, fill: colour }), shape("text", { x: x + 12, y: this.y + 9.5, "font-size": 10.5, fill: MUTED }, text));
      x += width;
    }
    if (items.length) this.y += 13;
    return items;
  }

  steps(row) {
    const { low, high } = row.scale, tall = row.bottom - row.top - 2;
    const y = (value) => (row.bottom - 1 - (value - low) / (high - low || 1) * tall).toFixed(2);
    const runs = [[]];
    for (const each of row.person.segments(row.band.key).filter((segment) => this.shows(segment.from, segment.to))) {
      const ends = [each.from, each.to].map((time) => clamp(time, ...this.extent));
      if (Number.isFinite(each.value)) runs.at(-1).push(...ends.map((time) => [this.x(time), y(valueAt(each, time))]));
      else runs.push([]);
    }
    const floor = y(clamp(0, low, high)), colour = LINES[this.tagWidth ? row.side : 0];
    return runs.filter((run) => run.length).map((run) => [
      shape("polygon", { points: [[run[0][0], floor], ...run, [run.at(-1)[0], floor]].join(" "), fill: colour, opacity: 0.14 }),
      shape("polyline", { class: "line", points: run.join(" "), fill: "none", stroke: colour, "stroke-width": 1.3 }),
    ]);
  }

  // What is under a point: its row, with the events or the stretch there.
  find(x, y) {
    const row = this.rows.find((each) => each.top - 1 <= y && y <= each.bottom + 1), time = this.timeAt(x);
    if (!row || x < this.left - 6 || x > this.right + 8) return null;
    if (row.band.kind === "events") {
      const distance = (event) => Math.abs(this.x(event.time) - x);
      const near = row.person.marks(row.band.key).filter((event) => this.shows(event.time) && distance(event) < 7);
      return near.length ? { row, time, events: near, event: near.toSorted((a, b) => distance(a) - distance(b))[0] } : null;
    }
    if (row.band.kind === "life") return time >= row.person.start && time <= row.person.exit ? { row, time } : null;
    const segment = row.person.segments(row.band.key).find((each) => each.from <= time && time < each.to);
    return segment ? { row, time, segment, event: segment.cause } : null;
  }

  file(title) {
    const [heading, tall] = this.write(title, 8, 20, this.width - 16, { size: 14, weight: 600 });
    const part = (svg, y) => shape("g", { transform: `translate(0 ${y})` }, [...svg.cloneNode(true).children].filter((each) => !each.matches(".overlay")));
    const top = tall + 16, height = top + AXIS_HEIGHT + this.height;
    const whole = this.frame(height, shape("rect", { width: this.width, height, fill: "#fff" }), heading, part(this.axis, top), part(this.body, top + AXIS_HEIGHT));
    return new XMLSerializer().serializeToString(whole);
  }
}
