"""Precompiled kernels: they serve all ordinary use, and never run where they do not fit."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import grimp
import pytest

from mincut_oracle.compiling.steps import all_kernels
from mincut_oracle.runtime import kernel_folders

ROOT = Path(__file__).resolve().parents[2]

# One small kernel. It prints the answer, and how many signatures it compiled.
PROBE = """
import numpy as np
from mincut_oracle.runtime.arrays import frozen
from mincut_oracle.kernels.outages.worst import claim_ranks
claimed = np.full(3, -1)
claim_ranks(frozen(np.array([[0, 2]], np.int32)), np.arange(1), np.arange(4, dtype=np.int32), claimed)
print(claimed.tolist(), len(claim_ranks.stats.cache_misses))
"""
LOADED, COMPILED = "[0, 0, -1] 0\n", "[0, 0, -1] 1\n"


def python(folder, *arguments, **settings):
    """Run with the package in this folder."""
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_DISABLE_JIT"}
    environment |= {"PYTHONPATH": os.pathsep.join(map(str, [folder, ROOT / "connector", ROOT])), **settings}
    done = subprocess.run(
        [sys.executable, *arguments], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    ignored = shutil.ignore_patterns("__pycache__", "precompiled")
    shutil.copytree(kernel_folders.PACKAGE, folder / "mincut_oracle", ignore=ignored)
    python(folder, "-m", "mincut_oracle.compiling")
    return folder


@pytest.fixture
def installed(built, tmp_path):
    """At another path, and with other file times."""
    return shutil.copytree(built, tmp_path / "installed", copy_function=shutil.copyfile)


def probe(installed, prelude="", **settings):
    return python(installed, "-c", prelude + PROBE, **{"NUMBA_CACHE_DIR": installed / "cache", **settings})


def test_every_kernel_is_precompiled(built):
    """If not, let ``compiling/rehearsal.py`` reach it."""
    shipped = [file.name.partition("-")[0] for file in built.glob("mincut_oracle/precompiled/*/*")]
    names = [kernel.__name__ for kernel in all_kernels() if kernel.__module__.startswith("mincut_oracle")]
    assert len(names) > 20
    assert [name for name in names if shipped.count(name) < names.count(name)] == []


def test_ordinary_use_compiles_nothing(installed):
    """If it does, hand the kernel the types that it has elsewhere, or else extend the rehearsal."""
    assert python(installed, "-m", "tests.install.ordinary_use", NUMBA_CACHE_DIR=installed / "cache") == ""


def test_it_needs_no_cache_folder_and_no_certain_processor(installed):
    (installed / "cache").write_text("Not even root can make a folder of this.")
    assert probe(installed, NUMBA_CPU_NAME="generic") == LOADED


def test_an_edit_is_seen_and_compiled_once(installed):
    assert probe(installed) == LOADED
    with (installed / "mincut_oracle/kernels/outages/worst.py").open("a") as source:
        source.write("\n@kernel\ndef claim_ranks(spans, order, onward, claimed):\n    claimed[0] = 7\n")
    assert [probe(installed), probe(installed)] == ["[7, -1, -1] 1\n", "[7, -1, -1] 0\n"]


def test_damaged_code_is_not_run(installed):
    for file in installed.glob("mincut_oracle/precompiled/*/claim_ranks-*"):
        code = bytearray(file.read_bytes())
        code[len(code) // 2] ^= 1
        file.write_bytes(code)
    assert probe(installed) == COMPILED


@pytest.mark.parametrize(
    "prelude",
    [
        "import numba; numba.__version__ = '0.0.1'",
        "from numba.core.compiler import CompileResult; del CompileResult._rebuild",
    ],
)
def test_another_numba_compiles_at_first_use(installed, prelude):
    assert probe(installed, prelude) == COMPILED


@pytest.mark.parametrize(
    "prelude",
    [
        "pass",
        "import numba.core.cpu; del numba.core.cpu.CPUTargetOptions",
        "import numba.core.cgutils as tools; del tools.voidptr_t",
    ],
)
def test_kernels_work_without_numbas_private_parts_and_count_negative_indices_from_the_end(prelude):
    """Each part is missing only while our modules are imported, since Numba itself needs it."""
    program = f"""
import numpy as np, numba.core.cgutils, numba.core.cpu, numba.core.registry
before = [(module, dict(vars(module))) for module in (numba.core.cgutils, numba.core.cpu)]
{prelude}
from mincut_oracle.kernels.jit import kernel
from mincut_oracle.kernels.prefetching import prefetch
for module, names in before:
    vars(module).update(names)
print(kernel(lambda values, index: (prefetch(values, index), values[index])[1])(np.arange(4)[2:], -1))
"""
    assert python(ROOT / "oracle", "-c", program) == "3\n"


def test_compiling_is_announced_once_and_only_when_it_happens(installed):
    prelude = "from mincut_oracle import progress; progress._listener.set(lambda stage, *_: print(stage))"
    assert probe(installed, prelude) == LOADED
    shutil.rmtree(installed / "mincut_oracle/precompiled")
    assert [probe(installed, prelude), probe(installed, prelude)] == ["compile\n" + COMPILED, LOADED]


def test_the_users_own_numba_code_is_left_alone(built):
    program = """
import numba, tracemalloc
from numba.core import event
from numba.experimental import jitclass
listeners = {kind: list(each) for kind, each in event._registered.items() if each}
tracemalloc.start()
import mincut_oracle.flow.build
print(tracemalloc.get_traced_memory()[1] < 20e6)
tracemalloc.stop()
from mincut_oracle import Analysis, Network
Analysis(Network.from_links([(0, 1), (1, 2), (2, 0)]), [0]).labels()
print(listeners == {kind: each for kind, each in event._registered.items() if each})

@jitclass([("x", numba.int64)])
class Counter:
    def __init__(self, x):
        self.x = x

generated = {}
exec("def f(x): return x + 1", generated)
print(Counter(1).x, numba.njit(generated["f"])(1))
"""
    assert python(built, "-c", program) == "True\nTrue\n1 2\n"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("numba.__version__", "0.0.1"),
        ("llvmlite.__version__", "0.0.1"),
        ("llvmlite.binding.llvm_version_info", (1, 0, 0)),
        ("numba.config.BOUNDSCHECK", 1),
        ("platform.machine", lambda: "vax"),
        ("mincut_oracle.runtime.kernel_folders.EXTENSION_SUFFIXES", [".cpython-27-x86_64-linux-gnu.so"]),
    ],
)
def test_another_compiler_or_target_has_another_folder(name, value, monkeypatch):
    monkeypatch.setattr("numba.config.BOUNDSCHECK", None)
    before = kernel_folders._fingerprint()
    monkeypatch.setattr(name, value)
    assert kernel_folders._fingerprint() != before


def test_all_that_kernels_import_names_the_folder():
    graph = grimp.build_graph("mincut_oracle", cache_dir=None, exclude_type_checking_imports=True)
    kernels = graph.find_descendants("mincut_oracle.kernels")
    imported = {name for module in kernels for name in graph.find_modules_directly_imported_by(module)}
    hashed = {
        ".".join(path.relative_to(kernel_folders.PACKAGE.parent).with_suffix("").parts).removesuffix(
            ".__init__"
        )
        for path in kernel_folders.sources()
    }
    assert (kernels | imported) - hashed == {"mincut_oracle.progress"}
