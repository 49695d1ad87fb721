"""The results of `sweep` and `verify`, and what all results share."""

import html
import json
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

from ._files import save
from ._messages import in_keywords
from ._native import Rendered
from ._origin import Origin
from ._types import FilePath, Label, Status

if TYPE_CHECKING:
    import pandas


def as_float(number: float | None) -> float | None:
    return None if number is None else float(number)


def as_frame(rows: list[dict[str, Any]], index: str) -> "pandas.DataFrame":
    import pandas

    return pandas.DataFrame(rows).set_index(index)


def inline_page(page: str) -> str:
    """A frame keeps the page's styles out of the notebook."""
    style = "width: 100%; height: 48em; border: 0; resize: vertical"
    return f'<iframe sandbox="" style="{style}" srcdoc="{html.escape(page)}"></iframe>'


@dataclass(frozen=True, kw_only=True)
class SweepEntry:
    """The best plan of p sites. The other attributes are as in a `Plan`."""

    p: int
    status: Status
    radius: float | None
    lower_bound: float | None
    mean: float | None
    open: list[Label]
    stop: str | None


class Sweep:
    """The radius for each number of sites. A notebook shows its plot.

    Attributes:
        entries: One for each p, in ascending order.
    """

    def __init__(self, rendered: Rendered, origin: Origin) -> None:
        """Only this package makes sweeps."""
        self._text, self._page, self._files = rendered.text, rendered.html, origin.files
        sites = origin.data.as_read(json.loads(rendered.reading)).sites
        self.entries: list[SweepEntry] = [
            SweepEntry(
                p=entry["p"],
                status=entry["status"],
                radius=as_float(entry["objective"]),
                lower_bound=as_float(entry["lower_bound"]),
                mean=as_float(entry["mean"]),
                open=[sites.label(id) for id in entry["open"]],
                stop=entry["stop"],
            )
            for entry in json.loads(rendered.json)["results"]
        ]

    def to_frame(self) -> "pandas.DataFrame":
        """The entries as a DataFrame, indexed by p. It needs pandas."""
        return as_frame([asdict(entry) for entry in self.entries], "p")

    def save_report(self, path: FilePath) -> None:
        """Saves a page with the table and its plot, which works offline."""
        save(path, self._page.encode(), self._files)

    def __repr__(self) -> str:
        return in_keywords(self._text).rstrip()

    def _repr_html_(self) -> str:
        return inline_page(self._page)


class Findings:
    """What `verify` found. It is true if it is valid.

    Attributes:
        valid: No check failed. A claim that could not be checked does not count as failed.
        proven_optimal: The plan is valid, and a certificate proves it optimal.
        radius: The plan's radius, scored again from the data, or None.
        checks: Each has a "claim", a "detail" and a "result": "confirmed", "failed" or "unchecked".
        unchecked: The plan file's fields that no check settled.
    """

    def __init__(self, rendered: Rendered) -> None:
        """Only this package makes findings."""
        fields = json.loads(rendered.json)
        self._text = rendered.text
        self.valid: bool = fields["valid"]
        self.proven_optimal: bool = fields["proven_optimal"]
        self.radius: float | None = as_float(fields["objective"])
        self.checks: list[dict[str, str]] = [
            {**check, "detail": in_keywords(check["detail"])} for check in fields["checks"]
        ]
        self.unchecked: list[str] = fields["unchecked"]

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        return in_keywords(self._text).rstrip()
