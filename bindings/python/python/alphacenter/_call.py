"""One call of the native module, from checked keywords."""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from . import _plan_file
from ._data import Data, is_frame, prepare, side_table_file, write_side_table
from ._files import Scratch, check_output, is_path
from ._keywords import READING, SIDE_TABLES, checked
from ._messages import Callbacks, translated, warn
from ._types import Document, Outputs, Progress

_Answer = TypeVar("_Answer")

_SITE_LISTS = ("keep", "exclude", "open", "failed", "restored")
_GROUPS = {
    "conditions": ("p", "alpha", "keep", "exclude", "ignore", "best_effort", "serve"),
    "failures": ("failed", "restored", "max_moves"),
}


@dataclass(frozen=True)
class Origin:
    """What a result was computed from."""

    data: Data
    #: Tells data of one form from that of another, to which `reading` would not apply.
    form: object
    reading: dict[str, Any]
    #: The files that were read, which no output may replace.
    files: list[Path]

    def saved(self, document: Document) -> Document:
        """A result as its plan file, without the paths of temporary files."""
        reading = dict(document["reading"])
        for name in reading.keys() & set(SIDE_TABLES) & self.reading.keys():
            if not is_path(self.reading[name]):
                reading[name] = side_table_file(name)
            elif self.form is not Path:
                reading[name] = os.fspath(self.reading[name])
        return _plan_file.for_saving({**document, "reading": reading}, self.data)


@dataclass(frozen=True)
class EarlierPlan:
    document: Document
    origin: Origin | None = None
    path: Path | None = None


def _form_of(data: Any) -> object:
    return Path if is_path(data) else tuple(data.columns) if is_frame(data) else None


class Call:
    def __init__(
        self, given: Any, keywords: dict[str, Any], plan: EarlierPlan | None, scratch: Scratch
    ) -> None:
        self.scratch = scratch
        self.outputs = {name: keywords[name] for name in Outputs.__annotations__ & keywords.keys()}
        reading = {name: keywords[name] for name in READING & keywords.keys()}
        reading = {**self._earlier_reading(given, plan), **reading}
        data, options = prepare(given, reading, scratch), dict(reading)
        for name in reading.keys() & set(SIDE_TABLES):
            if is_path(reading[name]):
                reading[name] = Path(reading[name]).absolute()
            options[name], axis = write_side_table(name, options[name], data, scratch)
            data = replace(data, **{name: axis})  # type: ignore[arg-type]
        tables = [given, *(reading.get(name) for name in SIDE_TABLES)]
        files = [Path(table).absolute() for table in tables if is_path(table)]
        self._data = data
        self.origin = Origin(replace(data, matrix=None), _form_of(given), reading, files)
        self.fields = {"reading": options, **self._fields(keywords), **self._plan_field(plan)}
        self._plan_path = plan.path if plan else None

    @staticmethod
    def _earlier_reading(given: Any, plan: EarlierPlan | None) -> dict[str, Any]:
        if plan and plan.origin and plan.origin.form == _form_of(given):
            return plan.origin.reading
        if plan and not is_path(given):
            return checked("", READING, _plan_file.recorded_keywords(plan.document))
        return {}

    def _fields(self, keywords: dict[str, Any]) -> dict[str, Any]:
        fields = {name: keywords[name] for name in keywords.keys() - READING - self.outputs.keys()}
        for name in fields.keys() & {*_SITE_LISTS, "ignore"}:
            axis = self._data.customers if name == "ignore" else self._data.sites
            fields[name] = axis.find(fields[name])
        for group, names in _GROUPS.items():
            fields[group] = {name: fields.pop(name) for name in names if name in fields}
        return fields

    def _plan_field(self, plan: EarlierPlan | None) -> dict[str, str]:
        if plan is None:
            return {}
        if plan.path and not self._data.matrix:
            return {"plan": str(plan.path)}
        document = plan.document
        if self._data.matrix:
            document = _plan_file.for_matrix(document, self._data)
        path = self.scratch.path("plan.json", str(plan.path or "the plan"))
        path.write_text(json.dumps(document), encoding="utf-8")
        return {"plan": str(path)}

    def check_outputs(self) -> None:
        """Fails before any work is done. Only `out` may replace the plan that was read."""
        targets: list[Path] = []
        for name, path in self.outputs.items():
            plan = [self._plan_path] if self._plan_path and name != "out" else []
            targets.append(check_output(path, self.origin.files + plan))
        if len(set(targets)) < len(targets):
            raise ValueError("two outputs name the same file")

    def run(
        self, function: Callable[[Data, str, Callbacks], _Answer], progress: Progress | None = None
    ) -> _Answer:
        if progress is not None and not callable(progress):
            raise ValueError(f"progress must be a function, not {progress!r}")
        self.check_outputs()
        names = self.scratch.names
        callbacks = Callbacks(lambda text: warn(translated(text, names)), progress)
        try:
            return function(self._data, json.dumps(self.fields), callbacks)
        except ValueError as error:
            # One that a callback raised has its frames below this one, and stays as it is.
            if error.__traceback__ and error.__traceback__.tb_next:
                raise
            raise ValueError(translated(str(error), names)) from None


@contextmanager
def calling(data: Any, keywords: dict[str, Any], plan: EarlierPlan | None = None) -> Iterator[Call]:
    scratch = Scratch()
    try:
        yield Call(data, keywords, plan, scratch)
    finally:
        scratch.remove()
