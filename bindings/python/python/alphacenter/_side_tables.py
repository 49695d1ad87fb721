"""The tables of `sites` and `customers`, which the readers take as files."""

import os
from dataclasses import dataclass, replace
from typing import Any

from . import _frames
from ._arrays import Floats, as_floats
from ._data import Data, write_array
from ._files import Scratch, is_path
from ._labels import Axis


@dataclass(frozen=True)
class Pinned:
    """An array with the IDs that its rows had at first, which it keeps if the data is reordered."""

    ids: list[str]
    array: Floats


def file_name(name: str) -> str:
    """A plan file records this name, which no file of the user's should have."""
    return f"{name}-from-python"


def add(name: str, options: dict[str, Any], data: Data, scratch: Scratch) -> tuple[Data, object]:
    """Makes `options[name]` a path. Returns the data with its labels, and the table to remember."""
    given = options[name]
    are_candidates = name == "sites" and not data.matrix
    if are_candidates and data.is_array and (is_path(given) or hasattr(given, "to_csv")):
        raise ValueError("beside an array of coordinates, sites must be an array too")
    if is_path(given):
        options[name] = os.fspath(given)
        is_relabelled = are_candidates and not data.is_frame
        return replace(data, sites=Axis()) if is_relabelled else data, os.path.abspath(given)
    path = scratch.path(file_name(name), name)
    options[name] = str(path)
    if hasattr(given, "to_csv"):
        frame = _as_frame(name, given, options)
        frame.to_csv(path)
        return (data if data.matrix else _with_labels(name, frame, data)), given.copy()
    table = given if isinstance(given, Pinned) else _pinned(name, given, data)
    if table.array.ndim == 1:
        options.setdefault("weight_column", "weight")
    write_array(path, ["x", "y"] if table.array.ndim == 2 else ["weight"], table.ids, table.array)
    return replace(data, sites=Axis(range(len(table.ids)))) if are_candidates else data, table


def _as_frame(name: str, given: Any, options: dict[str, Any]) -> Any:
    if _frames.is_frame(given):
        return given
    if name == "customers" and given.dtype.kind in "fiu":
        # Once it is named, a column that cannot be used is an error.
        options.setdefault("weight_column", "weight")
        return given.to_frame("weight")
    return given.to_frame(given.name or "geometry")


def _with_labels(name: str, frame: Any, data: Data) -> Data:
    values = _frames.possible_ids(frame)
    axis = Axis([*getattr(data, name).labels, *(it for part in values.values() for it in part)])
    customers, sites = (axis, data.sites) if name == "customers" else (data.customers, axis)
    return replace(data, customers=customers, sites=sites, columns={**values, **data.columns})


def _pinned(name: str, given: Any, data: Data) -> Pinned:
    array, ids = as_floats(given, name).copy(), getattr(data, name).ids
    if array.shape[1:] != (2,) and (array.ndim != 1 or name == "sites"):
        weights = ", or one weight for each" if name == "customers" else ""
        raise ValueError(f"{name} must have two columns of coordinates{weights}")
    if not data.matrix:
        if name == "customers":
            raise ValueError("only a matrix takes an array as customers; give a Series or a column")
        return Pinned(Axis(range(len(array))).ids, array)
    if len(array) != len(ids):
        raise ValueError(f"{name} has {len(array)} rows, but there are {len(ids)} {name}")
    return Pinned(ids, array)
