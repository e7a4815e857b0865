"""Kinds of option value."""

import re
from decimal import Decimal, InvalidOperation
from typing import TYPE_CHECKING

import click

from alncli.model.limits import ALL, MIN_WORKING_MEMORY

if TYPE_CHECKING:
    _Kind = click.ParamType[object]
else:
    _Kind = click.ParamType  # generic only in newer releases


class Exact(_Kind):
    """A number, read without rounding."""

    name = "number"

    def __init__(self, least: int | None = None, most: int | None = None) -> None:
        self._least, self._most = least, most

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> int | Decimal:
        try:
            number = Decimal(value.replace("\N{MINUS SIGN}", "-"))
        except InvalidOperation:
            self.fail(f"{value!r} is not a number; write decimals with a point, as in 0.5.", param, ctx)
        if not number.is_finite() or abs(number.adjusted()) > 400:
            self.fail(f"{value!r} is out of range.", param, ctx)
        if self._least is not None and number < self._least:
            self.fail(f"{value} is below {self._least}.", param, ctx)
        if self._most is not None and number > self._most:
            self.fail(f"{value} is above {self._most}.", param, ctx)
        return int(number) if number == int(number) else number


class Whole(Exact):
    name = "integer"

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> int:
        number = super().convert(value, param, ctx)
        if not isinstance(number, int):
            self.fail(f"{value} is not a whole number.", param, ctx)
        return number


class WholeOrAll(Whole):
    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> int:
        return ALL if value.lower() == "all" else min(ALL - 1, super().convert(value, param, ctx))


class Shard(_Kind):
    name = "shard"

    def convert(
        self, value: str, param: click.Parameter | None, ctx: click.Context | None
    ) -> tuple[int, int]:
        parts = re.fullmatch(r"(\d{1,18})/(\d{1,18})", value)
        if not parts or not 1 <= int(parts[1]) <= int(parts[2]):
            self.fail(f"{value!r} is not K/N with K from 1 to N, such as 2/8.", param, ctx)
        return int(parts[1]), int(parts[2])


class Size(_Kind):
    """Bytes, with an optional K, M, G or T."""

    name = "size"

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> int:
        parts = re.fullmatch(r"(\d{1,15}(?:\.\d+)?) ?(?:([KMGT])I?)?B?", value.upper())
        if not parts:
            self.fail(f"{value!r} is not a size such as 500M or 2G.", param, ctx)
        size = int(float(parts[1]) * 1024 ** " KMGT".index(parts[2] or " "))
        if size < MIN_WORKING_MEMORY:
            self.fail(f"{value} is below the least, {MIN_WORKING_MEMORY >> 20}M.", param, ctx)
        return min(size, 1 << 50)
