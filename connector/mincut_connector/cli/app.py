"""The ``mincut`` application: which commands there are, and how errors become exit codes.

Command modules import slow libraries (Numba, SciPy, the Neo4j driver) inside their functions, so that
``mincut --help`` is quick.
"""

import os
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from mincut_connector.cli.commands.check import check
from mincut_connector.cli.commands.diff import diff
from mincut_connector.cli.commands.explain import explain
from mincut_connector.cli.commands.inspect import inspect
from mincut_connector.cli.commands.load import load
from mincut_connector.cli.commands.outage import outage
from mincut_connector.cli.commands.queries import connectivity, degradation, failure, insertion, pairs
from mincut_connector.cli.commands.rank import rank
from mincut_connector.cli.commands.reinforce import reinforce
from mincut_connector.cli.commands.report import report
from mincut_connector.cli.commands.server import demo, plugin, server
from mincut_connector.cli.commands.shortage import shortage
from mincut_connector.cli.commands.status import drop, status
from mincut_connector.cli.commands.suggest import suggest
from mincut_connector.cli.commands.sync import sync
from mincut_connector.cli.commands.what_if import what_if
from mincut_connector.cli.commands.windows import windows
from mincut_connector.cli.output import note
from mincut_oracle.errors import InputError, InputWarning, MincutError, OutageLimitError

BAD_INPUT = 2
# Never 1, which tells a script that its check failed.
INTERNAL_ERROR = 70
BROKEN_PIPE = 141


# The commands under their headings, in the order of `mincut --help`.
_COMMANDS: dict[str, tuple[Callable[..., None], ...]] = {
    "Get started": (demo, inspect, report),
    "What fails, and who suffers": (rank, shortage, outage, what_if, connectivity, explain),
    "Checks for scripts, which exit with 1 on a finding": (check, windows, diff),
    "What to build": (reinforce, suggest),
    "Neo4j": (server, plugin, load, sync, status, drop),
    "The questions of the paper's oracle": (failure, insertion, degradation, pairs),
}


class _Commands(TyperGroup):
    """The root command: it lists the commands by job, and turns their errors into exit codes."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        for heading, functions in _COMMANDS.items():
            names = [function.__name__.replace("_", "-") for function in functions]
            summaries = ((self.commands[name].help or "").partition("\n")[0] for name in names)
            with formatter.section(heading):
                formatter.write_dl(list(zip((name.ljust(width) for name in names), summaries, strict=True)))

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Accept ``--debug`` after the command's name as well as before it."""
        end = args.index("--") if "--" in args else len(args)
        if "--debug" in args[:end]:
            args = ["--debug", *(arg for arg in args[:end] if arg != "--debug"), *args[end:]]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        try:
            with _warnings_as_notes():
                result = super().invoke(ctx)
            sys.stdout.flush()
        except (typer.Exit, typer.Abort, typer.TyperException):
            raise
        except BrokenPipeError:
            # The reader closed the pipe, as `head` does. Python flushes again at exit, which must not fail.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise typer.Exit(BROKEN_PIPE) from None
        except Exception as error:
            if ctx.params["debug"]:
                traceback.print_exc()
            message, exit_code = _message_and_code(error)
            note(f"error: {message}")
            raise typer.Exit(exit_code) from None
        return result


class _Command(TyperCommand):
    """A command whose text arguments are decoded as UTF-8 in any locale."""

    def invoke(self, ctx: Any) -> Any:
        ctx.params = {name: _decoded(value) for name, value in ctx.params.items()}
        return super().invoke(ctx)


def _decoded(value: Any) -> Any:
    """Return an argument with its text decoded as UTF-8.

    Under an ASCII locale, as in cron, Python passes on an accented letter as one surrogate for each byte.
    Paths are left as they came, since the system needs those bytes to find them.
    """
    if isinstance(value, list | tuple):
        return type(value)(map(_decoded, value))
    if type(value) is str and not value.isascii():
        with suppress(UnicodeError):
            return value.encode("utf-8", "surrogateescape").decode()
    return value


@contextmanager
def _warnings_as_notes() -> Iterator[None]:
    """Print each distinct InputWarning once, as ``warning: ...``."""
    told: set[str] = set()
    show_other = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if not issubclass(category, InputWarning):
            show_other(message, category, *place, **more)
        elif str(message) not in told:
            told.add(str(message))
            note(f"warning: {message}")

    with warnings.catch_warnings(action="always", category=InputWarning):
        warnings.showwarning = show
        yield


def _message_and_code(error: Exception) -> tuple[str, int]:
    """Return the message and the exit code for an error."""
    if isinstance(error, OutageLimitError) and "--effort" not in str(error):
        return f"{error}. --effort 10 allows ten times as much", BAD_INPUT
    if isinstance(error, InputError):
        return str(error), BAD_INPUT
    if isinstance(error, MincutError):
        return str(error), getattr(error, "exit_code", INTERNAL_ERROR)
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}", BAD_INPUT
    return f"unexpected {type(error).__name__}: {error} (--debug shows where)", INTERNAL_ERROR


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"mincut {version('mincut-oracle')}")
        raise typer.Exit


app = typer.Typer(
    cls=_Commands,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    # Plain text: markup would swallow the brackets in users' own words.
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)


@app.callback()
def mincut(
    debug: Annotated[bool, typer.Option("--debug", help="Show the traceback of an error.")] = False,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """If this fails, who loses redundancy and who goes without? What should we build?"""


for _function in chain.from_iterable(_COMMANDS.values()):
    app.command(cls=_Command)(_function)
