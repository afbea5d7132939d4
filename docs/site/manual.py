"""A Sphinx extension that makes a site of Markdown files that were written for a repository.

It builds the navigation from the README, shows each linked source file as a page, documents
constants and type aliases, and warns of any public name that the API reference lacks.
"""

import re
import shutil
import sys
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.highlighting import PygmentsBridge
from sphinx.pycode import ModuleAnalyzer
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective

import eventsim
import eventsim.typing

_LOG = logging.getLogger(__name__)
_ROOT = Path(__file__).resolve().parents[2]
_SECTION_OR_PAGE = re.compile(r"(?m)^\| (?:\*\*(.+?)\*\*|\[(.+?)\]\((\S+)\.md\)) \|")
_LANGUAGES = {".py": "python", ".yaml": "yaml", ".toml": "toml", ".json": "json"}
_linked_files: set[str] = set()


def _toctree(entries: list[str], *options: str) -> str:
    return "\n".join(["", "```{toctree}", *options, "", *entries, "```", ""])


def add_navigation(app: Sphinx, page: str, source: list[str]) -> None:
    """Give the site the sections and pages of the README's table, in the same order."""
    if page == app.config.root_doc:
        sections: list[tuple[str, list[str]]] = []
        for section, title, target in _SECTION_OR_PAGE.findall(source[0]):
            if section:
                sections.append((section, []))
            else:
                sections[-1][1].append(f"{title.replace('`', '')} <{target}>")
        for section, entries in sections:
            source[0] += _toctree(entries, ":hidden:", f":caption: {section}")
    elif page == "docs/api":
        source[0] += "\n## Reference by subject\n"
        source[0] += _toctree(app.config.reference_pages, ":maxdepth: 1")
    elif page.startswith("tests/"):
        source[0] = "---\norphan: true\n---\n" + source[0]


def link_to_file_pages(app: Sphinx, tree: nodes.document, page: str) -> None:
    """Point each link to a source file at a page that shows it, in place of a download."""
    for link in list(tree.findall(addnodes.download_reference)):
        _, path = app.env.relfn2path(link["reftarget"], page)
        name = Path(path).resolve().relative_to(_ROOT).as_posix()
        _linked_files.add(name)
        address = app.builder.get_relative_uri(page, f"files/{name}")
        link.replace_self(nodes.reference("", "", *link.children, refuri=address, internal=True))


def file_pages(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    """Yield a page for each source file that the manual links to."""
    for name in sorted(_linked_files):
        path = _ROOT / name
        language = _LANGUAGES.get(path.suffix, "text")
        code = PygmentsBridge().highlight_block(path.read_text("utf-8"), language)
        body = f'<h1 class="file-name">{escape(name)}</h1>{code}'
        yield f"files/{name}", {"title": escape(path.name), "body": body}, "page.html"


class Constant(SphinxDirective):
    """`.. autoconstant:: NAME` documents a public constant or type alias.

    The text is the string under the name's assignment, in whichever private module has it.
    Sphinx's `autodata` looks only in the module that exports the name.
    """

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        [name] = self.arguments
        value = getattr(sys.modules[self.env.ref_context["py:module"]], name)
        lines: list[str] = []
        for path, module in list(sys.modules.items()):
            if path.startswith("eventsim.") and vars(module).get(name) is value:
                found = ModuleAnalyzer.for_module(path).find_attr_docs()
                lines = lines or list(found.get(("", name), []))
        self.env.events.emit("autodoc-process-docstring", "data", name, value, {}, lines)
        return self.parse_text_to_nodes("\n   ".join([f".. py:data:: {name}", "", *lines]))


def keep_first_line(
    app: Sphinx, kind: str, name: str, value: object, options: object, lines: list[str]
) -> None:
    """Stop Napoleon from taking the words before a colon for an attribute's type."""
    if kind in ("attribute", "data", "property") and lines and lines[0]:
        lines[0] = f": {lines[0]}"


def hide_factories(
    app: Sphinx,
    kind: str,
    name: str,
    value: object,
    options: object,
    given: str | None,
    result: str,
) -> tuple[str | None, str]:
    """Show a dataclass's `<factory>` default as `...`, so that Sphinx can parse the signature."""
    return given and given.replace("<factory>", "..."), result


def check_reference(app: Sphinx, env: BuildEnvironment) -> None:
    """Warn of each public name that no page in docs/reference documents."""
    documented = env.domains.python_domain.objects
    for module in (eventsim, eventsim.typing):
        for name in module.__all__:
            if f"{module.__name__}.{name}" not in documented:
                _LOG.warning("Add %s.%s to a page in docs/reference.", module.__name__, name)


def add_index(app: Sphinx, error: Exception | None) -> None:
    """Copy the home page to index.html, where browsers and servers look for it."""
    if error is None:
        shutil.copyfile(app.outdir / f"{app.config.root_doc}.html", app.outdir / "index.html")


def setup(app: Sphinx) -> None:
    app.add_config_value("reference_pages", [], "env")
    app.add_directive("autoconstant", Constant)
    app.connect("source-read", add_navigation)
    app.connect("autodoc-process-docstring", keep_first_line, priority=400)  # Napoleon's is 500.
    app.connect("autodoc-process-signature", hide_factories)
    app.connect("env-check-consistency", check_reference)
    app.connect("doctree-resolved", link_to_file_pages)
    app.connect("html-collect-pages", file_pages)
    app.connect("build-finished", add_index)
