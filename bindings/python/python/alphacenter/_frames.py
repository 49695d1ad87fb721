"""Telling a DataFrame that is a plain matrix from one that the command's readers must judge."""

import csv
import io
import string
import sys
from typing import Any

import numpy

from . import _native
from ._arrays import Floats, as_floats
from ._labels import Axis, id_of
from ._types import Label

# The sample that the readers judge. A table of pairs is narrow, and shows itself only in many rows.
_FIRST_COLUMNS, _LAST_COLUMNS = 16, 8
_NARROW, _ROWS_IF_NARROW, _ROWS, _LAST_ROWS = 8, 5000, 50, 3


def is_frame(value: object) -> bool:
    """pandas is optional, and whoever has a DataFrame has imported it."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame)


def numbers_in(frame: Any) -> Floats | None:
    """Its cells, if all are numbers."""
    types = set(frame.dtypes)
    if numpy.dtype(object) in types:
        frame = frame.infer_objects()
        types = set(frame.dtypes)
    if all(dtype.kind in "mM" for dtype in types):
        raise ValueError("the DataFrame holds times; divide it by a Timedelta of one unit")
    if not all(dtype.kind in "fiu" for dtype in types):
        return None
    width = numpy.float32 if types == {numpy.dtype("float32")} else numpy.float64
    return as_floats(frame.to_numpy(width, na_value=numpy.nan), "the DataFrame")


def is_matrix(frame: Any, lengths: Floats, rows: Axis, columns: Axis) -> bool:
    """Whether each row is a customer and each column a site, as far as the readers can see."""
    if all(type(axis).__name__ == "RangeIndex" and not axis.name for axis in frame.axes):
        return True
    if frame.index.nlevels > 1 and len(columns.ids) <= 3:
        return False
    if _ends_with_summary(lengths) or _ends_with_summary(lengths.T):
        return False
    # Among lettered sites, X and Y are no coordinates.
    is_lettered = "".join(columns.ids[:24]).upper() == string.ascii_uppercase[:24]
    names = [f"site {at}" for at in range(len(columns.ids))] if is_lettered else columns.ids
    # Beside a blank corner, labels that are numbers could pass for distances.
    corner = frame.index.name or ("customer" if frame.columns.dtype.kind in "fiu" else "")
    return _native.is_plain_matrix(names, _sample(lengths, corner, rows.ids, names))


def _sample(lengths: Floats, corner: str, rows: list[str], columns: list[str]) -> str:
    """The first and the last rows and columns, as CSV."""
    many = _ROWS_IF_NARROW if len(columns) <= _NARROW else _ROWS
    some_rows = _ends(len(rows), many, _LAST_ROWS)
    some_columns = _ends(len(columns), _FIRST_COLUMNS, _LAST_COLUMNS)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([corner, *(columns[at] for at in some_columns)])
    for at, row in zip(
        some_rows, lengths[numpy.ix_(some_rows, some_columns)].tolist(), strict=True
    ):
        writer.writerow([rows[at], *map(_cell, row)])
    return text.getvalue()


def _ends(count: int, first: int, last: int) -> list[int]:
    return [*range(min(first, count)), *range(max(first, count - last), count)]


def _cell(length: float) -> object:
    return int(length) if length.is_integer() and abs(length) < 1e15 else length


def _ends_with_summary(lengths: Floats) -> bool:
    """Whether the last row is the others' sum or mean, which a sample would not show."""
    if min(lengths.shape) < 3:
        return False
    rest, last = lengths[:-1, :8], lengths[-1, :8]
    is_route = numpy.isfinite(rest)
    with numpy.errstate(all="ignore"):
        sums = rest.sum(axis=0, where=is_route)
        means = sums / is_route.sum(axis=0)
        return bool(last.any()) and any(numpy.allclose(last, it) for it in (sums, means))


def possible_ids(frame: Any) -> dict[str, list[Label]]:
    """The values of each column that a reader may take for IDs, and lastly those of the index."""
    found = {}
    for name, column in frame.items():
        is_whole = column.dtype.kind == "f" and (column.dropna() % 1 == 0).all()
        if (is_whole or column.dtype.kind in "iuO") and column.dtype.name != "geometry":
            cells = column.dropna().tolist()
            found[id_of(name)] = list({id_of(cell): cell for cell in cells}.values())
    for level, name in enumerate(frame.index.names):
        found[id_of(name or f"#{level + 1}")] = frame.index.unique(level).tolist()
    return found
