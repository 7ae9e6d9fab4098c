"""The package as users install it, run far from the checkout."""

import os
import shutil
import signal
import stat
import subprocess
import sys
import sysconfig
import urllib.parse
import urllib.request
import zipfile
from pathlib import Path

import psutil
import pytest

from mincut_connector.server.embedded import free_port
from tests.database.commands import running
from tests.database.graph import OPTIONS
from tests.database.test_server import assert_loopback_only
from tests.install.test_demo import answers_in, right_answers

ROOT = Path(__file__).resolve().parents[2]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def pip_install(python, *arguments):
    run(sys.executable, "-m", "pip", "--python", python, "install", "--quiet", "--no-compile", *arguments)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a commit, so that changes are tested before they are committed."""
    folder = tmp_path_factory.mktemp("repository")
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    for name in ("oracle", "connector", "cypher"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message", "Snapshot"]):
        run("git", "-c", "user.name=test", "-c", "user.email=test@localhost", *command, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(repository, tmp_path_factory):
    """Built from the source distribution, which is thus tested too."""
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", folder, repository)
    [wheel] = folder.glob("*.whl")
    return wheel


@pytest.fixture(scope="module")
def mincut(wheel, tmp_path_factory):
    """The command in a new environment, which has only the dependencies that the wheel declares."""
    folder = tmp_path_factory.mktemp("environment")
    run(sys.executable, "-m", "venv", "--without-pip", folder)
    pip_install(folder / "bin" / "python", wheel)
    return folder / "bin" / "mincut"


@pytest.fixture
def elsewhere(tmp_path):
    inherited = {
        name: value for name, value in os.environ.items() if not name.startswith(("NEO4J_", "PYTHON"))
    }
    return {"cwd": tmp_path, "env": {**inherited, "XDG_STATE_HOME": str(tmp_path / "state")}}


def assert_first_answer_compiles_nothing(command, folder):
    (folder / "links.csv").write_text("from,to\ns,a\na,b\n")
    environment = os.environ | {"PYTHONPATH": str(folder), "NUMBA_CACHE_DIR": str(folder / "cache")}
    question = ["failure", "a", "b", "--file", "links.csv", "--source", "s", "--format", "csv"]
    assert run(*command, *question, cwd=folder, env=environment).endswith("b,1\n")
    assert [path for path in (folder / "cache").rglob("*") if path.is_file()] == []


def test_the_wheel_comes_compiled_and_its_name_says_so(wheel, mincut, tmp_path):
    python, abi, platform = wheel.stem.split("-")[-3:]
    assert python == abi == f"cp{sysconfig.get_config_var('py_version_nodot')}"
    assert platform != "any"
    assert_first_answer_compiles_nothing([mincut], tmp_path)


def test_a_git_url_installs_the_same_files_as_the_wheel(repository, wheel, tmp_path):
    pip_install(sys.executable, "--no-deps", "--target", tmp_path, f"git+{repository.as_uri()}")
    with zipfile.ZipFile(wheel) as archive:
        packed = {name: archive.read(name) for name in archive.namelist() if ".dist-info" not in name}
    # The two builds may have met different releases of Numba, and so differ in their compiled kernels.
    sources = {name: content for name, content in packed.items() if not name.endswith(".kernel")}
    assert {name: (tmp_path / name).read_bytes() for name in sources} == sources
    assert_first_answer_compiles_nothing([sys.executable, tmp_path / "bin" / "mincut"], tmp_path)
    assert {"mincut_connector/demo/NOTICE", "mincut_connector/cypher/queries/failure.cypher"} < packed.keys()
    assert not [name for name in packed if name.endswith((".jar", ".class"))]


def test_plugin(mincut, elsewhere, tmp_path):
    elsewhere["env"]["XDG_CACHE_HOME"] = str(tmp_path / "cache")
    jar = run(mincut, "plugin", "--out", "new/plugins", **elsewhere).strip()
    assert "mincut/Procedures.class" in zipfile.ZipFile(tmp_path / jar).namelist()


def test_demo(mincut, elsewhere, tmp_path):
    # A user's own database is none of the demo's business.
    elsewhere["env"] |= {"NEO4J_URI": "not a URI", "NEO4J_DATABASE": "theirs", "NEO4J_PASSWORD": "theirs"}
    output = run(mincut, "demo", **elsewhere)
    assert "CALL mincut.outage('backbone', r)" in output
    assert "Computed in Python" not in output
    assert "Internet Topology Zoo (CC BY 4.0)" in output and "demands are made up" in output
    assert answers_in(output) == right_answers()
    assert "Vlissingen" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_server_with_browser_is_found_by_the_other_commands(mincut, elsewhere, tmp_path):
    port, home = free_port(), tmp_path / "a folder"
    (tmp_path / "links.csv").write_text("from,to\ns,a\na,b\n")
    with running([mincut, "server", "--port", str(port), "--data", home, "--browser"], **elsewhere) as server:
        ready, browser = server.stdout.readline(), server.stdout.readline().split()[-1]
        assert f"bolt://127.0.0.1:{port}" in ready
        [java] = psutil.Process(server.pid).children()
        assert_loopback_only(java, [port, urllib.parse.urlsplit(browser).port])
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        assert b"Neo4j Browser" in direct.open(browser).read()

        password = (home / "password").read_text().strip()
        assert password not in ready + " ".join(java.cmdline())
        for secret in (home / "password", *tmp_path.glob("state/**/*.json")):
            assert stat.S_IMODE(secret.stat().st_mode) == 0o600
        wrong = {**elsewhere["env"], "NEO4J_PASSWORD": "not-the-password"}
        assert subprocess.run([mincut, "status"], env=wrong, capture_output=True).returncode == 3

        run(mincut, "load", "links.csv", *OPTIONS, **elsewhere)
        run(mincut, "sync", "net", *OPTIONS, "--source", "s", **elsewhere)
        assert run(mincut, "failure", "a", "b", "--index", "net", "--format", "csv", **elsewhere).endswith(
            "b,1\n"
        )
        server.send_signal(signal.SIGTERM)
        assert server.wait(90) == 0
    assert not java.is_running()
    assert not list(tmp_path.glob("state/**/*.json"))
