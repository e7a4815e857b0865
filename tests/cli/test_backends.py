import pytest
from support.engine import BACKENDS


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_forced_back_end_is_shown_and_changes_no_byte(aln, monkeypatch, backend):
    command = "local sample_data/opsins.fa"
    usual = aln.text(command)
    monkeypatch.setenv("ALN_BACKEND", backend)
    assert f"back end chosen {backend} " in " ".join(aln.text("info").split())
    assert aln.text(f"{command} --threads 3 --max-memory 1M") == usual


def test_a_missing_back_end_is_refused(aln, monkeypatch):
    monkeypatch.setenv("ALN_BACKEND", "sse2" if "neon" in BACKENDS else "neon")
    assert BACKENDS[0] in aln.refusal(2, "global -s A C")


def test_verbose_names_the_method(aln):
    assert "bits 1" in aln("edit-distance -v sample_data/rhodopsin_rat.fa sample_data/rhodopsin_frog.fa").err
