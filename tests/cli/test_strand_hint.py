import pytest
from Bio.Seq import reverse_complement
from support.command import fasta, letters_of


@pytest.mark.parametrize("command", ["global", "local", "fitting", "edit-distance", "local --min-score 900"])
def test_opposite_strands_get_a_hint(aln, command):
    fasta("reversed.fa", reverse_complement(letters_of("rhodopsin_rat.fa")))
    job = f"{command} reversed.fa sample_data/rhodopsin_frog.fa"
    assert "--strand both" in aln(job).err
    assert "--strand" not in aln(f"{job} --strand forward").err


@pytest.mark.parametrize("target", ["rhodopsin_frog.fa", "epsilon_globin.fa", "globin_region.fa"])
def test_other_pairs_get_none(aln, target):
    assert aln(f"local sample_data/rhodopsin_rat.fa sample_data/{target}").err == ""


def test_the_reverse_strand_is_numbered_downwards(aln):
    assert aln.text("local -s AAACCGUU GGACGGTTTGG --strand both").endswith(
        "a 7 ACGGUUU 1\n    |||||||\nb 3 ACGGTTT 9\n"
    )
