import warnings

import pytest

from mincut_connector.files import read_network
from mincut_oracle import InputWarning


@pytest.fixture
def write(tmp_path):
    def write(content, name="links.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(write):
    """Read content from a file whose name tells nothing. It must warn of ``warns``, and nothing else.

    Unless the options say otherwise, one-way links are read both ways on purpose.
    """

    def read(content, capacity=None, warns=(), **options):
        if "one_way" not in options:
            options.setdefault("orientation", "undirected")
        with warnings.catch_warnings(record=True, action="always") as caught:
            network = read_network(write(content, "network"), capacity, **options)
        told = [str(warning.message) for warning in caught if warning.category is InputWarning]
        expected = [warns] if isinstance(warns, str) else warns
        assert len(told) == len(expected), told
        assert all(part in message for part, message in zip(expected, told, strict=True)), told
        return network

    return read
