"""What a result was computed from, and how much of that holds for the next call."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import _plan_file, _side_tables
from ._data import Data
from ._files import is_path
from ._frames import is_frame
from ._keywords import READING, SIDE_TABLES, checked
from ._labels import id_of
from ._types import Document

# These say what the numbers mean, so they hold in whatever layout the data comes next.
_MEANING = {*SIDE_TABLES, "no_route", "unit", "weight_column", "skip_column", "skip_row"}


def form_of(data: Any) -> object:
    """Equal for data that the same keywords read in the same way."""
    return "file" if is_path(data) else set(data.columns) if is_frame(data) else "array"


@dataclass(frozen=True)
class Origin:
    data: Data
    form: object
    #: The keywords that it was read with.
    reading: dict[str, Any]
    #: The files that were read. No output may replace them, except a plan file the plan.
    files: list[Path]
    plan_file: list[Path]

    def saved(self, document: Document) -> Document:
        """A result as its plan file, without the paths of temporary files."""
        reading = dict(document["reading"])
        for name in reading.keys() & set(SIDE_TABLES) & self.reading.keys():
            if not is_path(self.reading[name]):
                reading[name] = _side_tables.file_name(name)
            elif self.form != "file":
                reading[name] = self.reading[name]
        return _plan_file.for_saving({**document, "reading": reading}, self.data)


@dataclass(frozen=True)
class EarlierPlan:
    """A result with its `origin`, or a plan file with its `path`."""

    document: Document
    origin: Origin | None = None
    path: Path | None = None

    def reading_for(self, data: Any, keywords: dict[str, Any]) -> dict[str, Any]:
        """The keywords that `data` is read with, unless the caller gives others."""
        origin, form = self.origin, form_of(data)
        if origin and origin.form == form:
            return origin.reading
        if origin and origin.form == "array" and form == "file":
            raise ValueError("the plan is of an array, and a file's IDs may differ; give open=")
        given = origin.reading if origin else {}
        kept = {name: given[name] for name in given.keys() & _MEANING}
        # For a file, the library itself applies what the plan records.
        return kept if form == "file" else {**self._recorded(data, keywords), **kept}

    def _recorded(self, data: Any, keywords: dict[str, Any]) -> dict[str, Any]:
        reading = self.document.get("reading") or {}
        names = ["unit", "no_route"]
        names += {"matrix": ["transpose"], "points": ["metric"]}.get(str(reading.get("format")), [])
        found = {name: reading[name] for name in names if name in reading}
        has = {*keywords, *(self.origin.reading if self.origin else ())}
        if reading.get("format") == "points" and "sites" in reading and "sites" not in has:
            raise ValueError("the plan was made with candidate sites; give sites=")
        # Without the weights, a share would count every customer the same.
        has_share = "serve" in self.document or "serve" in keywords
        if has_share and "weight_column" in reading and not has & {"customers", "weight_column"}:
            found["weight_column"] = reading["weight_column"]
        if is_frame(data):
            for name, labels in (("skip_column", data.columns), ("skip_row", data.index)):
                skipped = set(map(str, reading.get(name) or []))
                if skipped and (present := [it for it in map(id_of, labels) if it in skipped]):
                    found[name] = present
        elif reading.get("labels") == "none" and reading.keys() & {"skip_column", "skip_row"}:
            raise ValueError(
                "the plan skips rows or columns, so its numbers may differ; give open="
            )
        return checked("", READING, found)
