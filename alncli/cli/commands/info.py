from alncli.cli.declaring import aln_command


@aln_command("info")
def command() -> None:
    """Show the version, vector back ends, matrices and limits.

    The fastest back end that the processor can run is chosen, unless ALN_BACKEND names another.
    """
    from textwrap import fill

    from alncli import __version__
    from alncli.cli.output import write
    from alncli.engine.backend import backends
    from alncli.inputs.matrices import matrix_names
    from alncli.model.columns import COLUMNS
    from alncli.model.limits import described_limits

    available = backends()
    facts = {
        "version": __version__,
        "back ends built": " ".join(available.built),
        "back ends usable": " ".join(available.usable),
        "back end chosen": available.chosen,
        "matrices": " ".join(matrix_names()),
        "columns": " ".join(COLUMNS),
        **described_limits(),
    }
    indent = max(map(len, facts)) + 2
    write(
        fill(value, 100, initial_indent=label.ljust(indent), subsequent_indent=" " * indent) + "\n"
        for label, value in facts.items()
    )
