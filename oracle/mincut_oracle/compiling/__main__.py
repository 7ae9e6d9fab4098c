"""``python -m mincut_oracle.compiling [FOLDER]``: compile the kernels, by default into this package."""

import os
import sys
from pathlib import Path

from mincut_oracle.errors import MincutError


def main() -> None:
    # Others will run this code, so no setting for this machine or for debugging may shape it.
    for name in [name for name in os.environ if name.startswith("NUMBA_") and name != "NUMBA_CACHE_DIR"]:
        del os.environ[name]
    from mincut_oracle.compiling.ahead import precompile
    from mincut_oracle.runtime.kernel_folders import SHIPPED

    try:
        precompile(Path(sys.argv[1]) if sys.argv[1:] else SHIPPED)
    except (MincutError, OSError) as error:
        sys.exit(f"The kernels could not be compiled ahead, and will be at first use: {error}")


if __name__ == "__main__":
    main()
