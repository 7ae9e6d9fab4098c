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
    """The index does not know an element, or no longer matches the graph. A sync mends it."""

    def __init__(self, index: str, fault: str) -> None:
        super().__init__(index, fault)

    def __str__(self) -> str:
        return "the index {!r} {}; run `mincut sync`".format(*self.args)


class UnknownIndexError(InputError, LookupError):
    """No finished index has this name."""
