"""The report's one file: the page, its style, its scripts and its data."""

from __future__ import annotations

import base64
import hashlib
import html
import json
import os
from datetime import date
from importlib.resources import files
from string import Template
from typing import TYPE_CHECKING, Any

from mincut_connector.report.columns import connectivity_meaning
from mincut_connector.report.content import report_content
from mincut_connector.report.plan import PlanLike, drawn_plan
from mincut_connector.report.wording import Units, unit_named
from mincut_oracle.runtime.atomic import replacing

if TYPE_CHECKING:
    from mincut_oracle import Analysis
    from mincut_oracle.planning.amounts import WeightsLike

_STYLES = ("css/page.css", "css/explorer.css", "css/print.css")
_SCRIPTS = (
    "d3/d3.min.js",
    *("text.js", "network.js", "keyboard.js", "summary.js", "table.js", "pairs_and_plan.js"),
    *("map/geometry.js", "map/coasts.js", "map/names.js", "map/styles.js", "map/painter.js", "map/map.js"),
    *("answers/lists.js", "answers/answers.js", "answers/failures.js"),
    *("search.js", "panel.js", "address.js", "explorer.js", "main.js"),
)
_DEFAULT_TITLE = "Network resilience"


class Report:
    """A report as one page of HTML. A notebook shows it inline.

    Parameters
    ----------
    analysis : the network and its sources. With demands, the report leads with unserved demand.
    title : the heading.
    weights : what each node counts for, as in ``planning.rank``. A column's name is also its unit.
    credit : where the data comes from, for the footer.
    unit : the unit of capacities and demands, such as "MW".
    demand_unit : that of demands, if it is written otherwise.
    plan : new links to draw: what ``planning.reinforce`` returns, or rows of ``(a, b, cost)``.

    Attributes
    ----------
    html : the whole page.
    why_no_map : why the page has no map, or None if it has one.

    Raises
    ------
    InputError
        If the weights or the plan do not fit the network.
    """

    def __init__(
        self,
        analysis: Analysis,
        *,
        title: str = _DEFAULT_TITLE,
        weights: WeightsLike = None,
        credit: str | None = None,
        unit: str | None = None,
        demand_unit: str | None = None,
        plan: PlanLike | None = None,
    ) -> None:
        counts_paths = connectivity_meaning(analysis).endswith("disjoint")
        units = Units(
            "paths" if counts_paths else unit_named(unit, "capacity"),
            unit_named(demand_unit or unit, "demand"),
            None if weights is None else unit_named(weights if isinstance(weights, str) else None, "weight"),
        )
        drawn = None if plan is None else drawn_plan(analysis.network, plan)
        content, story = report_content(analysis, weights, units, drawn)
        self.html = _page(title, credit, story, content)
        self.why_no_map: str | None = content["noMap"]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page to ``path``, whole or not at all."""
        with replacing(path) as file:
            file.write(self.html.encode("utf-8"))

    def _repr_html_(self) -> str:
        """Return the page in a frame, which keeps its scripts and styles apart from a notebook's."""
        return (
            f'<iframe title="Report" sandbox="allow-scripts" srcdoc="{html.escape(self.html)}" '
            'style="width: 100%; height: 900px; border: 0"></iframe>'
        )


def write_report(
    analysis: Analysis,
    path: str | os.PathLike[str],
    *,
    title: str = _DEFAULT_TITLE,
    weights: WeightsLike = None,
    credit: str | None = None,
    unit: str | None = None,
    demand_unit: str | None = None,
    plan: PlanLike | None = None,
) -> str | None:
    """Write the ``Report`` of an ``analysis`` to ``path``, and return why it has no map, or None.

    ``title``, ``weights``, ``credit``, ``unit``, ``demand_unit`` and ``plan`` are as for ``Report``.
    """
    report = Report(
        analysis, title=title, weights=weights, credit=credit, unit=unit, demand_unit=demand_unit, plan=plan
    )
    report.save(path)
    return report.why_no_map


def _page(title: str, credit: str | None, story: str, content: dict[str, Any]) -> str:
    style = "\n".join(map(_asset, _STYLES))
    script = "\n".join([f"/* D3's licence:\n{_asset('d3/LICENSE')}*/", *map(_asset, _SCRIPTS)])
    today = date.today()
    page = Template(_asset("page.html")).substitute(
        title=html.escape(title),
        iso_date=today.isoformat(),
        date=f"{today.day} {today:%B %Y}",
        story=story,
        credit=html.escape(f"Data: {credit}" if credit else ""),
        style=style,
        style_hash=_digest(style),
        script=script,
        script_hash=_digest(script),
        # With no "<" in it, no name can end the element that holds the data.
        content=json.dumps(content, separators=(",", ":"), allow_nan=False).replace("<", r"\u003c"),
    )
    # A file's name can hold half a surrogate pair, which UTF-8 cannot encode.
    return page.encode("utf-8", "replace").decode()


def _asset(name: str) -> str:
    return files(__package__).joinpath(f"page/{name}").read_text("utf-8")


def _digest(text: str) -> str:
    """Return the hash by which a Content-Security-Policy allows an inline script or style."""
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
