"""Draws the README's picture from what aln prints. Run it in the project's folder."""

import io
import subprocess
import sys
from pathlib import Path

from rich.console import Console
from rich.terminal_theme import TerminalTheme
from rich.text import Text

PICTURE = Path(__file__).with_suffix(".svg")
COMMANDS = (
    "local hba.fa hbb.fa",
    "mutations beta_globin_alleles.fa:sickle beta_globin.gb",
)
_WIDTH = 100
_THEME = TerminalTheme((24, 26, 33), (235, 235, 235), [(128, 128, 128)] * 8)
# rich's own template loads a font from the network.
_TEMPLATE = """<svg viewBox="0 0 {width} {height}" xmlns="http://www.w3.org/2000/svg">
<style>
.{unique_id}-matrix {{ font: {char_height}px "DejaVu Sans Mono", Menlo, Consolas, monospace }}
{styles}
</style>
<defs>{lines}</defs>
{chrome}
<g transform="translate({terminal_x}, {terminal_y})">
{backgrounds}
<g class="{unique_id}-matrix">{matrix}</g>
</g>
</svg>
"""


def picture() -> str:
    console = Console(file=io.StringIO(), record=True, width=_WIDTH)
    for command in COMMANDS:
        words = [sys.executable, "-m", "alncli", *command.split(), "--color=always", f"--width={_WIDTH}"]
        printed = subprocess.check_output(words, cwd="sample_data", text=True)
        console.print(Text(f"$ aln {command}", "bold"))
        console.print(Text.from_ansi(printed))
    return console.export_svg(title="", theme=_THEME, code_format=_TEMPLATE, unique_id="aln")


if __name__ == "__main__":
    PICTURE.write_text(picture(), encoding="utf-8")
