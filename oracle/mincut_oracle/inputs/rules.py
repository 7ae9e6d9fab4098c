"""How rows are to be read as links, and how users hear of what was assumed."""

import inspect
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any, TypedDict

from mincut_oracle.errors import InputError, InputWarning

MOST_DECIMALS = 400

_CHOICES = {
    "reciprocal": ("merge", "separate"),
    "parallel": ("merge", "separate"),
    "orientation": ("undirected", "natural", "reverse"),
}
_COLUMNS = ("one_way", "link_id")
_FLAGS = {"decimals": "round"}


def warn(message: str) -> None:
    """Warn of an assumption, by an ``InputWarning`` at the line of the user's own call."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(("mincut_oracle.", "mincut_connector.")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


class Options(TypedDict, total=False):
    """What every constructor takes, as ``Network.from_links`` describes it."""

    reciprocal: str | None
    parallel: str | None
    default_capacity: Any
    decimals: int | None
    orientation: str | None
    one_way: str | Iterable[Any] | None
    link_id: str | None


@dataclass(frozen=True, kw_only=True)
class Rules:
    """Users' choices, as ``Network.from_links`` describes them. None is a choice that was not made.

    ``in_python`` marks the constructors. Their messages name arguments in place of flags, and they only warn
    of a network that is mostly twins, which a file or a sync refuses. ``tell`` hears each assumption.
    """

    reciprocal: str | None = None
    parallel: str | None = None
    orientation: str | None = None
    default_capacity: Any = None
    decimals: int | None = None
    in_python: bool = False
    tell: Callable[[str], None] = warn

    @classmethod
    def of(cls, options: Options) -> "Rules":
        """Return the rules that a constructor's options ask for."""
        if not options:
            return _NO_CHOICES
        if unknown := options.keys() - Options.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        chosen: dict[str, Any] = {name: value for name, value in options.items() if name not in _COLUMNS}
        rules = cls(**chosen, in_python=True)
        return rules if options.get("one_way") is None else rules.with_marks()

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (chosen := getattr(self, name)) is not None and chosen not in choices:
                raise InputError(f"{name} must be {' or '.join(map(repr, choices))}, not {chosen!r}")
        places: Any = 0 if self.decimals is None else self.decimals
        if (
            isinstance(places, bool)
            or not isinstance(places, Integral)
            or not 0 <= int(places) <= MOST_DECIMALS
        ):
            raise InputError(
                f"{self.option('decimals')} takes a whole number from 0 to {MOST_DECIMALS}, not {places!r}"
            )

    @property
    def is_directed(self) -> bool:
        return self.orientation in ("natural", "reverse")

    def with_marks(self) -> "Rules":
        """Return the rules for rows that have one-way marks, which imply the orientation "natural".

        Raises ``InputError`` if the orientation is "undirected".
        """
        if self.orientation == "undirected":
            raise InputError(
                f"{self.option('one_way')} marks links that carry one way, but "
                f"{self.option('orientation', 'undirected')} says that none does"
            )
        return replace(self, orientation=self.orientation or "natural")

    def option(self, name: str, value: str | None = None) -> str:
        """Return a choice as this user would write it.

        >>> Rules().option("reciprocal", "merge"), Rules(in_python=True).option("default_capacity")
        ('--reciprocal merge', 'default_capacity=')
        """
        if self.in_python:
            return f"{name}={value!r}" if value else f"{name}="
        return f"--{_FLAGS.get(name, name).replace('_', '-')} {value or ''}".rstrip()


_NO_CHOICES = Rules(in_python=True)
