// A page of sections, and the tables in them.

let cards = [];

function cardOf(table) {
  cards.push(new Card(table));
  return cards.at(-1).node;
}

// A row that builds what it holds when it is first opened.
function fold(summary, content, attributes) {
  const ontoggle = ({ target }) => target.children.length === 1 && target.append(...present([content()]));
  return el("details", { ...attributes, ontoggle }, el("summary", {}, summary));
}

function warnings() {
  return data.warnings.length > 0 && data.warnings.map((each) => el("p", { class: "notice", lang: "en" }, each));
}

function openTables(tables) {
  const article = (table) => el("article", { class: "box" }, el("h3", {}, say(table.title)), el("p", { class: "muted" }, say(table.note)), cardOf(table));
  return tables.length ? el("div", { class: "cards" }, tables.map(article)) : null;
}

function foldedTables(tables) {
  if (!tables.length) return null;
  const sorted = tables.toSorted((a, b) => say(a.title).localeCompare(say(b.title)));
  const rows = sorted.map((table) => fold(
    [el("b", {}, say(table.title)), el("span", { class: "muted" }, say(table.note))],
    () => [cardOf(table), el("p", { class: "muted" }, el("code", {}, `tables/${table.name}.csv`))],
    { class: "row", "data-table": table.name }));
  const oninput = ({ target }) => rows.forEach((row, n) => {
    row.hidden = !folded(`${sorted[n].name} ${row.firstChild.textContent}`).includes(folded(target.value));
  });
  return [el("input", { type: "search", placeholder: t("findTable"), "aria-label": t("findTable"), oninput }), el("div", { class: "box" }, rows)];
}

// `describe` gives the page's headings and sections, in the language of the moment.
function layPage(describe) {
  const lay = (code) => {
    chooseLanguage(code);
    cards.forEach((card) => Plotly.purge(card.plot));
    cards = [];
    const page = describe(), sections = Object.entries(page.sections).filter(([, content]) => content);
    const link = (name) => el("button", { onclick: () => document.getElementById(name).scrollIntoView() }, t(`section.${name}`));
    const switchTo = (other) => {
      address.write({ lang: other });
      lay(other);
    };
    document.title = `${page.name} · ${page.kind}`;
    put(document.getElementById("page"),
      el("header", {}, el("div", {}, el("div", {}, el("p", {}, page.kind), el("h1", {}, page.title), [...page.about, page.line].map((each) => el("p", {}, each)), data.fewCases && el("p", { id: "few" }, el("b", {}, t("tooFew")))), languageButton(switchTo))),
      el("nav", {}, el("div", {}, sections.map(([name]) => link(name)))),
      el("main", {}, sections.map(([name, content]) => el("section", { id: name }, el("h2", {}, t(`section.${name}`)), content))));
  };
  let width = innerWidth;
  addEventListener("resize", () => {
    if (width !== (width = innerWidth)) cards.filter((card) => card.cells).forEach((card) => card.draw());
  });
  addEventListener("beforeprint", () => cards.filter((card) => card.choice).forEach((card) => card.open()));
  lay(address.read().get("lang"));
}
