import click

from alncli.cli.declaring import aln_command

SHELL: list[click.Parameter] = [click.Argument(["shell"], type=click.Choice(("bash", "zsh", "fish")))]


@aln_command("completion", SHELL)
def command(shell: str) -> None:
    """Print the script that completes aln's commands and options.

    Load it from your shell's start-up file:

    \b
    eval "$(aln completion bash)"
    eval "$(aln completion zsh)"
    aln completion fish | source
    """
    from click.shell_completion import BashComplete, FishComplete, ZshComplete

    from alncli.cli.output import write

    completer = {"bash": BashComplete, "zsh": ZshComplete, "fish": FishComplete}[shell]
    write([completer(click.get_current_context().find_root().command, {}, "aln", "_ALN_COMPLETE").source()])
