"""What a program can be written against, as plain data: names, parameters, commands and options."""

import inspect
from dataclasses import fields, is_dataclass
from enum import Enum
from importlib import import_module

import typer

from mincut_connector.cli.app import app

MODULES = (
    "mincut_oracle",
    "mincut_oracle.errors",
    "mincut_oracle.planning",
    "mincut_oracle.progress",
    "mincut_oracle.structures",
    "mincut_connector",
    "mincut_connector.cli",
    "mincut_connector.errors",
    "mincut_connector.files",
    "mincut_connector.report",
)


def python_names():
    """Each public function, class and member, by its dotted name."""
    found = {}
    for name, value in _public_values():
        found[name] = _described(value)
        if inspect.isclass(value):
            found |= {f"{name}.{member}": about for member, about in _members(value)}
    return found


def command_line():
    """Each command's arguments in order, and each spelling of its options."""
    root = typer.main.get_command(app)
    return {name: _parameters_of(command) for name, command in {"": root, **root.commands}.items()}


def _public_values():
    for name in MODULES:
        module = import_module(name)
        own = [key for key, value in vars(module).items() if _is_ours(value) and not key.startswith("_")]
        for key in getattr(module, "__all__", own):
            yield f"{name}.{key}", getattr(module, key)
    # Users reach these through results, and never import them.
    from mincut_connector.database.selection.options.settings import Settings
    from mincut_connector.database.sync.results import Change
    from mincut_oracle.keys import Keys

    yield from {
        "SyncResult.changes[]": Change,
        "IndexStatus.settings": Settings,
        "Network.keys": Keys,
    }.items()


def _is_ours(value):
    return (inspect.isclass(value) or inspect.isfunction(value)) and value.__module__.startswith("mincut_")


def _members(kind):
    names = {name for base in kind.__mro__ if _is_ours(base) for name in vars(base)}
    names |= {field.name for field in fields(kind)} if is_dataclass(kind) else set()
    for name in sorted(names):
        if not name.startswith("_"):
            value = getattr(kind, name, None)
            yield name, _described(value) if inspect.isroutine(value) and callable(value) else {}


def _described(value):
    if inspect.isclass(value) and issubclass(value, Exception):
        return {"bases": [base.__name__ for base in value.__mro__[1:]]}
    parameters = inspect.signature(value).parameters.values()
    return {"parameters": [[each.name, each.kind.name, _default(each.default)] for each in parameters]}


def _default(value):
    if value is inspect.Parameter.empty:
        return "required"
    return repr(value) if isinstance(value, str | int | float | tuple | None) else "optional"


def _parameters_of(command):
    arguments, options = [], {}
    for parameter in command.params:
        choices = type(parameter.default) if isinstance(parameter.default, Enum) else ()
        about = {"required": parameter.required, "choices": [choice.value for choice in choices]}
        if parameter.param_type_name == "argument":
            arguments.append(about)
        else:
            about |= {"flag": parameter.is_flag, "repeats": parameter.multiple}
            options |= dict.fromkeys([*parameter.opts, *parameter.secondary_opts], about)
    return {"arguments": arguments, "options": options}
