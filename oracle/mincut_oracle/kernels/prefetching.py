"""Asking for memory ahead of its use. On a large graph with no locality, most time goes to waiting for it."""

from typing import TYPE_CHECKING, Any

import numba
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic

from mincut_oracle.tables import Records

_FOR_READING, _INTO_ALL_CACHES, _DATA = (ir.IntType(32)(flag) for flag in (0, 3, 1))


def _compiled_prefetch(typing: Any, table: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(table)(context, builder, arguments[0]).data
        address = builder.gep(data, [context.cast(builder, arguments[1], index, numba.intp)])
        operands = [builder.bitcast(address, cgutils.voidptr_t), _FOR_READING, _INTO_ALL_CACHES, _DATA]
        kind = ir.FunctionType(ir.VoidType(), [operand.type for operand in operands])
        builder.call(cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0"), operands)
        return context.get_dummy_value()

    return numba.void(table, index), generate


if TYPE_CHECKING or numba.config.DISABLE_JIT:

    def prefetch(table: Records, index: int) -> None:
        """A hint that ``table[index]`` is wanted soon. It changes nothing, even if that is out of bounds."""

else:
    prefetch = intrinsic(_compiled_prefetch)
