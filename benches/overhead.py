"""Times what a call of the Python package spends outside the solver, on 1,000 by 1,000 distances.

The search starts at the first call of `progress`, whose answer ends it at the first plan. So the
time outside is that before the first call and after the last.
"""

import statistics
import time

import alphacenter
import numpy
import pandas

SIZE = 1000
RUNS = 21


def outside(data: object) -> float:
    heard = []

    def progress(radius: float | None, _: float) -> bool:
        heard.append(time.perf_counter())
        return radius is not None

    started = time.perf_counter()
    alphacenter.solve(data, p=10, progress=progress)
    return (heard[0] - started) + (time.perf_counter() - heard[-1])


def main() -> None:
    floats = numpy.random.default_rng(1).uniform(1, 1000, (SIZE, SIZE))
    names = [f"place {number}" for number in range(SIZE)]
    cases = {
        "float64": floats,
        "float64, Fortran order": numpy.asfortranarray(floats),
        "float64, two decimals": floats.round(2),
        "float64, a tenth NaN": numpy.where(floats < 100, numpy.nan, floats)[:, :-1],
        "float32": floats.astype(numpy.float32),
        "int64": floats.astype(numpy.int64),
        "DataFrame with labels": pandas.DataFrame(floats, index=names, columns=names),
    }
    print("| Data | Median, ms | Largest |\n|---|---:|---:|")
    for name, data in cases.items():
        times = [1000 * outside(data) for _ in range(RUNS)]
        print(f"| {name} | {statistics.median(times):.1f} | {max(times):.1f} |")


if __name__ == "__main__":
    main()
