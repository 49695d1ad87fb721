"""Times HiGHS on F1 and spopt's PCenter beside alphacenter, and checks that the optima agree.

Our time is that of the whole process. A peer's leaves out starting Python, reading the instance
and, for HiGHS, building the model. A peer that reaches the limit counts at the limit.
"""

import argparse
import csv
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import highspy
import numpy
import pandas
import pulp
from scipy.sparse.csgraph import shortest_path
from spopt.locate import PCenter

GRAPHS = [f"pmed{number}" for number in range(1, 6)]
ROADS = "san-francisco/SF_network_distance_candidateStore_16_censusTract_205_new.csv"
ROAD_COLUMNS = {"customer": "DestinationName", "site": "name", "distance": "distance"}

# HiGHS stops at a relative gap of 1e-4.
TOLERANCE = 2e-4
OUR_RUNS = 5


@dataclass(frozen=True)
class Case:
    name: str
    file: Path
    p: int
    alpha: int

    def arguments(self) -> list[str]:
        named = ROAD_COLUMNS if self.file.suffix == ".csv" else {}
        columns = [f"--{role}-column={name}" for role, name in named.items()]
        return [str(self.file), f"-p{self.p}", f"--alpha={self.alpha}", *columns]


@dataclass(frozen=True)
class Result:
    radius: float | None
    is_proven: bool
    seconds: float

    def agrees_with(self, optimum: float) -> bool:
        if self.radius is None:
            return not self.is_proven
        excess = self.radius / optimum - 1
        return excess > -TOLERANCE and (excess < TOLERANCE or not self.is_proven)


def ours(binary: Path, case: Case) -> Result:
    times = []
    for _ in range(OUR_RUNS):
        started = time.perf_counter()
        run = subprocess.run(
            [binary, "solve", "--json", *case.arguments()], capture_output=True, check=True
        )
        times.append(time.perf_counter() - started)
    outcome = json.loads(run.stdout)
    return Result(outcome["objective"], outcome["status"] == "optimal", statistics.median(times))


def highs(binary: Path, case: Case, limit: float) -> Result:
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("time_limit", limit)
    with tempfile.TemporaryDirectory() as folder:
        model = f"{folder}/f1.mps"
        export = [binary, "export", *case.arguments(), "--formulation=f1", "--out", model]
        subprocess.run(export, capture_output=True, check=True)
        solver.readModel(model)
    started = time.perf_counter()
    solver.run()
    seconds = time.perf_counter() - started
    status, radius = solver.getModelStatus(), solver.getInfo().objective_function_value
    if status not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kTimeLimit):
        sys.exit(f"HiGHS ended {case.name} with {status}")
    return Result(
        radius if numpy.isfinite(radius) else None,
        status == highspy.HighsModelStatus.kOptimal,
        seconds,
    )


def distances(file: Path) -> numpy.ndarray:
    if file.suffix == ".csv":
        table = pandas.read_csv(file, dtype={ROAD_COLUMNS["customer"]: str})
        customer, site, distance = ROAD_COLUMNS.values()
        return table.pivot(index=customer, columns=site, values=distance).to_numpy()
    (nodes, _, _), *edges = numpy.loadtxt(file, dtype=int)
    lengths = numpy.zeros((nodes, nodes))
    for start, end, length in edges:
        lengths[start - 1, end - 1] = lengths[end - 1, start - 1] = length
    return shortest_path(lengths)


def spopt(case: Case, limit: float) -> Result:
    matrix = distances(case.file)
    started = time.perf_counter()
    model = PCenter.from_cost_matrix(matrix, p_facilities=case.p).problem
    model.solve(pulp.PULP_CBC_CMD(msg=False, timeLimit=limit))
    seconds = time.perf_counter() - started
    has_plan = model.sol_status in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible)
    if model.sol_status != pulp.LpSolutionOptimal and seconds < 0.9 * limit:
        sys.exit(f"spopt ended {case.name} early, with status {model.sol_status}")
    return Result(
        model.objective.value() if has_plan else None,
        model.sol_status == pulp.LpSolutionOptimal,
        seconds,
    )


def table_cases(data: Path, names: list[str], alpha: int) -> Iterator[Case]:
    with open(data / "paper-table.csv", newline="") as table:
        for row in csv.DictReader(table):
            name = row["instance"]
            if name in names:
                file = data / (f"pmed/{name}.txt" if name in GRAPHS else f"tsplib/{name}.tsp")
                yield Case(name, file, int(row["p"]), alpha)


def compare(
    title: str, peer: Callable[[Case], Result], cases: list[Case], binary: Path, limit: float
) -> bool:
    """Prints a Markdown table, and returns whether every row agrees."""
    print(
        f"\n{title}\n\n| Instance | p | Radius | Ours, ms | Peer's radius | Peer, s | Ratio |\n|---|{'--:|' * 6}"
    )
    ratios, agrees = [], True
    for case in cases:
        our, their = ours(binary, case), peer(case)
        ratios.append((min(their.seconds, limit) if their.is_proven else limit) / our.seconds)
        is_right = our.is_proven and our.radius is not None and their.agrees_with(our.radius)
        agrees &= is_right
        radius = ("none" if their.radius is None else f"{their.radius:.2f}") + (
            "" if is_right else " DISAGREES"
        )
        seconds = f"{their.seconds:.2f}" if their.is_proven else "limit"
        cells = [
            case.name,
            case.p,
            f"{our.radius:.2f}",
            f"{our.seconds * 1000:.1f}",
            radius,
            seconds,
            f"{ratios[-1]:.0f}",
        ]
        print("|", " | ".join(map(str, cells)), "|", flush=True)
    print(f"\nGeometric mean of the ratios: {statistics.geometric_mean(ratios):.0f}")
    return agrees


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument(
        "data", type=Path, help="has paper-table.csv, pmed, tsplib and san-francisco"
    )
    parser.add_argument(
        "--time-limit", type=float, default=120.0, help="seconds for each run of a peer"
    )
    args = parser.parse_args()
    binary, data, limit = args.binary, args.data, args.time_limit
    second = list(table_cases(data, ["att48", "st70", *GRAPHS], alpha=2))
    first = [*table_cases(data, GRAPHS, alpha=1), Case("San Francisco", data / ROADS, p=4, alpha=1)]
    agreements = [
        compare(
            f"HiGHS {version('highspy')} on F1, α = 2",
            lambda case: highs(binary, case, limit),
            second,
            binary,
            limit,
        ),
        compare(
            f"spopt {version('spopt')} with CBC, α = 1",
            lambda case: spopt(case, limit),
            first,
            binary,
            limit,
        ),
    ]
    sys.exit(0 if all(agreements) else 1)


if __name__ == "__main__":
    main()
