"""Finding Java and Maven, and running Maven."""

import os
import re
import shutil
import subprocess
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from mincut_connector.errors import MissingToolError, ServerError

OLDEST_JAVA = 17


@cache
def find_java(least: int = OLDEST_JAVA) -> Path:
    """Return the first Java that is new enough: JAVA_HOME's, the one on PATH, or one beside these."""
    for java in _java_candidates():
        if _java_version(java) >= least:
            return java
    raise MissingToolError(f"Java {least} or later is missing: install a JDK, or set JAVA_HOME")


def find_maven() -> str:
    maven = shutil.which("mvn")
    if not maven:
        raise MissingToolError("Maven is missing: install it, so that `mvn` is on PATH")
    return maven


def run_maven(folder: Path, purpose: str, *arguments: str) -> None:
    """Run Maven in ``folder``. If it fails, raise a ``ServerError`` that names the ``purpose``."""
    environment = {**os.environ, "JAVA_HOME": str(find_java().parents[1])}
    if not Path(environment["JAVA_HOME"], "release").exists():
        # A launcher such as macOS's lies outside any JDK; Maven then finds the JDK by itself.
        environment = dict(os.environ)
    done = subprocess.run(
        [find_maven(), "--batch-mode", "--quiet", "-Dstyle.color=never", *arguments],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    if done.returncode:
        if "No compiler is provided" in done.stdout:
            raise MissingToolError("a JDK is missing: this Java has no compiler")
        lines = re.findall(r"\[ERROR\] *(\S.*)", done.stdout) or done.stdout.splitlines() or ["no output"]
        raise ServerError(f"Maven could not {purpose}: {lines[0]:.500}")


def _java_candidates() -> Iterator[Path]:
    home = os.environ.get("JAVA_HOME")
    named = [shutil.which("java", path=Path(home, "bin")) if home else None, shutil.which("java")]
    found = [Path(java).resolve() for java in named if java]
    yield from found
    for java in found:
        if Path(java.parents[1], "release").exists():
            yield from sorted(java.parents[1].parent.glob(f"*/bin/{java.name}"))


def _java_version(java: Path) -> int:
    try:
        said = subprocess.run([java, "-version"], capture_output=True, text=True, errors="replace").stderr
    except OSError:
        return 0
    version = re.search(r'version "(\d+)', said)
    return int(version[1]) if version else 0
