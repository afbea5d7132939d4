"""One self-contained HTML file: a style sheet, data as JSON, and scripts that draw the data."""

from __future__ import annotations

import base64
import hashlib
import html
import json
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from os import PathLike
from pathlib import Path
from typing import Any

from ..results.storage.publishing import publishing
from .translations import ASSETS, interface_text

CHARTS = [ASSETS / each for each in ("report.css", "charts.js", "cards.js", "sections.js")]
"""The style sheet and scripts of every page that is made of sections of charts."""
_SKELETON = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data: blob:; \
style-src 'unsafe-inline'; script-src {hashes}">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{style}</style>
</head>
<body>
<noscript>This page needs JavaScript. Cette page nécessite JavaScript.</noscript>
<div id="page"></div>
<script id="data" type="application/json">{data}</script>
{scripts}
</body>
</html>
"""


@dataclass(frozen=True, repr=False)
class Page:
    """A self-contained HTML page that works offline, such as a report or the biography browser.

    `report` and `browse` each return one. A notebook shows it in a frame, and `save` writes it as a
    file that can be sent on.
    """

    html: str
    """The whole page as text, with its data, styles and scripts."""

    def save(self, path: str | PathLike[str], *, force: bool = False) -> Path:
        """Write the page as an HTML file, which appears whole or not at all.

        Args:
            path: The file to write. Any missing folders are made.
            force: Whether to replace a file that is already there.

        Returns:
            The path of the file.

        Raises:
            InputError: The file exists and `force` is not set; the path is a folder, or one of a
                run's own data files; or its folder cannot be written in.
        """
        with publishing([Path(path)], force=force) as [draft]:
            draft.write_bytes(self.html.encode())
        return Path(path)

    def __repr__(self) -> str:
        return f"<Page of {len(self.html) / 1e6:.1f} MB>"

    def _repr_html_(self) -> str:
        return (
            '<iframe sandbox="allow-scripts allow-downloads" '
            f'style="width:100%;height:760px;border:0" srcdoc="{html.escape(self.html)}"></iframe>'
        )


def assemble(
    title: str, data: Mapping[str, Any], assets: Sequence[Path], *, plotly: bool = False
) -> Page:
    """Build a page from its JSON `data`, and the style sheets and scripts in `assets`.

    Apart from the escaped title, users' text is only ever in the JSON. The page's content security
    policy lets no other script run, and allows no request.
    """
    text = interface_text() | data.get("text", {})
    assets = [ASSETS / "common.css", ASSETS / "common.js", *assets]
    own = "\n".join(_contents(assets, ".js"))
    sources = [*([_plotly()] if plotly else []), f'"use strict";\n{own}']
    digests = (base64.b64encode(hashlib.sha256(each.encode()).digest()) for each in sources)
    return Page(
        _SKELETON.format(
            hashes=" ".join(f"'sha256-{digest.decode()}'" for digest in digests),
            title=html.escape(title.encode(errors="replace").decode()),
            style="".join(_contents(assets, ".css")),
            data=json.dumps({**data, "text": text}, allow_nan=False).replace("<", "\\u003c"),
            scripts="\n".join(f"<script>{each}</script>" for each in sources),
        )
    )


def packed(content: bytes, level: int = 6) -> str:
    """Bytes compressed as base-64 text, which `unpack` in common.js reads when they are needed."""
    return base64.b64encode(zlib.compress(content, level)).decode()


def _contents(assets: Sequence[Path], suffix: str) -> list[str]:
    return [each.read_text(encoding="utf-8") for each in assets if each.suffix == suffix]


def _plotly() -> str:
    """The source of plotly.js, found without importing `plotly`, which takes longer."""
    spec = find_spec("plotly")
    assert spec is not None and spec.origin is not None
    path = Path(spec.origin).parent / "package_data" / "plotly.min.js"
    return path.read_text(encoding="utf-8")
