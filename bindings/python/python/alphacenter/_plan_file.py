"""Plan files for data that is in memory.

The command numbers places without labels from 1, and so does every plan file. The numbers are
changed here, on the way in and out.
"""

import json
from collections.abc import Callable
from pathlib import Path

from ._data import Data
from ._labels import Axis, map_ids
from ._types import Document, FilePath


def for_saving(document: Document, data: Data) -> Document:
    """An array's plan gets the reading of the file that `numpy.savetxt` makes of it."""
    if not data.is_array:
        return document
    reading = dict(document["reading"])
    if reading["format"] == "points":
        reading.pop("id_column", None)
        reading.update(no_header=True, x_column=["1"], y_column=["2"])
        reading.update({"weight_column": "3"} if "weight_column" in reading else {})
    else:
        reading["labels"] = "none"
    numbered = map_ids(document, lambda id: str(int(id) + 1), lambda id: str(int(id) + 1))
    return {**numbered, "reading": reading}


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


def _is_numbered(document: Document) -> bool:
    reading = document.get("reading") or {}
    if reading.get("format") == "points":
        return not reading.get("id_column")
    return reading.get("labels") == "none" or reading.get("format") in ("pmed", "tsplib")


def for_data(document: Document, data: Data) -> Document:
    """The plan with the IDs of data that is in memory."""
    if not _is_numbered(document):
        if data.is_array:
            raise ValueError(
                "the plan names its sites by labels, which an array lacks; "
                "give the DataFrame, or give the sites' numbers as open="
            )
        return document
    if data.is_frame:
        raise ValueError(
            "the plan names its sites by their positions, but this DataFrame is no plain matrix; "
            "give the data as it was, or give the sites as open="
        )
    by_id = map_ids(document, _by_number(data.customers), _by_number(data.sites))
    return {**by_id, "reading": {}}


def _by_number(axis: Axis) -> Callable[[str], str]:
    def id_at(number: str) -> str:
        if not (number.isdecimal() and 1 <= int(number) <= len(axis.ids)):
            raise ValueError(f"the plan is for other data: this has no place {number}")
        return axis.ids[int(number) - 1]

    return id_at
