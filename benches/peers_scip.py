"""Times SCIP beside alphacenter on the rows of p-center.csv whose optimum is known.

SCIP is told the optimum, and only has to show that no p sites cover everyone just below it. Its time
is the CPU time of its solves, on one thread, without building the models. Ours is that of the whole
process, which also finds the optimum. A side that reaches the limit counts at the limit.

Where many sites cover each customer, SCIP also gets the customary row generation: it covers a
subset of the customers with the undominated sites, and those that it leaves out join the subset.
The faster of its two runs counts. A whole model that is too large to build is not tried.
"""

import argparse
import csv
import json
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy
import pyscipopt
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

# The whole model is built up to this many nonzeros.
MOST_NONZEROS = 5_000_000

# Row generation is tried from this many sites for each customer.
LONG_ROW = 100


@dataclass(frozen=True)
class Case:
    file: Path
    p: int
    optimum: float
    # The listed optimum is rounded, and may be off by one in its last digit.
    margin: float

    @property
    def below(self) -> float:
        return self.optimum - self.margin

    def points(self) -> numpy.ndarray:
        lines = self.file.read_text().split("NODE_COORD_SECTION")[1].split("EOF")[0]
        return numpy.array(lines.split(), dtype=float).reshape(-1, 3)[:, 1:]


@dataclass(frozen=True)
class Timing:
    seconds: float
    is_proven: bool

    def counted(self, limit: float) -> float:
        return min(self.seconds, limit) if self.is_proven else limit

    def __str__(self) -> str:
        return f"{self.seconds:.2f}" if self.is_proven else "limit"


def cover(
    rows: Iterable[Iterable[int]], sites: int, p: int, limit: float
) -> tuple[Timing, list[int]]:
    """Looks for at most p sites with one in each row. They are none if it refutes that or stops."""
    model = pyscipopt.Model()
    model.hideOutput()
    is_open = [model.addVar(vtype="B", obj=1) for _ in range(sites)]
    for row in rows:
        model.addCons(pyscipopt.quicksum(is_open[site] for site in row) >= 1)
    model.setObjlimit(p + 0.5)
    cpu_clock = 1
    model.setParams(
        {"timing/clocktype": cpu_clock, "limits/time": limit, "limits/primal": p, "lp/threads": 1}
    )
    started = time.process_time()
    model.optimize()
    timing = Timing(time.process_time() - started, model.getStatus() == "infeasible")
    if model.getNSols() == 0 or model.getSolObjVal(model.getBestSol()) > p + 0.5:
        return timing, []
    return timing, [site for site in range(sites) if model.getVal(is_open[site]) > 0.5]


def whole_model(case: Case, tree: KDTree, limit: float) -> Timing:
    timing, plan = cover(tree.query_ball_point(tree.data, case.below), tree.n, case.p, limit)
    if plan:
        sys.exit(f"SCIP beats the optimum of {case}")
    return timing


def undominated(covers: numpy.ndarray) -> list[int]:
    """One site for each maximal set of customers. `covers` has a row for each site."""
    padded = numpy.pad(covers, ((0, 0), (0, -covers.shape[1] % 64)))
    sites = numpy.argsort(-covers.sum(axis=1), kind="stable")
    words, kept = numpy.packbits(padded, axis=1).view(numpy.uint64)[sites].T, []
    while sites.size:
        kept.append(sites[0])
        covers_more = (words & ~words[:, :1]).any(axis=0)
        sites, words = sites[covers_more], words.compress(covers_more, axis=1)
    return kept


def farthest_first(points: numpy.ndarray, count: int) -> list[int]:
    chosen = [0]
    while len(chosen) < count:
        chosen.append(cdist(points, points[chosen]).min(axis=1).argmax())
    return chosen


def left_out(points: numpy.ndarray, plan: numpy.ndarray, radius: float) -> Iterator[int]:
    """The farthest customer beyond the radius in each quadrant around each open site."""
    distance, nearest = KDTree(plan).query(points)
    group = 4 * nearest + (points > plan[nearest]) @ [1, 2]
    for each in numpy.unique(group[distance > radius]):
        yield numpy.where(group == each, distance, 0).argmax()


def row_generation(case: Case, points: numpy.ndarray, limit: float) -> Timing:
    customers, seconds = farthest_first(points, case.p + 1), 0.0
    while seconds < limit:
        covers = cdist(points, points[customers]) <= case.below
        sites = undominated(covers)
        rows = map(numpy.flatnonzero, covers[sites].T)
        timing, plan = cover(rows, len(sites), case.p, limit - seconds)
        seconds += timing.seconds
        if not plan:
            return Timing(seconds, timing.is_proven)
        joining = list(left_out(points, points[sites][plan], case.below))
        if not joining:
            sys.exit(f"SCIP beats the optimum of {case}")
        customers += joining
    return Timing(seconds, False)


def scip(case: Case, limit: float) -> tuple[int, list[Timing | None]]:
    """The whole model's nonzeros, and the times of that model and of row generation, if tried."""
    tree = KDTree(case.points())
    nonzeros = tree.count_neighbors(tree, case.below)
    return nonzeros, [
        whole_model(case, tree, limit) if nonzeros <= MOST_NONZEROS else None,
        row_generation(case, tree.data, limit) if nonzeros >= LONG_ROW * tree.n else None,
    ]


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def ours(binary: Path, case: Case, limit: float, threads: int) -> Timing:
    options = [f"-p{case.p}", "--alpha=1", f"--time-limit={limit}", f"--threads={threads}"]
    before = children_seconds()
    run = subprocess.run(
        [binary, "solve", "--json", case.file, *options], capture_output=True, check=False
    )
    if not run.stdout:
        sys.exit(f"alphacenter failed on {case}: {run.stderr.decode()}")
    outcome = json.loads(run.stdout)
    is_proven = outcome["status"] == "optimal"
    if is_proven and abs(outcome["objective"] - case.optimum) > case.margin:
        sys.exit(f"alphacenter proves {outcome['objective']} for {case}")
    return Timing(children_seconds() - before, is_proven)


def cases(data: Path, only: list[str]) -> Iterator[Case]:
    with open(data / "p-center.csv", newline="") as table:
        for row in csv.DictReader(table):
            name, p = row["instance"], int(row["p"])
            if row["status"] != "open" and (not only or f"{name}:{p}" in only):
                margin = 1.5 / 10 ** len(row["best"].partition(".")[2])
                yield Case(data / f"tsplib/{name}.tsp", p, float(row["best"]), margin)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("data", type=Path, help="has p-center.csv and tsplib")
    parser.add_argument("--time-limit", type=float, default=60.0, help="seconds for each run")
    parser.add_argument("--threads", type=int, default=1, help="ours; their times are added up")
    parser.add_argument("--only", nargs="+", default=[], metavar="INSTANCE:P")
    parser.add_argument("--scip-alone", action="store_true", help="do not run the binary")
    args = parser.parse_args()
    limit, ratios = args.time_limit, []
    print(f"\nSCIP {pyscipopt.Model().version()} on the set cover below the optimum, α = 1\n")
    print("| Instance | p | Nonzeros | Whole model, s | Row generation, s | Ours, s | Ratio |")
    print(f"|---|{'--:|' * 6}")
    for case in cases(args.data, args.only):
        nonzeros, theirs = scip(case, limit)
        cells = [case.file.stem, case.p, f"{nonzeros:,}", *(each or "–" for each in theirs)]
        if args.scip_alone:
            cells += ["–", "–"]
        else:
            our = ours(args.binary, case, limit, args.threads)
            their = min((each.counted(limit) for each in theirs if each), default=limit)
            ratios.append(their / our.counted(limit))
            cells += [our, f"{ratios[-1]:.2f}"]
        print("|", " | ".join(map(str, cells)), "|", flush=True)
    if ratios:
        print(f"\nGeometric mean of the ratios: {statistics.geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()
