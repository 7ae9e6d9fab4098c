"""The options that say how to read files, declared once for every command that takes some."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields
from enum import Enum, StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mincut_connector.cli import options
from mincut_connector.cli.output import note
from mincut_oracle import InputError

if TYPE_CHECKING:
    from mincut_connector.files.assembly.reading import FileNetwork


_FIRST_IN_HELP = ("files", "index", "source", "capacity", "demand", "supply")


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


def _option(metavar: str, help: str, *flags: str, **more: Any) -> Any:
    return typer.Option(*flags, metavar=metavar, help=help, **more)


FilesArgument = Annotated[
    list[Path] | None, typer.Argument(metavar="FILE", help="A network's files, as for --file.")
]


@dataclass
class FileOptions:
    """How to read a network's files. Each field but ``files`` is an argument of ``read_network``."""

    files: Annotated[list[Path] | None, _option("PATH", "A file of links. Repeatable.", "--file")] = None
    nodes: Annotated[Path | None, _option("PATH", "A file of the nodes' names, weights and places.")] = None
    capacity: options.CapacityOption = None
    demand: Annotated[str | None, _option("COLUMN", "What each node needs. A gap counts 0.")] = None
    supply: Annotated[
        str | None, _option("COLUMN", "The most that each node can give. Nodes with supply are sources.")
    ] = None
    link_id: Annotated[str | None, _option("COLUMN", "The links' own ids, if not the format's.")] = None
    default_capacity: options.DefaultCapacityOption = None
    decimals: options.RoundOption = None
    where: Annotated[
        list[str] | None,
        _option("COLUMN=VALUE", "Keep these links alone, or with != the others. Repeatable."),
    ] = None
    count: Annotated[str | None, _option("COLUMN", "How many parallel links each row stands for.")] = None
    reciprocal: options.ReciprocalOption = None
    parallel: options.ParallelOption = None
    ends: Annotated[
        str | None, _option("FIRST,SECOND", "The columns of a link's ends; 1,2 if there is no header.")
    ] = None
    sheet: Annotated[
        list[str] | None, _option("NAME", "A workbook's sheet or a GIS file's layer of links. Repeatable.")
    ] = None
    header_line: Annotated[int | None, _option("N", "The line of a table's header; 0 for none.", min=0)] = (
        None
    )
    separator: Annotated[str | None, _option("CHAR", "What separates cells, or 'tab' or 'space'.")] = None
    quote: Annotated[str | None, _option("CHAR", "What encloses cells, or 'none'.")] = None
    encoding: Annotated[str | None, _option("NAME", "The encoding, such as cp1250, if not Unicode.")] = None
    decimal: Annotated[
        DecimalMark | None,
        typer.Option(case_sensitive=False, help="The decimal mark, where numbers leave doubt."),
    ] = None

    # What to print once the command has given its answer. It has no annotation, so it is no option.
    closing_note = ""

    @property
    def paths(self) -> list[Path]:
        """Every file that is read."""
        return [*(self.files or ()), *([self.nodes] if self.nodes else ())]

    def read_files(self, named: list[Path] | None = None, **more: Any) -> "FileNetwork":
        """Read the ``named`` files and those of ``--file``, with ``more`` arguments of ``read_network``."""
        from mincut_connector.files.assembly.options import ReadOptions
        from mincut_connector.files.assembly.reading import read_files

        given = {field.name: getattr(self, field.name) for field in fields(FileOptions)} | more
        paths = [*(named or ()), *(given.pop("files") or ())]
        if not paths:
            raise InputError("name the network's file")
        given["ends"] = None if self.ends is None else [end.strip() for end in self.ends.split(",")]
        plain = {name: value.value if isinstance(value, Enum) else value for name, value in given.items()}
        return read_files(paths, ReadOptions(**plain))


def with_options(command: Callable[..., None]) -> Callable[..., None]:
    """Replace a command's first parameter by one option for each field of its dataclass.

    The class is ``FileOptions`` or a subclass. Typer sees the options, and the command gets an instance.
    """
    first, *own = inspect.signature(command, eval_str=True).parameters.values()
    shared = inspect.signature(first.annotation).parameters
    ordered = sorted((*own, *shared.values()), key=lambda parameter: parameter.name not in _FIRST_IN_HELP)
    parameters = [parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY) for parameter in ordered]

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        given = first.annotation(**{name: arguments.pop(name) for name in shared})
        exit_code = 0
        try:
            command(given, **arguments)
        except typer.Exit as verdict:
            exit_code = verdict.exit_code
        if given.closing_note:
            note(given.closing_note)
        if exit_code:
            raise typer.Exit(exit_code)

    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run
