"""The connector's errors. ``exit_code`` is what the command line exits with."""

from mincut_oracle.errors import InputError, MincutError


class DatabaseError(MincutError):
    """The database could not be reached, refused the work, or kept changing under it."""

    exit_code = 3


class ServerError(DatabaseError):
    """The embedded server or the plugin could not be built or started."""


class MissingToolError(ServerError):
    """Java or Maven is not installed."""


class IndexBusyError(MincutError):
    """Another sync holds the index."""

    exit_code = 4


class StaleIndexError(InputError):
    """The index does not know an element, or no longer matches the graph. A sync mends it.

    The message names the ``index`` and the ``fault``. A ``proviso`` follows where a sync may not help.
    """

    def __init__(self, index: str, fault: str, proviso: str = "") -> None:
        super().__init__(index, fault, *filter(None, [proviso]))

    def __str__(self) -> str:
        index, fault, *proviso = self.args
        return f"the index {index!r} {fault}; run `mincut sync`{''.join(proviso)}"


class UnknownIndexError(InputError, LookupError):
    """No finished index has this name."""
