"""What results show and save, and the plan files that go to and from the command."""

import html
import json
from pathlib import Path

import alphacenter
import numpy
import pandas
import pytest


def test_failures_add_up_until_a_site_is_restored(costs):
    plan = alphacenter.solve(costs, p=4)
    once = alphacenter.repair(costs, plan, failed=[plan.open[0]])
    assert (once.closed, len(once.opened)) == ([], 1)
    twice = alphacenter.repair(costs, once, failed=once.opened, max_moves=1)
    assert twice.failed == sorted([plan.open[0], *once.opened])
    back = alphacenter.repair(costs, twice, restored=twice.failed, max_moves="any")
    assert (back.radius, back.failed) == (plan.radius, [])


def test_evaluate_and_sweep(times):
    sweep = alphacenter.sweep(times, range(2, 6), report="sweep.html")
    assert list(sweep.to_frame().index) == [2, 3, 4, 5] and "<svg" in Path("sweep.html").read_text()
    entry = sweep.entries[1]
    assert entry.radius == alphacenter.solve(times, 3).radius
    scored = alphacenter.evaluate(times, open=entry.open)
    assert (scored.status, scored.radius) == ("feasible", entry.radius)
    assert sorted(row["site"] for row in scored.to_dict()["what_if"]) == sorted(entry.open)


def test_assignments_are_the_nearest_open_sites(times):
    plan = alphacenter.solve(times, 4, keep="=Green")
    table = plan.to_frame()
    pandas.testing.assert_series_equal(
        table.site_1, times[plan.open].idxmin(axis=1), check_names=False
    )
    assert table.alpha_distance.max() == plan.radius
    plan.save_assignments("table.csv")
    assert '"\'=Green"' in Path("table.csv").read_text()


@pytest.mark.parametrize("is_bare", [True, False])
def test_the_command_verifies_what_is_saved_and_its_plans_come_back(command, times, is_bare):
    data = times.to_numpy() if is_bare else times
    times.to_csv("times.csv", header=not is_bare, index=not is_bare)
    ignored = [0] if is_bare else ["home 0"]
    plan = alphacenter.solve(data, 4, ignore=ignored, out="plan.json", certificate="plan.proof")
    assert command("verify times.csv --plan plan.json --certificate plan.proof")["proven_optimal"]

    site = json.loads(Path("plan.json").read_text())["open"][-1]
    outputs = "--out next.json --certificate next.proof"
    command(f"repair times.csv --plan plan.json --failed {site} {outputs}")
    assert alphacenter.verify(data, "next.json", certificate="next.proof").proven_optimal
    again = alphacenter.evaluate(data, "next.json")
    assert (again.failed, again.left_out) == (plan.open[-1:], ignored)


def test_a_plan_with_labels_is_refused_for_an_array(times):
    with pytest.raises(ValueError, match="by labels"):
        alphacenter.repair(
            times.to_numpy(), alphacenter.solve(times.set_axis(range(1, 10), axis=1), 3)
        )


def test_verify_finds_a_false_claim(costs):
    plan = alphacenter.solve(costs, 4, certificate=True)
    assert alphacenter.verify(costs, plan, cross_check=True).proven_optimal
    findings = alphacenter.verify(costs + 1, plan)
    assert not findings and not findings.proven_optimal and "FAILED" in repr(findings)
    unproven = alphacenter.verify(costs, alphacenter.solve(costs, 4))
    assert unproven.valid and not unproven.proven_optimal and "--" not in repr(unproven)


def test_a_notebook_shows_the_map_and_labels_stay_text(times, places):
    times = times.rename(columns={"Mill": "<script>"})
    plan = alphacenter.solve(times, 3, keep="<script>")
    assert "&lt;script&gt;" in plan._repr_html_() and "<script>" not in plan._repr_html_()

    xy = numpy.random.default_rng(1).uniform(0, 5000, (39, 2))
    plan = alphacenter.solve(times, 3, keep="<script>", customers=xy[:30], sites=xy[30:])
    page = html.unescape(plan._repr_html_())
    assert "<svg" in page and "<script>" not in page and plan._repr_html_().count("<") == 2

    alphacenter.solve(places, 3, report="plan.html", geojson="plan.geojson")
    assert "What if a site fails?" in Path("plan.html").read_text()
    assert json.loads(Path("plan.geojson").read_text())["features"]


def test_no_output_replaces_an_input(times):
    times.to_csv("times.csv")
    before = Path("times.csv").read_bytes()
    plan = alphacenter.solve("times.csv", 3, out="plan.json")
    for attempt in (
        lambda: plan.save("times.csv"),
        lambda: alphacenter.repair(times, "plan.json").save_report("plan.json"),
        lambda: alphacenter.solve("times.csv", 3, report="./times.csv"),
        lambda: alphacenter.repair("times.csv", "plan.json", certificate="plan.json"),
    ):
        with pytest.raises(ValueError, match="it is an input"):
            attempt()
    with pytest.raises(ValueError, match="certificate=True"):
        plan.save_certificate("plan.proof")
    assert Path("times.csv").read_bytes() == before
    assert sorted(path.name for path in Path().iterdir()) == ["plan.json", "times.csv"]
