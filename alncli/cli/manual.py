"""Shows the man pages, wherever pip has put them."""

import shutil
import subprocess
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, files
from pathlib import Path

from alncli.errors import AlnError


def show_page(name: str) -> None:
    page = _page(f"{name}.1")
    program = shutil.which("man")
    if program is None:
        raise AlnError(f"the program man is not installed, so {page} cannot be shown; try --help")
    if subprocess.run([program, page], check=False).returncode != 0:
        raise AlnError(f"man could not show {page}; try --help")


def _page(file_name: str) -> Path:
    # In a checkout, the pages beside the code are newer than any that were installed.
    places = [Path(__file__).parents[2] / "man" / file_name]
    with suppress(PackageNotFoundError):
        places += (Path(str(file.locate())) for file in files("alncli") or () if file.name == file_name)
    for place in places:
        if place.is_file():
            return place.resolve()
    raise AlnError(f"this installation lacks the page {file_name}; try --help")
