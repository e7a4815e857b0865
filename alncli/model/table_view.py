"""A table as it is shown: A along the top and B down the side."""

from typing import NamedTuple

from alncli.model.sequence import Units

DIAGONAL, LEFT, UP = "\N{NORTH WEST ARROW}\N{LEFTWARDS ARROW}\N{UPWARDS ARROW}"
# In a gap layer: the gap opens here, from the first layer.
OPENS = "*"


class ShownCell(NamedTuple):
    value: str | None  # None where no alignment ends this way
    pointers: str
    on_path: bool


class Layer(NamedTuple):
    title: str
    rows: list[list[ShownCell]]


class TableView(NamedTuple):
    a: Units
    b: Units
    layers: list[Layer]
