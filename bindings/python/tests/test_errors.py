"""Bad input and doubts, in Python's terms."""

from pathlib import Path

import alphacenter
import numpy
import pandas
import pytest
from alphacenter._messages import translated

SMALL = [[1, 2, 3], [4, 5, 6]]


@pytest.mark.parametrize(
    ("data", "keywords", "cause"),
    [
        (SMALL, {}, r"the array does not say how many sites to open; give p=\.\.\."),
        (SMALL, {"p": 4}, "only 3 sites"),
        (SMALL, {"p": 1}, "open more sites or lower alpha="),
        (SMALL, {"p": -1}, "p must be a whole number"),
        (SMALL, {"p": 2.5}, "p must be a whole number"),
        (SMALL, {"p": 2, "radius": 3}, "not both"),
        (SMALL, {"p": 2, "keep": [3]}, "keep=: unknown site '3'"),
        (SMALL, {"p": 2, "keep": [0], "exclude": [0]}, "site '0' is both kept and excluded"),
        (SMALL, {"p": 2, "keep": numpy.array([True, False, True])}, "not a mask"),
        (SMALL, {"p": 2, "keep": numpy.where([1, 0, 1])}, "nested list"),
        (SMALL, {"p": 2, "serve": 10**400}, "serve must be a percentage"),
        (SMALL, {"p": 2, "keep": "1"}, "numbers from 0"),
        (SMALL, {"p": 2, "serve": 0}, "serve must be a percentage"),
        (SMALL, {"p": 2, "time_limit": float("nan")}, "time_limit must be a number"),
        (SMALL, {"p": 2, "method": "magic"}, "method must be one of"),
        (SMALL, {"p": 2, "setting": "1H"}, "setting= needs method='assignment'"),
        (SMALL, {"p": 2, "transpose": "yes"}, "True or False"),
        (SMALL, {"p": 2, "sheet": "One"}, "only for files"),
        (SMALL, {"p": 2, "geojson": "map.json"}, "needs coordinates"),
        (SMALL, {"p": 2, "customers": [1, 2, 3]}, "customers has 3 rows"),
        (SMALL, {"p": 2, "metric": "euclidean"}, "two columns of coordinates"),
        ([[1, -2]], {"p": 2}, "row '0', column '1'.* negative.* give no_route=-2"),
        ([[1, 2], [3]], {"p": 2}, "an array of numbers"),
        ([["a", "b"]], {"p": 2}, "an array of numbers"),
        (None, {"p": 2}, "an array of numbers"),
        ([1, 2, 3], {"p": 2}, "two dimensions"),
        (numpy.zeros((0, 3)), {"p": 2}, "empty"),
        (pandas.DataFrame(), {"p": 2}, "empty"),
        (pandas.DataFrame(SMALL, columns=["a", "b", "a"]), {"p": 2}, "two columns have the label"),
        (pandas.DataFrame({"lon": [1, 2], "lat": [95, 96]}), {"p": 2}, "^the DataFrame: "),
    ],
)
def test_bad_input_names_its_cause(data, keywords, cause):
    with pytest.raises(ValueError, match=cause) as raised:
        alphacenter.solve(data, **keywords)
    assert "--" not in str(raised.value) and "alphacenter-" not in str(raised.value)


def test_wrong_keywords_files_and_plans():
    with pytest.raises(TypeError, match="unexpected keyword argument 'alfa'"):
        alphacenter.solve(SMALL, 2, alfa=1)
    with pytest.raises(FileNotFoundError, match=r"none\.csv"):
        alphacenter.solve("none.csv", 2)
    Path("plan.json").write_text("[1, 2]")
    for plan, cause in [(None, "either a plan"), ([0, 1], "as open="), ("plan.json", "not a plan")]:
        with pytest.raises(ValueError, match=cause):
            alphacenter.repair(SMALL, plan)


def test_a_readers_warning_points_at_the_callers_line(costs, capfd):
    costs[3, 4] = 99999
    with pytest.warns(alphacenter.InputWarning, match="give no_route=99999") as caught:
        alphacenter.solve(costs, 3)
    assert caught[0].filename == __file__
    assert capfd.readouterr() == ("", "")
    # The tests' configuration makes it an error.
    with pytest.raises(alphacenter.InputWarning):
        alphacenter.solve(costs, 3)


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("give --format long --no-header; or", "give format='long', no_header=True; or"),
        ("give --x-column 'lat N' --y-column lon", "give x_column='lat N', y_column='lon'"),
        ("give --skip-row a --skip-row b", "give skip_row=['a', 'b']"),
        ("give --x-column and --y-column", "give x_column= and y_column="),
        ("`--max-moves 2` gives 3.5.", "`max_moves=2` gives 3.5."),
        ("give --serve 99.5.", "give serve=99.5."),
        ("the plan's site '--keep' is unknown", "the plan's site '--keep' is unknown"),
        ("soffice --convert-to xlsx", "soffice --convert-to xlsx"),
    ],
)
def test_flags_become_keywords(flags, keywords):
    assert translated(flags, {}) == keywords
