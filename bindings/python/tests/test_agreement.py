"""The package gives what the command gives, and what spopt gives."""

import doctest
import re
import subprocess
from pathlib import Path

import alphacenter
import numpy
import pandas
import pulp
import pytest
from conftest import COMMAND, ROOT
from spopt.locate import PCenter


def write(matrix):
    numpy.savetxt("costs.csv", matrix, delimiter=",", fmt="%.17g")


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("kind", ["float64", "float32", "int64", "uint16", "nan", "inf", "view"])
@pytest.mark.parametrize("seed", range(3))
def test_an_array_has_the_commands_radius(command, order, kind, seed):
    rng = numpy.random.default_rng(seed)
    matrix = rng.uniform(1, 900, (35, 14))
    if kind in ("nan", "inf"):
        matrix[rng.random(matrix.shape) < 0.15] = float(kind)
    elif kind != "view":
        matrix = matrix.astype(kind)
    matrix = numpy.array(matrix, order=order)
    matrix = matrix[::-2, 1:] if kind == "view" else matrix
    write(matrix)
    alpha = seed + 1

    plan = alphacenter.solve(matrix, p=6, alpha=alpha, threads=1)
    expected = command(f"solve costs.csv --labels none -p 6 --alpha {alpha} --threads 1")
    assert (plan.status, plan.radius) == ("optimal", expected["objective"])
    assert plan.open == [int(site) - 1 for site in expected["open"]]
    sums = numpy.sort(matrix[:, plan.open].astype(float))[:, :alpha].sum(axis=1)
    assert plan.radius == plan.lower_bound == pytest.approx(sums.max(), rel=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_alpha_1_is_the_p_center_of_spopt(seed):
    matrix = numpy.random.default_rng(seed).integers(1, 500, (20, 8))
    model = PCenter.from_cost_matrix(matrix, p_facilities=3).solve(pulp.HiGHS(msg=False))
    radius = alphacenter.solve(matrix, p=3, alpha=1).radius
    assert radius == pytest.approx(model.problem.objective.value())


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        (
            "-p 4 --keep Mill --exclude Quay,Ford",
            {"p": 4, "keep": "Mill", "exclude": {"Quay", "Ford"}},
        ),
        ("--radius 70", {"radius": 70}),
        ("-p 3 --serve 80", {"p": 3, "serve": 80}),
        ("-p 3 --method heuristic --seed 5", {"p": 3, "method": "heuristic", "seed": 5}),
        (
            "-p 2 --method assignment --setting 1H",
            {"p": 2, "method": "assignment", "setting": "1H"},
        ),
        ("-p 5 --transpose", {"p": 5, "transpose": True}),
        ("-p 4 --work-limit 10 --memory-limit 1", {"p": 4, "work_limit": 10, "memory_limit": 1}),
    ],
)
def test_keywords_mean_what_flags_do(command, times, flags, keywords):
    times.to_csv("times.csv")
    expected = command(f"solve times.csv {flags} --threads 1")
    for data in (times, "times.csv", Path("times.csv")):
        found = alphacenter.solve(data, **keywords, threads=1).to_dict()
        for field in expected.keys() - {"statistics", "reading", "assignment"}:
            assert found[field] == expected[field], field


def test_every_flag_is_a_keyword():
    for name in ("solve", "repair", "evaluate", "sweep", "verify"):
        usage = subprocess.run(
            [COMMAND, name, "--help"], capture_output=True, text=True, check=True
        ).stdout
        flags = set(re.findall(r"^ +--([a-z-]+)", usage, re.MULTILINE)) - {"json", "plan"}
        hints = getattr(alphacenter, name).__annotations__
        keywords = {*hints, *hints["options"].__args__[0].__annotations__}
        assert len(flags) > 30
        assert {flag.replace("-", "_") for flag in flags} <= keywords


def test_san_francisco_as_pairs_as_a_matrix_and_as_a_file(command, san_francisco):
    expected = command(f"solve {san_francisco} -p 5 --out plan.json")
    site = expected["open"][0]
    repaired = command(f"repair {san_francisco} --plan plan.json --failed {site} --max-moves 1")
    pairs = pandas.read_csv(san_francisco)
    matrix = pairs.pivot(index="DestinationName", columns="name", values="distance")
    for data in (pairs, matrix, san_francisco):
        plan = alphacenter.solve(data, p=5)
        assert (plan.status, plan.radius) == ("optimal", expected["objective"])
        fixed = alphacenter.repair(data, "plan.json", failed=[site], max_moves=1)
        assert (fixed.radius, fixed.failed) == (repaired["objective"], [site])


def test_the_examples_in_the_docs_run():
    assert doctest.testmod(alphacenter) == (0, 5)
    for page in ("README.md", "docs/python.md", "bindings/python/README.md"):
        blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
        assert blocks
        exec("\n".join(blocks), {})  # noqa: S102
