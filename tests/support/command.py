"""Running `aln`, and the outside programs that check it."""

import os
import pty
import select
import shlex
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import pytest

from alncli.cli import run

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "sample_data"
ALN = [sys.executable, "-m", "alncli"]
# For shells and workflows, which find `aln` by name.
WITH_ALN_ON_PATH = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
WITH_ALN_ON_PATH.pop("COLUMNS", None)


class Ran(NamedTuple):
    status: int
    out: str
    err: str


class InProcess:
    def __init__(self, capture, monkeypatch, folder):
        self._capture = capture
        (folder / "sample_data").symlink_to(SAMPLES)
        monkeypatch.chdir(folder)
        for variable in ("ALN_BACKEND", "ALN_KERNEL", "NO_COLOR", "COLUMNS"):
            monkeypatch.delenv(variable, raising=False)

    def __call__(self, line, *words):
        status = run([*shlex.split(line), *map(str, words)])
        out, err = self._capture.readouterr()
        return Ran(status, out.decode(), err.decode())

    def text(self, line, *words):
        ran = self(line, *words)
        assert ran.status == 0, ran.err
        return ran.out

    def rows(self, line, *words):
        header, *rows = (row.split("\t") for row in self.text(line, *words, "-f", "tsv").splitlines())
        return [dict(zip(header, row, strict=True)) for row in rows]

    def refusal(self, status, line, *words):
        ran = self(line, *words)
        assert (ran.status, ran.out) == (status, "")
        assert ran.err.startswith("aln: error: ")
        assert ran.err.count("\n") <= 2
        return ran.err


def fasta(name, *sequences):
    Path(name).write_text(
        "".join(f">{Path(name).stem}{k}\n{letters}\n" for k, letters in enumerate(sequences, 1))
    )


def letters_of(sample):
    return "".join((SAMPLES / sample).read_text().splitlines()[1:]).upper()


def need(program):
    """Skips the test if the program is missing; in CI that is a failure."""
    path = shutil.which(program, path=WITH_ALN_ON_PATH["PATH"])
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")
    return path


def need_module(name):
    return import_module(name) if os.environ.get("CI") else pytest.importorskip(name)


def shell(script, status=0, **settings):
    ran = subprocess.run(
        ["bash", "-o", "pipefail", "-ec", script],
        capture_output=True,
        text=True,
        env=WITH_ALN_ON_PATH,
        timeout=300,
        **settings,
    )
    assert ran.returncode == status, ran.stderr
    return ran


def on_terminal(arguments, until, **environment):
    ours, theirs = pty.openpty()
    inherited = {name: value for name, value in os.environ.items() if name != "CI"}
    settings = {**inherited, "TERM": "xterm", **environment}
    with subprocess.Popen([*ALN, *arguments.split()], stdout=theirs, stderr=theirs, env=settings) as process:
        shown = b""
        while until not in shown and select.select([ours], [], [], 30)[0]:
            shown += os.read(ours, 1 << 16)
        process.kill()
    os.close(ours)
    os.close(theirs)
    assert until in shown
    return shown
