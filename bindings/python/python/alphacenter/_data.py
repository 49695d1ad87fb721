"""The caller's data as the native module takes it: a matrix of numbers, or else a file."""

import csv
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy

from . import _frames
from ._arrays import Floats, as_floats
from ._files import Scratch, is_path
from ._labels import Axis
from ._messages import warn
from ._types import Document, Label

# These say that the table has more in it than distances.
_LAYOUT_KEYWORDS = {"customer_column", "site_column", "distance_column", "reverse_column"}
_LAYOUT_KEYWORDS |= {"skip_column", "skip_row", "direction"}
# These do too, unless they are about the table of `sites` or `customers`.
_COLUMN_KEYWORDS = {"id_column", "x_column", "y_column", "point_column", "weight_column"}
_FILE_KEYWORDS = {"labels", "decimal", "no_header", "sheet"}

# From this many rows on, two columns are more likely coordinates than two sites.
_MANY_ROWS = 10


@dataclass(frozen=True)
class Data:
    path: Path
    matrix: tuple[Floats, list[str], list[str]] | None = None
    is_frame: bool = False
    #: It has no labels. Its plan files number the places from 1, as the command does.
    is_array: bool = False
    customers: Axis = field(default_factory=Axis)
    sites: Axis = field(default_factory=Axis)
    #: The values of each column that a reader may take for IDs, by its name.
    columns: dict[str, list[Label]] = field(default_factory=dict)

    def as_read(self, reading: Document) -> "Data":
        """With the labels of the columns that were read as IDs, where several print alike."""

        def preferring(axis: Axis, keyword: str) -> Axis:
            names = [*reading.get("id_column", []), reading.get(keyword, "")]
            chosen = [label for name in names for label in self.columns.get(name, [])]
            return Axis([*axis.labels, *chosen]) if chosen else axis

        customers = preferring(self.customers, "customer_column")
        return replace(self, customers=customers, sites=preferring(self.sites, "site_column"))


def prepare(given: Any, reading: dict[str, Any], scratch: Scratch) -> Data:
    """Takes `customers` out of `reading` if they become a column of the data."""
    if is_path(given):
        return Data(Path(given))
    if _frames.is_frame(given) and reading.get("labels") == "both":
        reading.setdefault("format", "matrix")
        del reading["labels"]
    for keyword in sorted(_FILE_KEYWORDS & reading.keys()):
        if reading[keyword]:
            raise ValueError(f"{keyword}= is only for files")
    if _frames.is_frame(given):
        return _of_frame(given, reading, scratch)
    if hasattr(given, "columns"):
        raise ValueError("of all DataFrames, only those of pandas keep their labels; convert it")
    return _of_array(as_floats(given, "the data"), reading, scratch)


def _says_another_layout(reading: dict[str, Any], columns: list[str]) -> bool:
    given = {name for name, value in reading.items() if value is not None and not _is_void(value)}
    if reading.get("format", "matrix") != "matrix" or given & _LAYOUT_KEYWORDS:
        return True
    # Beside a matrix, a map takes both tables.
    if "metric" in given and "format" not in given and not {"customers", "sites"} <= given:
        return len(columns) == 2 or not given & {"customers", "sites"}
    named = [reading[name] for name in given & _COLUMN_KEYWORDS]
    names = {name for value in named for name in ([value] if isinstance(value, str) else value)}
    return bool(names.intersection(columns) if given & {"customers", "sites"} else names)


def _is_void(value: object) -> bool:
    return isinstance(value, str | list) and value in ("none", [])


def _matrix(name: str, lengths: Floats, rows: Axis, columns: Axis, reading: dict[str, Any]) -> Data:
    rows.check_distinct("rows")
    columns.check_distinct("columns")
    if "format" not in reading and len(columns.ids) == 2 and len(rows.ids) >= _MANY_ROWS:
        warn(
            f"{name} is read as distances to two sites; "
            "give metric= for coordinates, or else format='matrix'"
        )
    customers, sites = (columns, rows) if reading.get("transpose") else (rows, columns)
    matrix = (numpy.require(lengths, requirements="A"), rows.ids, columns.ids)
    return Data(Path(name), matrix, customers=customers, sites=sites)


def _of_array(array: Floats, reading: dict[str, Any], scratch: Scratch) -> Data:
    if array.ndim != 2:
        raise ValueError(f"the array must have two dimensions, but its shape is {array.shape}")
    rows, columns = (Axis(range(count)) for count in array.shape)
    if not _says_another_layout(reading, columns.ids):
        return replace(_matrix("the array", array, rows, columns, reading), is_array=True)
    if reading.get("format", "points") != "points" or array.shape[1] != 2:
        raise ValueError(
            "an array is a matrix of distances, or two columns of coordinates; "
            "for another layout or for named columns, give a DataFrame"
        )
    header = ["x", "y"]
    if "customers" in reading:
        weights = as_floats(reading.pop("customers"), "customers")
        if weights.shape != (len(array),):
            raise ValueError("beside coordinates, customers must be one weight for each")
        array, header = numpy.column_stack([array, weights]), [*header, "weight"]
        reading.setdefault("weight_column", "weight")
    path = scratch.path("the array", "the array")
    write_array(path, header, rows.ids, array)
    return Data(path, is_array=True, customers=rows, sites=rows)


def write_array(path: Path, header: list[str], ids: list[str], array: Floats) -> None:
    rows = zip(ids, array.reshape(len(array), len(header)).tolist(), strict=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([["id", *header], *([id, *row] for id, row in rows)])


def _of_frame(frame: Any, reading: dict[str, Any], scratch: Scratch) -> Data:
    if frame.empty:
        raise ValueError("the DataFrame is empty")
    lengths, columns = _frames.numbers_in(frame), Axis(frame.columns)
    if lengths is not None and not _says_another_layout(reading, columns.ids):
        rows = Axis(frame.index)
        if "format" in reading or _frames.is_matrix(frame, lengths, rows, columns):
            return _matrix("the DataFrame", lengths, rows, columns, reading)
        if len(columns.ids) > 2:
            columns.check_distinct("columns")
    path = scratch.path("the DataFrame", "the DataFrame")
    frame.to_csv(path)
    values = _frames.possible_ids(frame)
    labels = [label for column in values.values() for label in column]
    sites = Axis([*labels, *frame.columns])
    return Data(path, is_frame=True, customers=Axis(labels), sites=sites, columns=values)
