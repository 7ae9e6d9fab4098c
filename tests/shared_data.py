"""Real networks and files, which lie beside the checkout and are not part of it."""

import csv
import gzip
import os
from pathlib import Path

import pytest

FOLDER = Path(os.environ.get("MINCUT_TEST_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))


def data_path(name):
    path = FOLDER / name
    if not path.exists():
        pytest.skip(f"{path} is not here; set MINCUT_TEST_DATA to the folder of test networks")
    return path


def links_of(network):
    with gzip.open(data_path(f"networks/{network}.csv.gz"), "rt", encoding="utf-8") as file:
        return [(row["source"], row["target"]) for row in csv.DictReader(file)]
