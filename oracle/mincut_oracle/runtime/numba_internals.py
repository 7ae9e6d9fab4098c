"""All use of Numba's private parts. Each has a fallback: if one is gone, things only take longer.

They are a dispatcher's ``_cache`` and ``get_call_template``, a compile result's ``_reduce`` and
``_rebuild``, the option ``_nrt``, and ``cgutils``.
Numba's own cache cannot be shipped: it is tied to a path, a file time and one model of processor.
"""

import hashlib
import pickle
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import numba

from mincut_oracle.runtime.atomic import replacing

Signature: TypeAlias = tuple[Any, ...]
"""The Numba types of a call's arguments."""


def file_name(function: Any, signature: Signature) -> str:
    """Return the name of the file with a kernel's code for a signature. Windows needs it to be short."""
    call = " ".join([function.__module__, *map(str, signature)])
    return f"{function.__name__}-{hashlib.sha256(call.encode()).hexdigest()[:12]}.kernel"


def save(dispatcher: Any, signature: Signature, folder: Path) -> None:
    """Write code that this process has compiled. It is compressed, which also gives it a checksum."""
    from numba.core.serialize import dumps

    with replacing(folder / file_name(dispatcher, signature)) as file:
        file.write(zlib.compress(dumps(dispatcher.overloads[signature]._reduce())))


def look_first_in(folder: Path, dispatcher: Any, before_compiling: Callable[[], None]) -> None:
    """Make a kernel take its code from what ``save`` wrote into ``folder``, or else from Numba's cache.

    ``before_compiling`` is called when neither has it.
    """
    if hasattr(dispatcher, "_cache"):
        dispatcher._cache = _PrecompiledFirst(folder, dispatcher.py_func, dispatcher._cache, before_compiling)


class _PrecompiledFirst:
    """A wrapper of Numba's cache that tries a folder of precompiled code first."""

    def __init__(self, folder: Path, function: Any, cache: Any, before_compiling: Callable[[], None]) -> None:
        self._folder, self._function, self._cache = folder, function, cache
        self._before_compiling = before_compiling

    def load_overload(self, *request: Any, **options: Any) -> Any:
        """Return the compiled code for a signature, or None, upon which Numba compiles it."""
        try:
            return self._load(*request, **options)
        except Exception:  # the file is absent or damaged, or Numba has changed
            result = self._cache.load_overload(*request, **options)
        if result is None:
            self._before_compiling()
        return result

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
    """Make one compiled copy serve all integer types and literals, where Numba would compile one for each."""
    if template := getattr(dispatcher, "get_call_template", None):
        dispatcher.get_call_template = lambda types, keywords: template(tuple(map(_widened, types)), keywords)


def _widened(argument: Any) -> Any:
    return numba.int64 if isinstance(argument, numba.types.Integer) else argument


def without_reference_counts() -> dict[str, Any]:
    """Return the options for ``njit`` that turn off its counting of references to arrays, if it has them."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {"_nrt": False} if hasattr(CPUTargetOptions, "_nrt") else {}


def prefetch_instruction() -> Any:
    """Return an intrinsic ``(table, index)`` that starts to load ``table[index]`` into the processor's cache.

    Return None if this Numba lacks the means.
    """
    try:
        from llvmlite import ir
        from numba.core.cgutils import get_or_insert_function, voidptr_t
    except ImportError:
        return None
    for_reading, into_all_caches, is_data = (ir.IntType(32)(flag) for flag in (0, 3, 1))

    def prefetch(typing: Any, table: Any, index: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            data = context.make_array(table)(context, builder, arguments[0]).data
            address = builder.gep(data, [context.cast(builder, arguments[1], index, numba.intp)])
            operands = [builder.bitcast(address, voidptr_t), for_reading, into_all_caches, is_data]
            kind = ir.FunctionType(ir.VoidType(), [operand.type for operand in operands])
            builder.call(get_or_insert_function(builder.module, kind, "llvm.prefetch.p0"), operands)
            return context.get_dummy_value()

        return numba.void(table, index), generate

    return numba.extending.intrinsic(prefetch)
