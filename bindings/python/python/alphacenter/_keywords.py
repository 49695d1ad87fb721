"""Checking the keywords' values, and turning them into what the native module takes."""

import math
import numbers
import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, get_args, get_origin, get_type_hints

import numpy

from ._types import Reading, SolveKeywords

READING = frozenset(Reading.__annotations__)
SIDE_TABLES = ("customers", "sites")


def _literals(hint: object) -> tuple[str, ...]:
    if get_origin(hint) is Literal:
        return get_args(hint)
    return tuple(word for part in get_args(hint) for word in _literals(part))


CHOICES = {
    name: words
    for name, hint in get_type_hints(SolveKeywords).items()
    if (words := _literals(hint))
}
SWITCHES = frozenset({"transpose", "as_given", "no_header", "best_effort", "cross_check"})
NAME_LISTS = frozenset(
    {"no_route", "id_column", "x_column", "y_column", "point_column", "skip_column", "skip_row"}
)
#: Each with its least value.
WHOLE_NUMBERS = {"p": 0, "alpha": 0, "max_moves": 0, "work_limit": 0, "seed": 0, "threads": 1}
AMOUNTS = frozenset({"radius", "serve", "time_limit", "memory_limit"})


def as_list(value: object) -> list[Any]:
    """One value, or any collection of them."""
    if isinstance(value, numpy.ndarray) and value.ndim == 0:
        return [value.item()]
    is_many = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    return list(value) if is_many else [value]  # type: ignore[call-overload]


def whole_number(name: str, value: object) -> int:
    least = WHOLE_NUMBERS[name]
    is_whole = isinstance(value, numbers.Integral) or (
        isinstance(value, float) and value.is_integer()
    )
    number = int(value) if is_whole and not isinstance(value, bool) else -1  # type: ignore[call-overload]
    if not least <= number < 2**64:
        raise ValueError(f"{name} must be a whole number, {least} or more, not {value!r}")
    return int(number)


def _amount(name: str, value: object) -> float:
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    # JSON has no infinity.
    amount = float(max(-1, min(value, sys.float_info.max))) if is_number else math.nan  # type: ignore[call-overload]
    if not amount >= 0 or (name == "radius" and amount == sys.float_info.max):
        raise ValueError(f"{name} must be a number, 0 or more, not {value!r}")
    if name == "serve" and not 0 < amount <= 100:
        raise ValueError(f"serve must be a percentage above 0 and at most 100, not {value!r}")
    # A share has seven decimals.
    return round(amount, 7) if name == "serve" else amount


def _switch(name: str, value: object) -> bool:
    if not isinstance(value, bool | numpy.bool_):
        raise ValueError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def _choice(name: str, value: object) -> str:
    word = value.replace("_", "-") if isinstance(value, str) else None
    if word is None or word not in CHOICES[name]:
        raise ValueError(f"{name} must be one of {list(CHOICES[name])}, not {value!r}")
    return word


def _checker(name: str) -> Callable[[str, Any], Any]:
    if name in WHOLE_NUMBERS:
        return whole_number
    if name in AMOUNTS:
        return _amount
    if name in SWITCHES:
        return _switch
    if name in CHOICES:
        return _choice
    if name in NAME_LISTS:
        return lambda _, value: [str(item) for item in as_list(value)]
    if name in READING and name not in SIDE_TABLES:
        return lambda _, value: str(value)
    return lambda _, value: value


def checked(
    function: str, known: Iterable[str], options: Mapping[str, Any], **named: object
) -> dict[str, Any]:
    """The keywords that are not None. Those of `options` must be `known`."""
    for name in options.keys() - set(known):
        raise TypeError(f"{function}() got an unexpected keyword argument {name!r}")
    given = {**options, **named}.items()
    return {name: _checker(name)(name, value) for name, value in given if value is not None}
