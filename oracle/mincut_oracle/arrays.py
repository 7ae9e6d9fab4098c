"""Names for the array types that the package passes around."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int32]
Longs: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]
Numbers: TypeAlias = NDArray[Any]


def frozen(array: Numbers) -> Numbers:
    """A read-only view, for arrays that callers see and later answers rely on."""
    view = array.view()
    view.flags.writeable = False
    return view
