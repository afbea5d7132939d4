"""Questions to a page in a browser."""

from xml.etree import ElementTree

import eventsim

MARKUP = "</script><img src=x onerror=alert(1)><b>&amp;%{x}{name}"
Marked = eventsim.Categories("Marked", [MARKUP, "<a href='x'>other</a>"], start=0)


class Named(eventsim.Person):
    marked: Marked = Marked(0)


class Markup(eventsim.Module):
    __doc__ = MARKUP
    rate = eventsim.Hazard(default=0.05, doc=MARKUP, source=MARKUP, basis="assumed")

    @eventsim.starts
    def mark(self, p: Named):
        p.marked = Marked(p.case % 2)

    @eventsim.event(fatal=True)
    def death(self, p: Named):
        """<img src=x onerror=alert(2)>"""
        return self.rate * (1.0 + p.marked)

    by_mark = eventsim.Table(
        eventsim.Age(range(0, 50, 10)),
        eventsim.By(Named.marked, name=MARKUP),
        doc=MARKUP,
        years_lived=eventsim.Exposure(),
    )
    marks = eventsim.Table(eventsim.By(Named.marked), years=eventsim.Exposure())


def run_with_markup(out):
    labels = {"tables": {"by_mark": MARKUP}, "events": {"markup.death": MARKUP}}
    labels |= {"states": {"marked": MARKUP}, "measures": {"years": MARKUP}}
    target = {"table": "marks", "measure": "years", "at": {"marked": "*"}, "value": 9}
    keys = {"description": MARKUP, "display": {"labels": {"en": labels}}}
    keys |= {"targets": {MARKUP: {**target, "source": MARKUP}}, "modules": {"add": [Markup]}}
    return eventsim.run(keys, cases=200, track=2, engine="python", out=out)


def assert_only_text(page):
    assert page.locator("#page img, #page script, #page a").count() == 0
    assert MARKUP in page.locator("header").inner_text()


def overlaps(page, selector):
    """The pairs of texts in the chosen SVGs that cover each other, and any that stick out."""
    return page.locator(selector).evaluate_all(
        """(charts) => charts.flatMap((chart) => {
            const frame = chart.getBoundingClientRect();
            const texts = [...chart.querySelectorAll("text")].filter((each) => each.textContent)
              .map((each) => [each.textContent, each.getBoundingClientRect()]);
            const cover = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0.5 &&
              Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3.5;
            return texts.flatMap(([text, box], n) => [
              ...(box.left < frame.left - 1 || box.right > frame.right + 1 ? [[text]] : []),
              ...texts.slice(0, n).filter(([, other]) => cover(box, other)).map(([o]) => [text, o]),
            ]);
        })"""
    )


def assert_fits_its_width(page):
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def open_everything(page):
    """Opens every row of a report, and draws every chart."""
    page.evaluate(
        """async () => {
            do {
              for (const row of document.querySelectorAll("details")) row.open = true;
              await new Promise(setTimeout);
            } while (document.querySelector("summary:only-child"));
            for (const card of cards.filter((each) => each.choice)) await card.open();
        }"""
    )


def saved_text(page, button):
    """The name of the SVG file that a button saves, and its words."""
    with page.expect_download() as saved:
        button.click()
    pieces = ElementTree.parse(saved.value.path()).getroot().itertext()
    return saved.value.suggested_filename, " ".join(" ".join(pieces).split())


def rows_of(page, section):
    """The text of each cell in a section's tables."""
    return page.locator(f"#{section} tbody tr").evaluate_all(
        "(rows) => rows.map((row) => [...row.cells].map((each) => each.innerText))"
    )
