"""The result of `solve`, `repair` and `evaluate`."""

import html
import json
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ._files import save
from ._labels import map_ids
from ._messages import in_keywords
from ._native import PlanAnswer
from ._origin import EarlierPlan, Origin
from ._results import as_float, as_frame, inline_page
from ._types import Document, FilePath, Label, Status

if TYPE_CHECKING:
    import pandas


class Plan:
    """A plan, and what is known about it. Distances are in the data's units.

    Sites and customers are a DataFrame's labels, an array's numbers from 0, or a file's IDs as
    strings. `print` shows what the command would, and a notebook shows the map too.

    Attributes:
        status: "optimal" if no plan has a smaller radius. Otherwise "feasible" if there is a plan,
            "infeasible" if there is none, or "unknown".
        radius: The worst customer's summed distance to its alpha nearest open sites, or None.
        lower_bound: No plan has a smaller radius. None if the status is "infeasible".
        mean: That sum's mean over the customers, weighted by demand.
        open: The open sites, in the data's order.
        failed: The sites that are down.
        opened: The sites that a repair opened.
        closed: The working sites that a repair closed.
        unserved: The customers that reach fewer than alpha sites.
        left_out: The customers that the radius does not cover.
        stop: Why the search ended early, such as "time_limit", or None.
    """

    def __init__(self, answer: PlanAnswer, origin: Origin) -> None:
        """Only this package makes plans."""
        self._document: Document = json.loads(answer.json())
        self._origin = replace(origin, data=origin.data.as_read(self._document["reading"]))
        self._answer, self._inputs = answer, origin.files + origin.plan_file
        fields = self.to_dict()
        self.status: Status = fields["status"]
        self.radius: float | None = as_float(fields["objective"])
        self.lower_bound: float | None = as_float(fields["lower_bound"])
        self.mean: float | None = as_float(fields["mean"])
        self.open: list[Label] = fields["open"]
        self.failed: list[Label] = fields["failed"]
        self.opened: list[Label] = fields.get("opened", [])
        self.closed: list[Label] = fields.get("closed", [])
        self.unserved: list[Label] = fields["unserved"]
        self.left_out: list[Label] = fields["left_out"]
        self.stop: str | None = fields["stop"]

    def to_dict(self) -> dict[str, Any]:
        """Every field of the plan file, such as "worst" and "what_if", with the data's labels."""
        data = self._origin.data
        reading = self._origin.saved(self._document)["reading"]
        labelled = map_ids(self._document, data.customers.label, data.sites.label)
        return {**labelled, "reading": reading}

    @cached_property
    def assignments(self) -> list[dict[str, Any]]:
        """A row for each customer: its "alpha_distance", then "site_1", "distance_1" and so on."""
        header, *rows = self._answer.assignments()
        return [
            {name: self._cell(name, text) for name, text in zip(header, row, strict=True)}
            for row in rows
        ]

    def _cell(self, column: str, text: str) -> Any:
        if not text or column == "status":
            return text or None
        if column == "customer":
            return self._origin.data.customers.label(text)
        return self._origin.data.sites.label(text) if column.startswith("site_") else float(text)

    def to_frame(self) -> "pandas.DataFrame":
        """The assignments as a DataFrame, indexed by customer. It needs pandas."""
        return as_frame(self.assignments, "customer")

    def save(self, path: FilePath) -> None:
        """Saves the plan file, which the command reads too. It numbers an array's places from 1."""
        text = json.dumps(self._origin.saved(self._document), indent=2)
        save(path, f"{text}\n".encode(), self._origin.files)

    def save_certificate(self, path: FilePath) -> None:
        """Saves the proof of the lower bound. The run must have had `certificate=True`."""
        certificate = self._answer.certificate()
        if certificate is None:
            raise ValueError("the plan has no certificate; solve or repair with certificate=True")
        save(path, certificate, self._inputs)

    def save_report(self, path: FilePath) -> None:
        """Saves a page that works offline. Its table of failures takes up to 5 seconds to fill."""
        save(path, self._answer.report().encode(), self._inputs)

    def save_assignments(self, path: FilePath) -> None:
        """Saves the assignments as CSV for a spreadsheet."""
        save(path, self._answer.csv(), self._inputs)

    def save_geojson(self, path: FilePath) -> None:
        """Saves sites, customers and assignments for a GIS. The data must have coordinates."""
        save(path, self._answer.geojson().encode(), self._inputs)

    def _as_earlier(self) -> EarlierPlan:
        return EarlierPlan(self._origin.saved(self._document), self._origin)

    def __str__(self) -> str:
        return in_keywords(self._answer.text()).rstrip()

    def __repr__(self) -> str:
        bound = f"lower_bound={self.lower_bound}"
        return f"Plan(status={self.status!r}, radius={self.radius}, {bound}, open={self.open})"

    def _repr_html_(self) -> str:
        page = self._answer.map()
        return inline_page(page) if page else f"<pre>{html.escape(str(self))}</pre>"
