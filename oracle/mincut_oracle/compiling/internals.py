"""All use of Numba's private parts. If one is gone, things take longer and nothing else changes.

They are a dispatcher's ``_cache`` and ``get_call_template``, a result's ``_reduce`` and ``_rebuild``, and
the ``calltypes`` that a compiler pass sees.
Numba's own cache cannot be shipped: it is tied to a path, a file time and one model of processor.
"""

import hashlib
import pickle
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias

import numba

from mincut_oracle.runtime.atomic import replacing

Signature: TypeAlias = tuple[Any, ...]
"""The Numba types of a call's arguments."""


def file_name(function: Any, signature: Signature) -> str:
    """Of the file with a kernel's code for this signature. It is short, as Windows limits a path."""
    call = " ".join([function.__module__, *map(str, signature)])
    return f"{function.__name__}-{hashlib.sha256(call.encode()).hexdigest()[:12]}.kernel"


def save(dispatcher: Any, signature: Signature, folder: Path) -> None:
    """Write code that this process has compiled. Compressing it adds a checksum."""
    from numba.core.serialize import dumps

    with replacing(folder / file_name(dispatcher, signature)) as file:
        file.write(zlib.compress(dumps(dispatcher.overloads[signature]._reduce())))


def look_first_in(folder: Path, dispatcher: Any) -> None:
    """Let a kernel take its code from what ``save`` wrote there."""
    if hasattr(dispatcher, "_cache"):
        dispatcher._cache = _PrecompiledFirst(folder, dispatcher.py_func, dispatcher._cache)


class _PrecompiledFirst:
    """Stands before Numba's cache, and leaves to it all that the folder cannot serve."""

    def __init__(self, folder: Path, function: Any, cache: Any) -> None:
        self._folder, self._function, self._cache = folder, function, cache

    def load_overload(self, *request: Any, **options: Any) -> Any:
        try:
            return self._load(*request, **options)
        except Exception:  # the file is absent or damaged, or Numba has changed
            return self._cache.load_overload(*request, **options)

    def _load(self, signature: Signature, context: Any) -> Any:
        from numba.core.compiler import CompileResult

        packed = (self._folder / file_name(self._function, signature)).read_bytes()
        context.refresh()
        result = CompileResult._rebuild(context, *pickle.loads(zlib.decompress(packed)))
        if result.signature.args != signature:
            raise LookupError("the code is for other types of the same names")
        return result

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cache, name)


def widen_integers(dispatcher: Any) -> None:
    """Let one copy serve all integer types and literals, where Numba would compile one for each."""
    if template := getattr(dispatcher, "get_call_template", None):
        dispatcher.get_call_template = lambda types, keywords: template(tuple(map(_widened, types)), keywords)


def _widened(argument: Any) -> Any:
    return numba.int64 if isinstance(argument, numba.types.Integer) else argument


def unsigned_indexing() -> dict[str, Any]:
    """Options for ``njit`` under which no index counts from an array's end.

    Allowing for that in every access takes a fifteenth of a build.
    """
    try:
        return {"pipeline_class": _compiler_with_unsigned_indices()}
    except Exception:  # Numba has changed
        return {}


def _compiler_with_unsigned_indices() -> type:
    from numba.core.compiler import Compiler
    from numba.core.compiler_machinery import FunctionPass, register_pass
    from numba.core.typed_passes import NopythonTypeInference

    @register_pass(mutates_CFG=False, analysis_only=False)
    class UnsignedIndices(FunctionPass):  # type: ignore[misc]
        _name = "mincut_unsigned_indices"

        def __init__(self) -> None:
            super().__init__()

        def run_pass(self, state: Any) -> bool:
            with suppress(AttributeError):
                _make_indices_unsigned(state.calltypes)
            return True

    class WithUnsignedIndices(Compiler):  # type: ignore[misc]
        def define_pipelines(self) -> Any:
            for pipeline in (pipelines := super().define_pipelines()):
                with suppress(AttributeError, ValueError):
                    pipeline.add_pass_after(UnsignedIndices, NopythonTypeInference)
                    pipeline.finalize()
            return pipelines

    return WithUnsignedIndices


def _make_indices_unsigned(calltypes: dict[Any, Any]) -> None:
    """Numba casts an index to the type that the access's signature names."""
    for step, call in list(calltypes.items()):
        if getattr(step, "op", type(step).__name__) in ("getitem", "SetItem"):
            array, index, *value = call.args
            if isinstance(array, numba.types.Array) and isinstance(index, numba.types.Integer):
                unsigned = call.replace(args=(array, numba.uintp, *value))
                del calltypes[step]  # it refuses to overwrite
                calltypes[step] = unsigned
