"""Bounds far above real use, so that a damaged or hostile file is refused before it fills the memory."""

from mincut_oracle import InputError

# On disk, and again once decompressed.
MOST_BYTES = 512 * 2**20
MOST_LINES = 50_000_000
# Rows times columns: gaps take no room in a file, but they do in memory.
MOST_CELLS = 200_000_000
MOST_COLUMNS = 10_000
LONGEST_CELL = 16 * 2**20
DEEPEST_NESTING = 100


def check_cells(count: int, file: str) -> None:
    if count > MOST_CELLS:
        raise InputError(
            f"{file} has more than {MOST_CELLS:,} cells (rows times columns), which is the limit"
        )


def check_nesting(depth: int, file: str) -> None:
    if depth > DEEPEST_NESTING:
        raise InputError(f"{file} is nested more than {DEEPEST_NESTING} levels deep, which is the limit")
