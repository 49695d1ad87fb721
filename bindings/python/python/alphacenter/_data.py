"""The caller's data as the native module takes it: a matrix of numbers, or else a file."""

import csv
import os
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy
from numpy.typing import NDArray

from . import _native
from ._files import Scratch, is_path
from ._labels import Axis
from ._messages import warn
from ._types import Label

Floats = NDArray[numpy.float64]

# These say that the table has more in it than distances.
_LAYOUT_KEYWORDS = {"customer_column", "site_column", "distance_column", "reverse_column"}
_LAYOUT_KEYWORDS |= {"skip_column", "skip_row", "direction"}
# These do too, unless they are about the table of `sites` or `customers`.
_COLUMN_KEYWORDS = {"id_column", "x_column", "y_column", "point_column", "weight_column", "metric"}
_FILE_KEYWORDS = {"labels", "decimal", "no_header", "sheet"}

# From this many rows on, two bare columns are more likely coordinates than two sites.
_MANY_ROWS = 10


@dataclass(frozen=True)
class Data:
    path: Path
    matrix: tuple[Floats, list[str], list[str]] | None = None
    is_frame: bool = False
    #: A matrix without labels. Its plan files number the places from 1, as the command does.
    is_bare: bool = False
    customers: Axis = field(default_factory=Axis)
    sites: Axis = field(default_factory=Axis)


def is_frame(value: object) -> bool:
    """pandas is optional, and whoever has a DataFrame has imported it."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame)


def prepare(given: Any, reading: dict[str, Any], scratch: Scratch) -> Data:
    if is_path(given):
        return Data(Path(given))
    for keyword in sorted(_FILE_KEYWORDS & reading.keys()):
        if reading[keyword]:
            raise ValueError(f"{keyword}= is only for files")
    if is_frame(given):
        return _of_frame(given, reading, scratch)
    if hasattr(given, "columns"):
        raise ValueError("of all DataFrames, only those of pandas keep their labels; convert it")
    return _of_array(_numbers(given, "the data"), reading, scratch)


def _says_another_layout(reading: dict[str, Any]) -> bool:
    given = reading.keys() - (
        {"weight_column"} if reading.get("weight_column") == "none" else set()
    )
    has_places = "customers" in given or ("sites" in given and "metric" not in given)
    keywords = _LAYOUT_KEYWORDS if has_places else _LAYOUT_KEYWORDS | _COLUMN_KEYWORDS
    if reading.get("format") == "matrix":
        keywords = keywords - {"metric"}
    return reading.get("format", "matrix") != "matrix" or bool(given & keywords)


def _numbers(given: Any, name: str) -> Floats:
    try:
        array = numpy.asanyarray(given)
        if array.dtype.kind not in "fiuO" or array.ndim == 0:
            raise TypeError(f"it holds {array.dtype if array.ndim else type(given).__name__}")
        if array.dtype.kind == "f" and array.dtype.itemsize < 8:
            array = _widened(array)
        return numpy.asarray(numpy.ma.filled(array.astype(numpy.float64, copy=False), numpy.nan))
    except (TypeError, ValueError, OverflowError) as cause:
        expected = "an array of numbers, a DataFrame or a path"
        raise ValueError(f"{name} must be {expected}, but {cause}") from None


def _widened(array: NDArray[numpy.floating[Any]]) -> Floats:
    """A narrow float's extra digits are noise. They go if a few decimals give the same floats."""
    wide = array.astype(numpy.float64)
    for decimals in range(4):
        rounded = wide.round(decimals)
        if numpy.array_equal(rounded.astype(array.dtype), array, equal_nan=True):
            return rounded
    return wide


def _matrix(name: str, lengths: Floats, rows: Axis, columns: Axis, reading: dict[str, Any]) -> Data:
    rows.check_distinct("rows")
    columns.check_distinct("columns")
    customers, sites = (columns, rows) if reading.get("transpose") else (rows, columns)
    matrix = (numpy.require(lengths, requirements="A"), rows.ids, columns.ids)
    return Data(Path(name), matrix, is_bare=name == "the array", customers=customers, sites=sites)


def _of_array(array: Floats, reading: dict[str, Any], scratch: Scratch) -> Data:
    if array.ndim != 2:
        raise ValueError(f"the array must have two dimensions, but its shape is {array.shape}")
    rows, columns = (Axis(range(count)) for count in array.shape)
    if not _says_another_layout(reading):
        if "format" not in reading and array.shape[1] == 2 and len(array) >= _MANY_ROWS:
            warn("the array is read as distances to two sites; for coordinates, give metric=")
        return _matrix("the array", array, rows, columns, reading)
    if reading.get("format", "points") != "points" or array.shape[1] != 2:
        raise ValueError(
            "an array is a matrix of distances, or two columns of coordinates; "
            "for another layout or for named columns, give a DataFrame"
        )
    path = scratch.path("the array", "the array")
    _write_array(path, array, rows.ids)
    return Data(path, customers=rows, sites=rows)


def _write_array(path: Path, array: Floats, ids: list[str]) -> None:
    header = ["id", "x", "y"] if array.ndim == 2 else ["id", "weight"]
    with path.open("w", newline="", encoding="utf-8") as file:
        rows = array.reshape(len(array), -1).tolist()
        csv.writer(file).writerows(
            [header, *([id, *row] for id, row in zip(ids, rows, strict=True))]
        )


def _of_frame(frame: Any, reading: dict[str, Any], scratch: Scratch) -> Data:
    if frame.empty:
        raise ValueError("the DataFrame is empty")
    types = set(frame.dtypes)
    if any(dtype.kind in "mM" for dtype in types) and len(types) == 1:
        raise ValueError(
            "the DataFrame holds times; divide it by a unit, as in a Timedelta of 1 min"
        )
    if not _says_another_layout(reading) and all(dtype.kind in "fiu" for dtype in types):
        columns = Axis(frame.columns)
        if "format" in reading or (
            _native.names_only_sites(columns.ids) and not _lists_pairs(frame)
        ):
            is_narrow = types == {numpy.dtype("float32")}
            lengths = frame.to_numpy(
                numpy.float32 if is_narrow else numpy.float64, na_value=numpy.nan
            )
            lengths = _numbers(lengths, "the DataFrame")
            return _matrix("the DataFrame", lengths, Axis(frame.index), columns, reading)
    path = scratch.path("the DataFrame", "the DataFrame")
    frame.to_csv(path)
    labels = Axis(_labels_in(frame))
    return Data(path, is_frame=True, customers=labels, sites=labels)


def _lists_pairs(frame: Any) -> bool:
    """Whether the first two columns are whole numbers that give every pair of their values once."""
    if frame.shape[1] < 3 or len(frame) < 6 or any(t.kind == "f" for t in frame.dtypes.iloc[:2]):
        return False
    pairs = frame.iloc[:, :2]
    first, second = pairs.nunique()
    is_product = min(first, second) > 1 and first * second == len(frame)
    return bool(is_product and not pairs.duplicated().any())


def _labels_in(frame: Any) -> list[Label]:
    """Whatever a reader may take for an ID. Of two that print alike, the later one counts."""
    levels = [frame.index.unique(level) for level in range(frame.index.nlevels)]
    columns = [column for _, column in frame.items()]
    numbers = [column.unique().tolist() for column in columns if column.dtype.kind in "iu"]
    words = [column.astype(str).unique() for column in columns if column.dtype.kind == "O"]
    return [label for part in [*levels, frame.columns, *numbers, *words] for label in part]


def write_side_table(name: str, given: Any, data: Data, scratch: Scratch) -> tuple[str, Axis]:
    """The path of the table of `sites` or `customers`, and their labels from now on."""
    axis: Axis = getattr(data, name)
    if is_path(given):
        return os.fspath(given), axis if data.matrix or data.is_frame else Axis()
    path = scratch.path(side_table_file(name), name)
    if hasattr(given, "to_frame"):
        given = given.to_frame("weight" if name == "customers" else None)
    if is_frame(given):
        given.to_csv(path)
        return str(path), axis if data.matrix else Axis([*axis.labels, *_labels_in(given)])
    array = _numbers(given, name)
    if array.shape[1:] != (2,) and (array.ndim != 1 or name == "sites"):
        weights = ", or one weight for each" if name == "customers" else ""
        raise ValueError(f"{name} must have two columns of coordinates{weights}")
    if data.matrix and len(array) != len(axis.ids):
        raise ValueError(f"{name} has {len(array)} rows, but there are {len(axis.ids)} {name}")
    axis = axis if data.matrix else Axis(range(len(array)))
    _write_array(path, array, axis.ids)
    return str(path), axis


def side_table_file(name: str) -> str:
    """A plan file records this name, which no file of the user's should have."""
    return f"{name} given in Python"
