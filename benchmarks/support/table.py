"""A measured ratio beside its target."""

from typing import NamedTuple

HEADER = "| measure | ratio | target | holds | from |\n|---|--:|--:|---|---|"


class Row(NamedTuple):
    measure: str
    value: float
    target: float | None
    at_most: bool
    detail: str

    @property
    def holds(self) -> bool:
        return self.target is None or (
            self.value <= self.target if self.at_most else self.value >= self.target
        )

    def markdown(self) -> str:
        value = f"{self.value:,.0f}" if self.value >= 100 else f"{self.value:.3g}"
        if self.target is None:
            return f"| {self.measure} | {value} | | | {self.detail} |"
        target = f"{'≤' if self.at_most else '≥'} {self.target:,g}"
        return (
            f"| {self.measure} | {value} | {target} | {'yes' if self.holds else '**no**'} | {self.detail} |"
        )
