"""Where compiled kernels are kept. A folder is named after all that its code depends on, so none is stale."""

import hashlib
import os
import platform
import re
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import llvmlite.binding
import numba
from platformdirs import user_cache_path

PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(r"^from mincut_oracle\.([\w.]+) import", re.MULTILINE)


def sources() -> list[Path]:
    """Return the files that compiled code depends on: the kernels, and the modules that they import.

    All of them count for each kernel, since Numba overlooks a change to a callee in another file.
    """
    kernels = list((PACKAGE / "kernels").rglob("*.py"))
    modules = {name for path in kernels for name in _IMPORT.findall(path.read_text(encoding="utf-8"))}
    modules |= {"runtime.kernel_folders", "runtime.numba_internals"}
    imported = (PACKAGE / f"{name.replace('.', '/')}.py" for name in modules)
    return sorted({*kernels, *filter(Path.is_file, imported)})


def _fingerprint() -> str:
    """Return a hash of the compiler, the target and the kernels' sources.

    It leaves out paths and file times, which an install changes.
    """
    compiler = numba.__version__, llvmlite.__version__, llvmlite.binding.llvm_version_info
    # The suffix names Python's version and its binary interface.
    target = EXTENSION_SUFFIXES[0], platform.system(), platform.machine()
    digest = hashlib.sha256(repr((compiler, target, bool(numba.config.BOUNDSCHECK))).encode())
    for source in sources():
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


FINGERPRINT = _fingerprint()
SHIPPED = PACKAGE / "precompiled"

precompiled = SHIPPED / FINGERPRINT
"""Where kernels look first. Its code runs on any processor of this architecture."""


def cache_folder() -> Path | None:
    """Return the folder for what is compiled on this machine, or None if nothing can be written there."""
    try:
        folder = Path(numba.config.CACHE_DIR or user_cache_path("mincut-oracle"), "kernels", FINGERPRINT)
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):  # the second, for a user without a home
        return None
    return folder if os.access(folder, os.W_OK) else None
