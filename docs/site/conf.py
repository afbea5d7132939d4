"""Sphinx's settings for the manual, which `make docs` builds into build/manual.

The source folder is the root of the repository, so a relative link between two Markdown files is
the same on the site as in a clone. The navigation comes from the README's table of pages.
"""

import sys
from importlib.metadata import version as installed_version
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))

project = "eventsim"
release = installed_version("eventsim-microsim")
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "manual"]

root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "CREDITS.md", "docs/**", "tests/answers/*.md"]
exclude_patterns = ["docs/examples"]
myst_heading_anchors = 4
smartquotes = False

reference_pages = [
    f"reference/{name}"
    for name in (
        *("running", "studies", "modules", "people", "parameters", "events", "draws"),
        *("tables", "choices", "errors", "typing"),
    )
]

# Docstrings are in Google's style, with `code` between single backticks.
default_role = "literal"
napoleon_numpy_docstring = False
napoleon_use_ivar = True
autodoc_default_options = {"undoc-members": True}
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
maximum_signature_line_length = 80
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = "eventsim"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_copy_source = False
html_use_index = False
html_domain_indices = False
html_show_copyright = False
# A summary is fetched from its page, which browsers forbid for a site that is opened from disk.
html_show_search_summary = False
