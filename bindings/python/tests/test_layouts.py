"""A DataFrame of numbers that is no plain matrix, and what a plan brings to the next call."""

import string
import warnings

import alphacenter
import numpy
import pandas
import pytest


@pytest.fixture
def pairs(costs):
    rows = [(row + 100, column + 1, cost) for (row, column), cost in numpy.ndenumerate(costs)]
    return pandas.DataFrame(rows, columns=["a", "b", "t"])


@pytest.mark.parametrize(
    "reshape",
    [
        lambda times, _: times.reset_index(drop=True).reset_index(),
        lambda times, _: times.reset_index(names="home"),
        lambda times, _: times.assign(nearest=times.min(axis=1)),
        lambda times, _: pandas.concat([times, times.sum().to_frame("Total").T]),
        lambda times, _: times.astype(object),
        lambda _, pairs: pairs,
        lambda _, pairs: pairs.astype(float),
        lambda _, pairs: pairs[pairs.t < 59],
        lambda _, pairs: pairs[["t", "a", "b"]],
        lambda _, pairs: pairs.set_index(["a", "b"]),
        lambda _, pairs: pairs.pivot(index="a", columns="b", values="t"),
        lambda _, pairs: pairs.pivot_table("t", "a", "b", aggfunc="sum", margins=True),
    ],
)
def test_another_layout_of_the_same_distances_has_the_same_radius(times, pairs, reshape):
    with warnings.catch_warnings(action="ignore"):
        plan = alphacenter.solve(reshape(times, pairs), 3)
    assert plan.radius == alphacenter.solve(times, 3).radius


def test_lettered_sites_are_no_coordinates():
    costs = numpy.random.default_rng(1).uniform(1, 60, (2, 26))
    frame = pandas.DataFrame(costs, columns=list(string.ascii_uppercase))
    assert alphacenter.solve(frame, 2).radius == alphacenter.solve(costs, 2).radius


def test_a_doubt_is_refused_with_keywords_that_settle_it(times):
    with pytest.raises(ValueError, match="transpose=True"):
        alphacenter.solve(times.T.rename_axis("facility"), 3)
    with pytest.raises(ValueError, match="skip_column='calls'"):
        alphacenter.solve(times.assign(calls=numpy.arange(30) % 7 + 1), 3)
    lettered = times.set_axis(list("XYZUVWRST"), axis=1)
    plan = alphacenter.solve(lettered, 3, format="matrix", labels="both")
    assert plan.radius == alphacenter.solve(times, 3).radius


def test_a_diagonal_that_the_reader_fills_in_is_a_warning(costs):
    square = pandas.DataFrame(costs[:9], index=list("ABCDEFGHI"), columns=list("ABCDEFGHI"))
    with pytest.warns(alphacenter.InputWarning, match="filled in.* as_given=True"):
        alphacenter.solve(square.mask(numpy.eye(9, dtype=bool)).assign(population=1), 3)


def test_weights_beside_coordinates(places):
    weights = numpy.arange(1, 26) ** 2
    expected = alphacenter.solve(places.assign(population=weights), 3, serve=60)
    reading = {"metric": "great-circle", "customers": weights}
    plan = alphacenter.solve(places.to_numpy(), 3, serve=60, **reading)
    assert plan.radius == expected.radius == alphacenter.evaluate(places.to_numpy(), plan).radius
    with pytest.raises(ValueError, match="has points"):
        alphacenter.solve(places, 3, x_column="lon", customers=pandas.Series(weights))


def test_plans_for_an_array_of_coordinates_pass_to_and_from_the_command(command):
    points = numpy.random.default_rng(1).uniform(0, 5000, (30, 2))
    numpy.savetxt("points.csv", points, delimiter=",")
    plan = alphacenter.solve(points, 3, metric="euclidean", out="plan.json")
    assert (
        command("evaluate points.csv --plan plan.json --out back.json")["objective"] == plan.radius
    )
    back = alphacenter.evaluate(points, "back.json")
    assert (back.open, back.radius) == (plan.open, plan.radius)


def test_positions_are_never_taken_for_labels(costs):
    plan, frame = alphacenter.solve(costs, 3), pandas.DataFrame(costs)
    assert alphacenter.evaluate(frame.add_prefix("s"), plan).open == [f"s{it}" for it in plan.open]
    frame.to_csv("costs.csv")
    for data in (frame.assign(population=5), "costs.csv"):
        with pytest.raises(ValueError, match="open="):
            alphacenter.repair(data, plan, failed=0)


def test_skipped_columns_and_weights_hold_for_reordered_data(command, times):
    best = alphacenter.solve(times, 3).open[0]
    times = times.rename(columns={best: "Best"})
    times.to_csv("times.csv")
    command("solve times.csv -p 3 --skip-column Best --out plan.json")
    for plan in (alphacenter.solve(times, 3, skip_column="Best"), "plan.json"):
        assert "Best" not in alphacenter.repair(times.iloc[:, ::-1], plan, max_moves="any").open

    plan = alphacenter.solve(times, 3, serve=80, customers=numpy.repeat([1000, 1, 1], 10))
    assert alphacenter.evaluate(times.iloc[::-1, ::-1], plan).radius == plan.radius
    with pytest.raises(ValueError, match="customers"):
        alphacenter.solve(times, 3, customers=pandas.Series(1.0, index=times.index).shift())


def test_labels_keep_the_type_of_their_own_column(places):
    plan = alphacenter.solve(places.assign(floor=[str(it % 20) for it in range(25)]), 5)
    assert plan.open == alphacenter.solve(places, 5).open
    for ids in ([float(it) for it in range(1, 26)], [str(it) for it in range(1, 26)]):
        frame = places.assign(id=ids)
        assert ids[0] in alphacenter.solve(frame, 3, keep=ids[0]).open
        assert set(alphacenter.sweep(frame, (3, 3)).entries[0].open) < set(ids)
