"""The server's jars and the plugin's, made once and kept in the user's cache folder."""

import hashlib
import logging
import re
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

import platformdirs

from mincut_connector.cypher_files import CYPHER_FOLDER
from mincut_connector.server.tools import run_maven
from mincut_oracle.errors import InputError

NEO4J_VERSION = "5.26.30"
_BROWSER_VERSION = "5.24.0"
_COPY_DEPENDENCIES = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies"

log = logging.getLogger(__name__)


def server_jars(version: str) -> Path:
    """Return the folder that holds a release of Neo4j Community, after fetching it if need be."""
    if not re.fullmatch(r"(5\.26|20\d\d\.\d+)\.\d+", version):
        raise InputError(
            f"{version!r} is not a supported Neo4j release, such as {NEO4J_VERSION} or 2026.08.1"
        )
    return _fetched("org.neo4j", "neo4j", version)


def browser_jars() -> Path:
    """Return the folder that holds Neo4j Browser, after fetching it if need be."""
    return _fetched("org.neo4j.client", "neo4j-browser", _BROWSER_VERSION)


def plugin_jar() -> Path:
    """Return the plugin's jar, compiled from the sources that ship with this package."""
    project = CYPHER_FOLDER / "plugin"
    digest = hashlib.sha256()
    for source in [project / "pom.xml", *sorted(project.glob("src/**/*.java"))]:
        digest.update(source.read_bytes())

    def build(work: Path, result: Path) -> None:
        log.info("Building the plugin with Maven. This happens once.")
        shutil.copyfile(project / "pom.xml", work / "pom.xml")
        shutil.copytree(project / "src", work / "src")
        run_maven(work, "build the plugin", "compiler:compile", "jar:jar")
        shutil.copy(work / "target" / "mincut-plugin.jar", result)

    return _cached(f"plugin-{digest.hexdigest()[:16]}", build) / "mincut-plugin.jar"


def _fetched(group: str, artifact: str, version: str) -> Path:
    def fetch(work: Path, result: Path) -> None:
        log.info("Fetching %s %s with Maven. This happens once.", artifact, version)
        shutil.copyfile(Path(__file__).with_name("pom.xml"), work / "pom.xml")
        run_maven(
            work,
            f"fetch {artifact} {version}",
            _COPY_DEPENDENCIES,
            f"-Dwanted.group={group}",
            f"-Dwanted.artifact={artifact}",
            f"-Dwanted.version={version}",
            "-DincludeScope=runtime",
            "-Dmdep.prependGroupId=true",
            f"-DoutputDirectory={result}",
        )

    return _cached(f"{artifact}-{version}", fetch)


def _cached(name: str, make: Callable[[Path, Path], None]) -> Path:
    """Return a folder of the cache, after filling it with ``make(work, result)`` if it is missing.

    The folder appears whole or not at all, whoever else is making it and however this run ends.
    """
    folder = platformdirs.user_cache_path("mincut-oracle", ensure_exists=True) / name
    if not folder.is_dir():
        with tempfile.TemporaryDirectory(dir=folder.parent) as work:
            result = Path(work, "result")
            result.mkdir()
            make(Path(work), result)
            try:
                result.rename(folder)
            except OSError:
                if not folder.is_dir():
                    raise
    return folder
