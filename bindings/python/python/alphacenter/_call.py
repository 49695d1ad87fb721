"""One call of the native module, from checked keywords."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from . import _plan_file, _side_tables
from ._data import Data, prepare
from ._files import Scratch, check_output, is_path
from ._keywords import READING, SIDE_TABLES, as_list
from ._messages import Callbacks, translated, warn
from ._origin import EarlierPlan, Origin, form_of
from ._types import Outputs, Progress

_Answer = TypeVar("_Answer")

_SITE_LISTS = ("keep", "exclude", "open", "failed", "restored")
_GROUPS = {
    "conditions": ("p", "alpha", "keep", "exclude", "ignore", "best_effort", "serve"),
    "failures": ("failed", "restored", "max_moves"),
}


class Call:
    def __init__(
        self, given: Any, keywords: dict[str, Any], plan: EarlierPlan | None, scratch: Scratch
    ) -> None:
        self.scratch = scratch
        self.outputs = {name: keywords[name] for name in Outputs.__annotations__ & keywords.keys()}
        reading = {name: keywords[name] for name in READING & keywords.keys()}
        reading = {**(plan.reading_for(given, keywords) if plan else {}), **reading}
        options = dict(reading)
        data = prepare(given, options, scratch)
        for name in options.keys() & set(SIDE_TABLES):
            data, reading[name] = _side_tables.add(name, options, data, scratch)
        tables = [given, *(reading.get(name) for name in SIDE_TABLES)]
        files = [Path(table).absolute() for table in tables if is_path(table)]
        plan_file = [plan.path.absolute()] if plan and plan.path else []
        self._data = data
        self.origin = Origin(replace(data, matrix=None), form_of(given), reading, files, plan_file)
        self.fields = {"reading": options, **self._fields(keywords), **self._plan_field(plan)}

    def _fields(self, keywords: dict[str, Any]) -> dict[str, Any]:
        fields = {name: keywords[name] for name in keywords.keys() - READING - self.outputs.keys()}
        for name in fields.keys() & {*_SITE_LISTS, "ignore"}:
            axis = self._data.customers if name == "ignore" else self._data.sites
            # A file's IDs are strings from 1, which would pass for an array's numbers from 0.
            fields[name] = as_list(fields[name]) if self._data.is_array else fields[name]
            if self._data.is_array and any(isinstance(it, str) for it in fields[name]):
                raise ValueError(f"{name}: an array's places are numbers from 0, not strings")
            fields[name] = axis.find(fields[name])
        for group, names in _GROUPS.items():
            fields[group] = {name: fields.pop(name) for name in names if name in fields}
        return fields

    def _plan_field(self, plan: EarlierPlan | None) -> dict[str, str]:
        if plan is None:
            return {}
        is_file = self.origin.form == "file"
        if plan.path and is_file:
            return {"plan": str(plan.path)}
        document = plan.document if is_file else _plan_file.for_data(plan.document, self._data)
        path = self.scratch.path("plan.json", str(plan.path or "the plan"))
        path.write_text(json.dumps(document), encoding="utf-8")
        return {"plan": str(path)}

    def check_outputs(self) -> None:
        """Fails before any work is done. Only `out` may replace the plan that was read."""
        targets: list[Path] = []
        for name, path in self.outputs.items():
            plan = [] if name == "out" else self.origin.plan_file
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
