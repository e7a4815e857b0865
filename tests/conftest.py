import signal

import pytest

pytest.register_assert_rewrite("support")

from support.command import InProcess  # noqa: E402


def pytest_configure():
    # A shell's background job ignores Ctrl-C, and so would every program that the tests start and interrupt.
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def aln(capfdbinary, monkeypatch, tmp_path):
    """Runs a command line in this process, in a scratch folder that has `sample_data` in it."""
    return InProcess(capfdbinary, monkeypatch, tmp_path)
