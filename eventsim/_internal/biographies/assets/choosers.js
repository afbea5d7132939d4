// The two drawers: which bands to show, and which lives.

const byTitle = (a, b) => say(a.title).localeCompare(say(b.title));
const bandText = (band) => (band.key.includes(".") ? t("eventBand", { title: say(band.title) }) : say(band.title));

// `lists` has the keys of the person's bands and of each relative's. It is changed in place.
function bandChooser(lists, onChange) {
  const node = el("div", { class: "chooser" }), shown = el("ol", { id: "shown" }), rest = el("ul", { id: "rest" });
  const search = el("input", { type: "search", placeholder: t("findBand"), "aria-label": t("findBand"), oninput: () => lay() });
  let list = "bands", dragged;

  function change(edit, focus) {
    edit(lists[list]);
    lay();
    onChange();
    [...shown.querySelectorAll("button:enabled")].find((each) => focus?.(each))?.focus();
  }

  function move(key, to, name) {
    const isSame = (button) => button.name === name && button.parentNode.dataset.band === key;
    change((keys) => keys.splice(to, 0, ...keys.splice(keys.indexOf(key), 1)), isSame);
  }

  function item(key, index, keys) {
    const button = (name, label, disabled, onclick) => el("button", { name, disabled, onclick, title: t(name), "aria-label": `${t(name)}: ${bandText(BANDS.get(key))}` }, label);
    const dragging = { draggable: "true", ondragstart: () => (dragged = key), ondragover: (event) => event.preventDefault(), ondrop: () => dragged && move(dragged, index), ondragend: () => (dragged = null) };
    return el("li", { "data-band": key, ...dragging }, el("span", {}, bandText(BANDS.get(key))),
      button("up", "↑", index === 0, () => move(key, index - 1, "up")),
      button("down", "↓", index === keys.length - 1, () => move(key, index + 1, "down")),
      button("remove", "✕", false, () => change((own) => own.splice(index, 1))));
  }

  function lay() {
    const matches = (band) => !lists[list].includes(band.key) && folded(`${band.key} ${bandText(band)}`).includes(folded(search.value));
    const offer = (band) => el("li", {}, el("button", { "data-band": band.key, onclick: () => change((keys) => keys.push(band.key)) }, `+ ${bandText(band)} `, el("code", {}, band.key)));
    put(shown, lists[list].map(item));
    put(rest, [...BANDS.values()].filter(matches).sort(byTitle).map(offer));
  }

  const owners = [["bands", t("ownBands")], ["relative_bands", t("relativeBands")]];
  node.append(el("div", {}, menu({ name: "whose", "aria-label": t("bands") }, owners, list, (value) => lay((list = value))), shown), el("div", {}, search, rest));
  lay();
  return node;
}

// `filter` has `steps` and `differing`. It is changed in place.
function filterForm(filter, onChange) {
  const node = el("div", { class: "filter" });
  const choices = [...BANDS.values()].filter((band) => band.key !== ALL_EVENTS).sort(byTitle).map((band) => [band.key, bandText(band)]);
  const levelsOf = (band) => (band.kind === "link" ? [data.text["levels.false"], data.text["levels.true"]] : band.levels ?? []);
  const fresh = (key) => ({ key, sign: levelsOf(BANDS.get(key)).length ? "=" : ">", value: Math.max(levelsOf(BANDS.get(key)).length - 1, 0) });

  function change(target, changes, relay = true) {
    Object.assign(target, changes);
    if (relay) lay();
    onChange();
  }

  function row(step, index) {
    const band = BANDS.get(step.key), levels = levelsOf(band);
    const field = (name, label, blank) => el("input", {
      name, type: "number", step: "any", value: step[name], "aria-label": label,
      oninput: ({ target }) => change(step, { [name]: target.value === "" ? blank : Number(target.value) }, false),
    });
    const pick = (name, label, options) => menu({ name, "aria-label": label }, options, step[name], (value) => change(step, { [name]: value }, name === "never"));
    const isFirst = !filter.steps.slice(0, index).some((each) => !each.never);
    return el("div", { class: "step" },
      pick("never", t("filter"), [[false, t(isFirst ? "atSomeTime" : "andLater")], [true, t("never")]]),
      menu({ name: "key", "aria-label": t("bands") }, choices, step.key, (key) => change(step, fresh(key))),
      band.kind !== "events" && [
        pick("sign", t("comparison"), (levels.length ? ["=", "≠"] : [">", "<", "=", "≠"]).map((sign) => [sign, sign])),
        levels.length ? pick("value", t("value"), levels.map((each, n) => [n, say(each)])) : field("value", t("value"), 0),
      ],
      el("label", {}, t("fromAge"), field("from", t("fromAge"), null)), el("label", {}, t("beforeAge"), field("to", t("beforeAge"), null)),
      el("button", { name: "remove", "aria-label": t("remove"), onclick: () => change(filter, { steps: filter.steps.toSpliced(index, 1) }) }, "✕"));
  }

  function lay() {
    const add = () => change(filter, { steps: [...filter.steps, { ...fresh("sex"), never: false }] });
    const differing = el("input", { type: "checkbox", name: "differing", checked: filter.differing, onchange: ({ target }) => change(filter, { differing: target.checked }, false) });
    put(node, el("p", { class: "muted" }, t("filterHint")), filter.steps.map(row),
      el("div", { class: "step" }, el("button", { name: "add", onclick: add }, t("addCondition")), data.sides.length > 1 && el("label", {}, differing, t("onlyDiffering"))));
  }

  lay();
  return node;
}
