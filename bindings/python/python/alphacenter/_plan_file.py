"""Plan files for data that is in memory.

The command numbers the places of a matrix without labels from 1, and so does every plan file. The
numbers are changed here, on the way in and out.
"""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ._data import Data
from ._labels import Axis, map_ids
from ._types import Document, FilePath


def for_saving(document: Document, data: Data) -> Document:
    if not data.is_bare:
        return document
    numbered = map_ids(document, lambda id: str(int(id) + 1), lambda id: str(int(id) + 1))
    return {**numbered, "reading": {**document["reading"], "labels": "none"}}


def read(path: FilePath) -> Document:
    try:
        document = json.loads(Path(path).read_bytes())
    except (ValueError, RecursionError) as cause:
        raise ValueError(f"{path}: not a plan file: {cause}") from None
    if not isinstance(document, dict) or not isinstance(document.get("reading") or {}, dict):
        raise ValueError(f"{path}: not a plan file")
    # The JSON of `alphacenter compare`.
    is_nested = "open" not in document and isinstance(document.get("device"), dict)
    return dict(document["device"] if is_nested else document)


def recorded_keywords(document: Document) -> dict[str, Any]:
    """What a plan says of its matrix that cannot be seen in the numbers."""
    reading = document.get("reading") or {}
    names = ["unit", "no_route"]
    names += ["transpose"] if reading.get("format") == "matrix" else []
    # Without the weights, a share would count every customer the same.
    names += ["weight_column"] if "serve" in document else []
    return {name: reading[name] for name in names if name in reading}


def for_matrix(document: Document, data: Data) -> Document:
    """The plan with the matrix's own IDs."""
    reading = document.get("reading") or {}
    if reading.get("labels") == "none" or reading.get("format") in ("pmed", "tsplib"):
        return map_ids(document, _by_number(data.customers), _by_number(data.sites))
    if data.is_bare:
        raise ValueError(
            "the plan names its sites by labels, which an array lacks; "
            "give the DataFrame, or give the columns' numbers as open="
        )
    return document


def _by_number(axis: Axis) -> Callable[[str], str]:
    def id_at(number: str) -> str:
        if not (number.isdecimal() and 1 <= int(number) <= len(axis.ids)):
            raise ValueError(f"the plan is for another matrix: this one has no place {number}")
        return axis.ids[int(number) - 1]

    return id_at
