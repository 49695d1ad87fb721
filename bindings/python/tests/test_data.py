"""The forms that data can take, and their labels."""

import subprocess
import sys
import warnings

import alphacenter
import numpy
import pandas
import pytest


@pytest.mark.parametrize(
    "labels",
    [
        range(100, 109),
        [8 - number for number in range(9)],
        [number / 2 for number in range(9)],
        [f" 00{number}" for number in range(9)],
        pandas.MultiIndex.from_product([["a", "b", "c"], [1, 2, 3]]),
    ],
)
def test_a_frames_labels_come_back_as_they_were(costs, labels):
    frame, by_number = (
        pandas.DataFrame(costs, columns=labels),
        alphacenter.solve(costs, 4, keep=[2]),
    )
    plan = alphacenter.solve(frame, 4, keep=frame.columns[2])
    assert plan.open == list(frame.columns[by_number.open])
    fixed = alphacenter.repair(frame, plan, failed=plan.open[:1])
    assert fixed.failed == plan.open[:1] and frame[fixed.open].shape == (30, 4)


def test_missing_values_of_every_kind_are_no_route():
    rows = [[1, None, 9], [None, 2, 7]]
    masked = numpy.ma.array([[1, 0, 9], [0, 2, 7]], mask=[[0, 1, 0], [1, 0, 0]])
    for data in (rows, masked, pandas.DataFrame(rows, dtype="Int64")):
        assert alphacenter.solve(data, 1, alpha=1).radius == 9
    assert alphacenter.solve([[1, -1, 9], [-1, 2, 7]], 1, alpha=1, no_route=-1).radius == 9
    plan = alphacenter.solve(rows, 2)
    assert (plan.status, plan.radius, plan.lower_bound, plan.open) == ("infeasible", None, None, [])


def test_a_triangle_is_not_mirrored(costs):
    triangle = numpy.where(numpy.tri(9, dtype=bool), costs[:9], numpy.nan)
    with pytest.warns(alphacenter.InputWarning, match="not mirrored"):
        assert alphacenter.solve(triangle, 3).status == "infeasible"


def test_narrow_floats_keep_their_decimals(costs):
    assert (
        alphacenter.solve(costs.astype("float32"), 4).radius == alphacenter.solve(costs, 4).radius
    )


@pytest.mark.parametrize("names", [("origin", "destination", "minutes"), ("i", "j", "c")])
def test_a_table_of_pairs_is_not_taken_for_a_matrix(costs, names):
    pairs = [(row + 100, column, cost) for (row, column), cost in numpy.ndenumerate(costs)]
    frame, expected = pandas.DataFrame(pairs, columns=names), alphacenter.solve(costs, 3)
    plan = alphacenter.solve(frame, 3, customer_column=names[0], site_column=names[1])
    assert (plan.radius, plan.open) == (expected.radius, expected.open)
    assert alphacenter.repair(frame, plan, failed=plan.open[0]).status == "optimal"
    with warnings.catch_warnings(action="ignore"):
        assert alphacenter.solve(frame, 3).radius == expected.radius


def test_coordinates_as_a_frame_an_array_and_a_file(command, places):
    places.to_csv("places.csv")
    expected = command("solve places.csv -p 4 --threads 1")
    for data, reading in [(places, {}), (places.to_numpy(), {"metric": "great-circle"})]:
        plan = alphacenter.solve(data, 4, threads=1, **reading)
        assert plan.radius == expected["objective"]
        assert plan.open == [int(site) for site in expected["open"]]
        assert (
            alphacenter.repair(data, plan, failed=plan.open[0]).to_dict()["metric"]
            == "great_circle"
        )


def test_candidate_sites_beside_the_customers(places):
    sites = places[:6].set_axis(list("ABCDEF"))
    plan = alphacenter.solve(places, 3, sites=sites, certificate=True)
    bare = alphacenter.solve(places.to_numpy(), 3, sites=sites.to_numpy(), metric="great-circle")
    assert (plan.radius, plan.open) == (bare.radius, list(sites.index[bare.open]))
    assert alphacenter.verify(places, plan).proven_optimal


def test_demand_as_a_column_a_series_and_an_array(times):
    people = pandas.Series(numpy.arange(1, 31) ** 2, index=times.index)
    expected = alphacenter.solve(times.assign(population=people), 3, serve=70)
    assert "population" not in expected.open
    assert expected.radius != alphacenter.solve(times, 3, serve=70).radius
    for customers in (people[::-1], people.to_numpy(), people.to_frame("population")):
        plan = alphacenter.solve(times, 3, serve=70, customers=customers)
        assert (plan.radius, plan.mean) == (expected.radius, expected.mean)
        assert alphacenter.evaluate(times, plan).radius == plan.radius
    plan.save("plan.json")
    with pytest.raises(ValueError, match="customers-from-python, .* give customers="):
        alphacenter.repair(times, "plan.json")


def test_pandas_is_optional():
    script = """
import sys
sys.modules["pandas"] = None
import alphacenter
plan = alphacenter.solve([[0, 0], [3, 4], [30, 40]], 1, alpha=1, metric="euclidean")
assert plan.radius == 45 and plan.assignments[0]["site_1"] == 1 and plan._repr_html_()
"""
    subprocess.run([sys.executable, "-c", script], check=True)
