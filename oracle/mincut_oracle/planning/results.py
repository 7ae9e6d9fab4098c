"""The decorator that makes planning's result classes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform

_Class = TypeVar("_Class", bound=type)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def result(cls: _Class) -> _Class:
    """Make ``cls`` a frozen dataclass that can gain fields, if they come last and have defaults.

    A pickle that lacks such a field gets its default, and ``repr`` leaves out a field that has its default.
    """
    made: Any = dataclass(frozen=True, slots=True, repr=False)(cls)
    made.__repr__, made.__setstate__ = _repr_without_defaults, _set_state
    return made  # type: ignore[no-any-return]


def _repr_without_defaults(self: Any) -> str:
    shown = (
        f"{each.name}={getattr(self, each.name)!r}"
        for each in fields(self)
        if each.repr and getattr(self, each.name) is not each.default
    )
    return f"{type(self).__name__}({', '.join(shown)})"


def _set_state(self: Any, state: Sequence[Any]) -> None:
    for position, each in enumerate(fields(self)):
        object.__setattr__(self, each.name, state[position] if position < len(state) else each.default)
