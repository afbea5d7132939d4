// The report's record of how each input file was understood.

const MOST_LISTED_FILES = 12;

function readings() {
  if (!data.readings.length) return null;
  const english = (text) => el("span", { lang: "en" }, text);
  const part = (key, content) => [el("h4", {}, t(`reading.${key}`)), content];
  const table = (key, headings, rows) => rows.length > 0 && part(key, el("div", { class: "scroll" },
    grid(headings.map((each) => t(`reading.${each}`)), rows.map((row) => row.map(english)))));
  const list = (key, items) => items.length > 0 && part(key, el("ul", { lang: "en" }, items.map((each) => el("li", {}, each))));
  const content = (reading) => el("div", { class: "reading" },
    reading.format && part("format", english(reading.format)),
    table("columns", ["column", "role", "unit"], reading.columns.map((each) => [each.name, each.role, each.unit])),
    reading.dimensions.length > 0 && part("dimensions", english(reading.dimensions.join(", "))),
    table("labels", ["dimension", "inFile", "readAs", "how"], reading.labels.map((each) => [each.dimension, each.in_file, each.read_as, each.how])),
    list("leftOut", reading.left_out), list("notes", reading.notes));
  const row = (reading) => fold(
    [el("b", {}, reading.file), el("span", { class: "muted" }, english(reading.read_for),
      reading.left_out.length > 0 && el("span", { class: "omits" }, t("reading.omits")))],
    () => content(reading), { class: "row" });
  const rows = el("div", { class: "box" }, data.readings.map(row)), count = data.readings.length;
  return [el("p", { class: "muted" }, t("reading.about")), count > MOST_LISTED_FILES ? fold(t("reading.count", { count }), () => rows) : rows];
}
