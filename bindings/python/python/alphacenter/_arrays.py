"""Any array of numbers as doubles."""

from typing import Any

import numpy
from numpy.typing import NDArray

Floats = NDArray[numpy.float64]


def as_floats(given: Any, name: str) -> Floats:
    """Masked cells and None become NaN."""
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

    def survives(part: NDArray[numpy.floating[Any]], decimals: int) -> bool:
        rounded = part.astype(numpy.float64).round(decimals)
        return numpy.array_equal(rounded.astype(part.dtype), part, equal_nan=True)

    # The first row spares most passes over the whole.
    fitting = (count for count in range(4) if survives(array[:1], count) and survives(array, count))
    wide, decimals = array.astype(numpy.float64), next(fitting, None)
    return wide if decimals is None else wide.round(decimals)
