// What both pages share. Text from the data reaches a page only as text nodes and attributes.

const data = JSON.parse(document.getElementById("data").textContent);
const SVG = "http://www.w3.org/2000/svg";
const FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", Arial, sans-serif';
const INK = "#1b2733", MUTED = "#566573", RULE = "#dde3e8", ACCENT = "#0b5394";

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (typeof value === "function") node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...present(children));
  return node;
}

const present = (children) => children.flat(Infinity).filter((each) => each != null && each !== false && each !== "");
const el = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const shape = (tag, attributes, ...children) => fill(document.createElementNS(SVG, tag), attributes, children);
const put = (node, ...children) => node.replaceChildren(...present(children));
const range = (count) => Array.from({ length: count }, (_, index) => index);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
const most = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);

// A menu of [value, text] pairs.
function menu(attributes, options, chosen, onChoice) {
  const onchange = (event) => onChoice(options[event.target.selectedIndex][0]);
  const items = options.map(([value, text]) => el("option", { selected: value === chosen }, text));
  return el("select", { ...attributes, onchange }, items);
}

function grid(headings, rows, attributes) {
  const head = el("tr", {}, headings.map((each) => el("th", { scope: "col" }, each)));
  const body = rows.map((row) => (row instanceof Node ? row : el("tr", {}, row.map((each) => el("td", {}, each)))));
  return el("table", attributes, el("thead", {}, head), el("tbody", {}, body));
}

async function unpack(packed) {
  const text = atob(packed), bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).arrayBuffer();
}

function download(name, content, type) {
  const url = URL.createObjectURL(new Blob([content], { type }));
  el("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 10000);
}

// The address after # holds what is shown, so that it can be linked to.
const address = {
  read: () => new URLSearchParams(location.hash.slice(1)),
  write(values) {
    const given = Object.entries(values).filter(([, value]) => value != null);
    // A page in a notebook's frame has no address of its own.
    if (location.protocol !== "about:") history.replaceState(null, "", `#${new URLSearchParams(given)}`);
  },
};

const LANGUAGES = ["en", "fr"];
let language = 0;

function chooseLanguage(code) {
  language = Math.max(LANGUAGES.indexOf((code ?? navigator.language).slice(0, 2)), 0);
  document.documentElement.lang = LANGUAGES[language];
}

const say = (pair) => pair[language];
const t = (key, values = {}) => say(data.text[key]).replace(/\{(\w+)\}/g, (_, name) => values[name]);
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function languageButton(onChange) {
  const other = LANGUAGES[1 - language];
  return el("button", { id: "language", lang: other, onclick: () => onChange(other) }, t("otherLanguage"));
}

const formats = new Map();

function number(value, options = { maximumSignificantDigits: 6 }) {
  if (value == null || Number.isNaN(value)) return "–";
  const key = language + JSON.stringify(options);
  if (!formats.has(key)) formats.set(key, new Intl.NumberFormat(`${LANGUAGES[language]}-CA`, options));
  return formats.get(key).format(value === 0 ? 0 : value).replace("-", "−");
}

const places = (count) => ({ minimumFractionDigits: count, maximumFractionDigits: count });
const digits = (value, count) => number(value, { maximumSignificantDigits: count });
const percent = (value, count = 1) => number(value, { style: "percent", ...places(count) });

// Round numbers within a range, at least `gap` apart.
function ticks(low, high, gap) {
  const power = 10 ** Math.floor(Math.log10(gap));
  const step = power * [1, 2, 5, 10].find((each) => each * power >= gap);
  const first = Math.ceil(low / step - 1e-9);
  return range(Math.max(Math.floor(high / step + 1e-9) - first + 1, 0)).map((n) => (first + n) * step);
}
