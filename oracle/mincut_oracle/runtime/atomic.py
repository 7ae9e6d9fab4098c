"""Writing a file so that its readers find the old one or the new one, and never a part."""

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO


@contextmanager
def replacing(path: str | os.PathLike[str], *, private: bool = False) -> Iterator[BinaryIO]:
    """Open a file for writing that takes the place of ``path`` if the block ends without an error.

    A symbolic link is followed, and the old file's permissions are kept. A ``private`` file is for its owner
    alone, from its first byte on. An ``OSError`` names ``path``, not the temporary file.
    """
    given = Path(path)
    if given.exists() and not given.is_file():  # a pipe or a device is written to, never replaced
        with given.open("wb") as file:
            yield file
        return
    target = Path(os.path.realpath(given))
    temporary = target.with_name(f".{uuid.uuid4().hex}.part")
    mode = 0o600 if private else 0o666
    try:
        with open(temporary, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            if target.exists() and not private:
                temporary.chmod(target.stat().st_mode)
            yield file
        temporary.replace(target)
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        with suppress(OSError):
            temporary.unlink()
