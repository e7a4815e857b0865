import pytest

pytest.register_assert_rewrite("support")

from support.command import InProcess  # noqa: E402


@pytest.fixture
def aln(capfdbinary, monkeypatch, tmp_path):
    """Runs a command line in this process, in a scratch folder that has `sample_data` in it."""
    return InProcess(capfdbinary, monkeypatch, tmp_path)
