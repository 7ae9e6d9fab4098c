"""The report's one file: the page, its style, its scripts and its data."""

from __future__ import annotations

import base64
import hashlib
import html
import json
import os
from importlib.resources import files
from string import Template
from typing import TYPE_CHECKING

from mincut_connector.report.content import report_content
from mincut_oracle.runtime.atomic import replacing

if TYPE_CHECKING:
    from mincut_oracle import Analysis
    from mincut_oracle.planning.amounts import WeightsLike

_STYLES = ("page.css", "explorer.css")
_SCRIPTS = (
    "d3/d3.min.js",
    "text.js",
    "network.js",
    "summary.js",
    "table.js",
    "geometry.js",
    "coasts.js",
    "names.js",
    "styles.js",
    "painter.js",
    "map.js",
    "search.js",
    "lists.js",
    "answers.js",
    "failures.js",
    "panel.js",
    "explorer.js",
    "main.js",
)


def write_report(
    analysis: Analysis,
    path: str | os.PathLike[str],
    *,
    title: str = "Network resilience",
    weights: WeightsLike = None,
    credit: str | None = None,
) -> str | None:
    """Write the report as one HTML file, whole or not at all.

    Parameters
    ----------
    analysis
        The network and its sources.
    path
        The file to write or to replace.
    title
        The heading.
    weights
        What each node counts for, as in ``planning.rank``.
    credit
        Where the data comes from, for the footer.

    Returns
    -------
    str or None
        Why the report has no map, or None if it has one.

    Raises
    ------
    InputError
        If the weights do not fit the network.
    OSError
        If the file cannot be written.
    """
    content = report_content(analysis, weights)
    style = "\n".join(map(_asset, _STYLES))
    script = "\n".join([f"/* D3's licence:\n{_asset('d3/LICENSE')}*/", *map(_asset, _SCRIPTS)])
    page = Template(_asset("page.html")).substitute(
        title=html.escape(title),
        credit=html.escape(f"Data: {credit}" if credit else ""),
        style=style,
        style_hash=_digest(style),
        script=script,
        script_hash=_digest(script),
        # With no "<" in it, no name can end the element that holds the data.
        content=json.dumps(content, separators=(",", ":"), allow_nan=False).replace("<", r"\u003c"),
    )
    with replacing(path) as file:
        file.write(page.encode("utf-8", "replace"))
    no_map: str | None = content["noMap"]
    return no_map


def _asset(name: str) -> str:
    return files(__package__).joinpath(f"page/{name}").read_text("utf-8")


def _digest(text: str) -> str:
    """Return the hash by which a Content-Security-Policy allows an inline script or style."""
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
