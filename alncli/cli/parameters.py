"""The options of a request as Click's parameters, and commands whose help lists them in sections."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from alncli.errors import UsageError
from alncli.model.commands import Command

if TYPE_CHECKING:
    from alncli.request.options import Option
    from alncli.request.values import Kind

    _ParamType = click.ParamType[object]
else:
    _ParamType = click.ParamType  # generic only in newer releases


class SectionedCommand(click.Command):
    def sections(self, ctx: click.Context) -> Iterator[tuple[str, list[tuple[str, str]]]]:
        by_title: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                title = parameter.section if isinstance(parameter, _Option) else "Other options"
                by_title.setdefault(title, []).append(record)
        return iter(by_title.items())

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, records in self.sections(ctx):
            with formatter.section(title):
                formatter.write_dl(records, col_max=24)


class RequestCommand(SectionedCommand):
    """Builds a request and carries it out. Its options load when needed, which keeps `aln -h` quick."""

    def __init__(self, command: Command, help: str, epilog: str | None = None, inputs: str = "A [B]") -> None:
        super().__init__(command.value, help=help, epilog=epilog, callback=self._carry_out)
        self._command = command
        self._inputs = inputs

    def get_params(self, ctx: click.Context) -> list[click.Parameter]:
        if not self.params:
            self.params = list(self._parameters())
        return super().get_params(ctx)

    def _parameters(self) -> Iterator[click.Parameter]:
        from alncli.request.options import SECTIONS, options_of

        # The type is there for shell completion; the readers explain a bad path better.
        yield click.Argument(
            ["inputs"], nargs=-1, required=True, metavar=self._inputs, type=click.Path(readable=False)
        )
        for record, title in SECTIONS.items():
            for name, option in options_of(record):
                if self._command in option.commands:
                    yield _Option(name, option, title)

    def _carry_out(self, inputs: tuple[str, ...], **values: object) -> None:
        from alncli.cli.showing import carry_out
        from alncli.request.request import Request

        carry_out(Request.of(self._command, inputs, values))


class _Option(click.Option):
    def __init__(self, name: str, option: "Option", section: str) -> None:
        from alncli.request.values import Choice, Destination, Flag

        kind = option.kind
        settings: dict[str, Any]
        if isinstance(kind, Flag):
            settings = {"is_flag": True}
        elif isinstance(kind, Choice):
            settings = {
                "type": click.Choice(tuple(kind.values), case_sensitive=False),
                "callback": lambda _ctx, _param, word: None if word is None else kind.parse(word),
            }
        else:
            parser = click.Path(readable=False) if isinstance(kind, Destination) else _Parser(kind)
            settings = {"type": parser, "metavar": option.metavar or kind.metavar}
        help = option.help
        if option.shown_default is not None:
            help += f"  [default: {option.shown_default}]"
        super().__init__([*option.flags.split(), name], help=help, **settings)
        self.section = section


class _Parser(_ParamType):
    name = "value"

    def __init__(self, kind: "Kind") -> None:
        self._kind = kind

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> object:
        try:
            return self._kind.parse(value)
        except UsageError as error:
            self.fail(str(error), param, ctx)
