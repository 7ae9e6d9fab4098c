"""Turn the declared options of a sync into flags, and stored settings back into a command."""

import functools
import inspect
import re
import shlex
from collections.abc import Callable
from enum import StrEnum
from typing import Annotated, Any, cast

import typer

from mincut_connector.database.keys import integer_key
from mincut_connector.database.selection.options.choice import Choice
from mincut_connector.database.selection.options.declarations import Kept, Option, Scalar, options_of
from mincut_connector.database.selection.options.settings import Settings
from mincut_oracle.errors import InputError

_OPTIONS = {
    option.argument: option for holder in (Settings, Choice) for option in options_of(holder).values()
}


def with_sync_options(command: Callable[..., None]) -> Callable[..., None]:
    """Replace a command's parameter ``options`` by a flag for each option of a sync.

    The command gets their values as keyword arguments for ``Client.sync``.
    """
    name, _, *own = inspect.signature(command, eval_str=True).parameters.values()
    keyword = inspect.Parameter.KEYWORD_ONLY
    declared = [
        inspect.Parameter(argument, keyword, default=None, annotation=_annotation(option))
        for argument, option in _OPTIONS.items()
    ]
    parameters = [name, *declared, *(parameter.replace(kind=keyword) for parameter in own)]

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        options = {argument: arguments.pop(argument) for argument in _OPTIONS}
        for argument, option in _OPTIONS.items():
            if option.typed is dict:
                options[argument] = filter_of(options[argument], option.spelling)
        command(options=options, **arguments)

    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def command_for(name: str, settings: Settings) -> str:
    """Return the command that defines an index with these settings."""
    options = options_of(settings)
    words = [word for field, value in settings.chosen().items() for word in _words(options[field], value)]
    return shlex.join(["mincut", "sync", name, *words])


def filter_of(conditions: list[str] | None, option: str) -> dict[str, list[Scalar]]:
    """Return the values that each property may have, from conditions written PROPERTY=VALUE.

    A shell has no types, so a value stands for its text and for the number or boolean that it spells.

    >>> filter_of(["up=true", "state=1", "state=on"], "--where")
    {'up': ['true', True], 'state': ['1', 1, 'on']}
    """
    result: dict[str, list[Scalar]] = {}
    for condition in conditions or ():
        name, equals, text = condition.partition("=")
        if not equals or not name.strip() or name[-1] in "!<>":
            raise InputError(f"{option} takes PROPERTY=VALUE, not {condition!r}")
        values = result.setdefault(name, [])
        values.append(text)
        if text.lower() in ("true", "false"):
            values.append(text.lower() == "true")
        elif (number := integer_key(text)) is not None:
            values.append(number)
        elif re.fullmatch(r"-?[0-9]{1,18}\.[0-9]+", text):
            values.append(float(text))
    return result


def _annotation(option: Option) -> Any:
    """Return the annotation from which Typer makes an option's flag."""
    typed, spelling, help = option.typed, option.spelling, option.help
    if typed in (list, dict):
        typed, help = list[str], f"{help} May be repeated."
    elif isinstance(typed, tuple):
        typed = cast(Any, StrEnum)(option.argument, typed)
    elif typed is bool and option.kept is not Kept.NOWHERE:
        spelling += f"/{_negated(option)}"
    return Annotated[
        typed | None,
        typer.Option(spelling, metavar=option.metavar, help=help, case_sensitive=False, show_default=False),
    ]


def _words(option: Option, value: Any) -> list[str]:
    """Return the arguments that give an option this value."""
    if isinstance(value, bool):
        return [option.spelling if value else _negated(option)]
    if isinstance(value, dict):
        conditions = ((name, each) for name, values in value.items() for each in values)
        spelt = (
            f"{name}={str(each).lower() if isinstance(each, bool) else each}" for name, each in conditions
        )
        value = list(dict.fromkeys(spelt))
    values = value if isinstance(value, list) else [value]
    return [word for each in values for word in (option.spelling, str(each))]


def _negated(option: Option) -> str:
    return option.spelling.replace("--", "--no-")
