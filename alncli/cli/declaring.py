"""Short ways to declare commands and options, and help that lists the options in sections."""

from collections.abc import Callable, Iterator
from typing import Any

import click

from alncli.cli.types import Whole

_SECTION_OF: dict[click.Parameter, str] = {}


def section(title: str, *options: click.Option) -> list[click.Parameter]:
    _SECTION_OF.update(dict.fromkeys(options, title))
    return list(options)


def option(names: str, help: str, **settings: Any) -> click.Option:
    return click.Option(names.split(), help=help, **settings)


def flag(names: str, help: str) -> click.Option:
    return option(names, help, is_flag=True)


def choice(names: str, choices: tuple[str, ...], help: str, **settings: Any) -> click.Option:
    return option(names, help, type=click.Choice(choices, case_sensitive=False), **settings)


def count(names: str, help: str, least: int = 1, most: int = 10**18) -> click.Option:
    return option(names, help, type=Whole(least, most), metavar="N")


class Command(click.Command):
    """A command whose help lists its options in sections."""

    def sections(self, ctx: click.Context) -> Iterator[tuple[str, list[tuple[str, str]]]]:
        by_title: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                by_title.setdefault(_SECTION_OF.get(parameter, "Other options"), []).append(record)
        return iter(by_title.items())

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, records in self.sections(ctx):
            with formatter.section(title):
                formatter.write_dl(records, col_max=24)


def aln_command(
    name: str, *groups: list[click.Parameter], epilog: str | None = None
) -> Callable[[Callable[..., None]], click.Command]:
    return click.command(
        name, cls=Command, epilog=epilog, params=[parameter for group in groups for parameter in group]
    )


def files(metavar: str) -> list[click.Parameter]:
    # The type is there for shell completion; the readers explain a bad path better.
    return [
        click.Argument(["inputs"], nargs=-1, required=True, metavar=metavar, type=click.Path(readable=False))
    ]
