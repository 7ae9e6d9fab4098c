"""The ``mincut`` command."""

import atexit
import gc
import io
import sys

# Python's default of 700 spends a large part of a short run searching freshly imported modules for garbage.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def main() -> None:
    """Run the command line. This is the entry point of the ``mincut`` program."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    # The same goes for the last search, as the process ends.
    atexit.register(gc.freeze)
    from mincut_connector.cli.app import app

    if isinstance(sys.stdout, io.TextIOWrapper):
        # Files and pipes get UTF-8 whatever the locale; a terminal shows what it can.
        encoding = None if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
    app(prog_name="mincut")
