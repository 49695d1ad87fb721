"""The GIL, progress and Ctrl-C."""

import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import alphacenter
import pytest

ENDLESS = {"p": 40, "time_limit": 120}


def test_progress_hears_true_bounds(costs):
    heard = []
    plan = alphacenter.solve(costs, 4, progress=lambda *bounds: heard.append(bounds))
    radii = [radius for radius, _ in heard if radius is not None]
    assert radii == sorted(radii, reverse=True) and radii[-1] == plan.radius
    assert all(bound <= plan.radius for _, bound in heard)


def test_progress_can_stop_the_search_or_raise(hard):
    plan = alphacenter.solve(hard, **ENDLESS, progress=lambda radius, _: radius is not None)
    assert (plan.status, plan.stop, len(plan.open)) == ("feasible", "interrupted", 40)

    def fail(*_):
        raise ValueError("--keep as it is")

    with pytest.raises(ValueError, match="--keep as it is"):
        alphacenter.solve(hard, **ENDLESS, progress=fail)


def test_the_time_limit_gives_the_best_plan_so_far(hard):
    plan = alphacenter.solve(hard, 40, time_limit=0.2)
    assert plan.stop == "time_limit" and plan.lower_bound < plan.radius


@pytest.fixture
def ctrl_c():
    """Sends it soon. A shell's background job starts with it ignored, so this sets the handler."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    yield timer.start
    timer.cancel()
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_from_a_thread_that_needs_the_gil(hard, ctrl_c):
    """With the GIL held, the timer could not fire, and the search would reach its limit."""
    started = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        ctrl_c()
        alphacenter.solve(hard, **ENDLESS)
    assert time.monotonic() - started < ENDLESS["time_limit"]
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_the_callers_own_handler_stays_in_charge(hard, ctrl_c):
    heard = []
    signal.signal(signal.SIGINT, lambda *_: heard.append(True))
    ctrl_c()
    assert alphacenter.solve(hard, **ENDLESS, progress=lambda *_: heard).stop == "interrupted"


def test_results_pass_between_threads(costs):
    with ThreadPoolExecutor(3) as pool:
        plans = list(pool.map(lambda p: alphacenter.solve(costs, p), [2, 3, 4]))
    for plan in plans:
        assert max(row["alpha_distance"] for row in plan.assignments) == plan.radius
