"""Bounds far above real use, so that a damaged or hostile file is refused before it fills the memory."""

from mincut_oracle import InputError

# On disk, and again once decompressed.
MOST_BYTES = 512 * 2**20
# Lines of text, and likewise the elements of XML and the lists and objects of JSON.
MOST_LINES = 50_000_000
# Rows times columns: gaps take no room in a file, but they do in memory.
MOST_CELLS = 200_000_000
MOST_COLUMNS = 10_000
LONGEST_CELL = 16 * 2**20
DEEPEST_NESTING = 100
# What a few bytes can stand for: nodes and links that a file only counts, YAML's aliases, a packed sheet.
MOST_UNLISTED_NODES = 1_000_000
MOST_UNLISTED_LINKS = 1_000_000
MOST_ALIASED_BYTES = 2**20
MOST_INFLATION = 100


def check(count: int, limit: int, things: str, file: str) -> None:
    """Raise ``InputError`` if a file has more than ``limit`` of some things."""
    if count > limit:
        raise InputError(f"{file} has more than {limit:,} {things}, which is the limit")


def check_table(rows: int, columns: int, file: str) -> None:
    check(columns, MOST_COLUMNS, "columns", file)
    check_cells(rows * columns, file)


def check_cells(count: int, file: str) -> None:
    check(count, MOST_CELLS, "cells (rows times columns)", file)


def check_size(size: int, file: str, state: str = "") -> None:
    if size > MOST_BYTES:
        raise InputError(f"{file} is larger than {MOST_BYTES // 2**20} MiB{state}, which is the limit")


def check_nesting(depth: int, file: str) -> None:
    if depth > DEEPEST_NESTING:
        raise InputError(f"{file} is nested more than {DEEPEST_NESTING} levels deep, which is the limit")
