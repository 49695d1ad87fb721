"""The command to compare with, and the data that the tests share."""

import json
import os
import subprocess
from pathlib import Path

import numpy
import pandas
import pytest

ROOT = Path(__file__).parents[3]
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
COMMAND = Path(os.environ.get("ALPHACENTER_BIN", TARGET / "debug/alphacenter")).absolute()


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    """Runs the `alphacenter` command, and returns its JSON."""

    def run(arguments):
        ran = subprocess.run(
            [COMMAND, *arguments.split(), "--json"], capture_output=True, text=True, check=False
        )
        assert ran.returncode in (0, 3), ran.stdout + ran.stderr
        return json.loads(ran.stdout)

    return run


@pytest.fixture
def costs():
    return numpy.random.default_rng(1).uniform(1, 60, (30, 9)).round(1)


@pytest.fixture
def times(costs):
    sites = ["Mill", "Quay", "Ridge, North", "Ford", "=Green", "Kiln", "Moor", "Weir", "Zoë"]
    return pandas.DataFrame(costs, index=[f"home {number}" for number in range(30)], columns=sites)


@pytest.fixture
def places():
    """Around a town at 53° north."""
    rng = numpy.random.default_rng(2)
    return pandas.DataFrame({"lon": rng.uniform(-2, -1.8, 25), "lat": rng.uniform(53, 53.1, 25)})


@pytest.fixture
def hard():
    """No search proves this within a test's patience."""
    return numpy.random.default_rng(3).uniform(1, 1000, (400, 400))


@pytest.fixture
def san_francisco():
    chosen = os.environ.get("ALPHACENTER_DATA")
    folder = ROOT / (chosen or "../shared/data")
    if not chosen and not folder.exists():
        pytest.skip("needs ALPHACENTER_DATA")
    name = "san-francisco/SF_network_distance_candidateStore_16_censusTract_205_new.csv"
    return folder / name
