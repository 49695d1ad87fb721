"""The types of the arguments. Each group of keywords is a `TypedDict`."""

import os
from collections.abc import Callable, Hashable, Iterable
from typing import Any, Literal, TypeAlias, TypedDict

from numpy.typing import ArrayLike

FilePath: TypeAlias = str | os.PathLike[str]
#: An array, a DataFrame or a path.
Table: TypeAlias = ArrayLike | FilePath
#: A DataFrame's label, an array's number from 0, or the ID in a file. Which one depends on the data.
Label: TypeAlias = Any
Labels: TypeAlias = Iterable[Hashable] | Hashable
Names: TypeAlias = str | Iterable[str]
Document: TypeAlias = dict[str, Any]
#: Hears of the best radius so far and the lower bound. A true result ends the search.
Progress: TypeAlias = Callable[[float | None, float], object]

Format: TypeAlias = Literal["long", "matrix", "points", "json", "edges", "pmed", "tsplib"]
Metric: TypeAlias = Literal["euclidean", "great-circle", "tsplib"]
Objective: TypeAlias = Literal["closest", "neighbor", "next"]
Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unknown"]


class Reading(TypedDict, total=False):
    """How to read the data. Whatever is not given is detected."""

    format: Format | None
    metric: Metric | None
    sites: Table | None
    customers: Table | None
    customer_column: str | None
    site_column: str | None
    distance_column: str | None
    no_route: float | str | Iterable[float | str] | None
    id_column: Names | None
    x_column: Names | None
    y_column: Names | None
    point_column: Names | None
    keep_column: str | None
    weight_column: str | None
    reverse_column: str | None
    skip_column: Names | None
    skip_row: Names | None
    labels: Literal["both", "customers", "sites", "none"] | None
    decimal: Literal["point", "comma"] | None
    direction: Literal["one-way", "two-way"] | None
    sheet: str | None
    sites_sheet: str | None
    customers_sheet: str | None
    unit: str | None
    transpose: bool
    as_given: bool
    no_header: bool


class Common(Reading, total=False):
    """What every function takes."""

    alpha: int | None
    ignore: Labels | None
    serve: float | None
    time_limit: float | None


class SiteConditions(TypedDict, total=False):
    keep: Labels | None
    exclude: Labels | None


class Effort(TypedDict, total=False):
    method: Literal["cover", "heuristic", "assignment"] | None
    work_limit: int | None
    memory_limit: float | None
    seed: int | None
    threads: int | None


class Outputs(TypedDict, total=False):
    out: FilePath | None
    report: FilePath | None
    assignments: FilePath | None
    geojson: FilePath | None


class RepairKeywords(Common, SiteConditions, Effort, Outputs, total=False):
    best_effort: bool | None
    certificate: bool | FilePath | None


class SolveKeywords(RepairKeywords, total=False):
    radius: float | None
    objective: Objective | None
    setting: Literal["1", "1H", "1HS", "1HSL"] | None


class EvaluateKeywords(Common, Outputs, total=False):
    best_effort: bool | None
    objective: Objective | None


class SweepKeywords(Common, SiteConditions, Effort, total=False):
    report: FilePath | None


class VerifyKeywords(Common, SiteConditions, total=False):
    p: int | None
    best_effort: bool | None
    cross_check: bool
