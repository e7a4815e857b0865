import pytest

from alncli.errors import DataError
from alncli.inputs import clean_strings, guess_alphabet
from alncli.model.alphabet import Alphabet

DNA, PROTEIN, TEXT = Alphabet.DNA, Alphabet.PROTEIN, Alphabet.TEXT
GENE = "GATTACAGGC" * 8
PEPTIDE = "MVLSPADKTNVKAAWGKVGAHAGEYGAEALERMF"


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        ("AC-GT", "ACGT", DNA),
        ("", "ACG", DNA),
        ("", "", DNA),
        ("acgtAC", "ACGUac", DNA),
        ("ATG GCC TAA", "ATGGCC", DNA),
        ("rykmsw", GENE, DNA),
        ("MKUW", "MKUW", PROTEIN),
        ("EDITING", "DISTANCE", PROTEIN),
        ("GATTACA", PEPTIDE, PROTEIN),
        ("", PEPTIDE, PROTEIN),
        (PEPTIDE.lower(), PEPTIDE, PROTEIN),
        ("1 MVLSPADKTN VKAAW", PEPTIDE, PROTEIN),
        ("kitten", "sitting", TEXT),
        ("cat", "dog", TEXT),
        ("HELLO", "hello", TEXT),
        ("HELLO WORLD", "HELLO", TEXT),
        ("a cat", "a tag", TEXT),
        ("A1", "A2", TEXT),
        ("123", "ACGT", TEXT),
        ("#ACGT", "ACGT", TEXT),
        ("naïve", "ß", TEXT),
        ("AC?GT", "ACGT", DNA),
        ("acgtacxxxxgtacgt", "ACGT", DNA),
        ("5'-GCN YTR-3'", "GCC", DNA),
        (PEPTIDE + "?", PEPTIDE, PROTEIN),
        ("a cat?", "a tag?", TEXT),
        ("WHY?", "WHO", TEXT),
        ("tax", "taxa", TEXT),
    ],
)
def test_strings(a, b, expected):
    assert guess_alphabet([a, b]) is guess_alphabet([b, a]) is expected


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        (">a\nRYKMSWBDHV", ">b\nRYKM", DNA),
        (">a\nMKHWRDYSVK", ">b\nMKHWRDYSVK", PROTEIN),
        (">a\nMKTAYAAK", ">b\nMKTAYSAK", PROTEIN),
        (">a\nMKHWRDYSVKMKHWRDYSVKMKHWRDYSVK", f">b\n{GENE}", DNA),
        (">a\nGGNTAYGARGAYYTNGC", ">b\nGGNTAYGARGAYYTNGC", DNA),
        (">a\nCXXC", ">b\nGXGXXG", PROTEIN),
        (">a\nACGXXT", f">b\n{GENE}", DNA),
        (f">a\n{'X' * 200}{GENE}", ">b\nACGT", DNA),
        ("GTG YCA GCM GCC GC", f">b\n{GENE}", DNA),
        (">a\nGATTACA", f">b\n{PEPTIDE}", PROTEIN),
        (">a\nMKVHWS", "MKVH", PROTEIN),
        ("mvlspadk", f">b\n{PEPTIDE}", PROTEIN),
    ],
)
def test_files(pair, save, a, b, expected):
    assert pair(save(a, "a"), save(b, "b"))[1] is expected


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ([f">a\n{GENE}", f">b\n{PEPTIDE}"], "0 is DNA but .*1 is protein"),
        ([f">a\n{GENE}\n>b\n{PEPTIDE}"], r"\(a\) is DNA but .*\(b\) is protein"),
        ([f">a\n{PEPTIDE}\n>b\n{GENE}\n>c\n{PEPTIDE}"], r"record 2 \(b\) is DNA"),
        ([f">a\n{PEPTIDE}", "404 Not Found"], "1 is text"),
        ([f">a\n{PEPTIDE}", "Forbidden"], "1 is text"),
        ([f">a\n{GENE}E{GENE}", f">b\n{GENE}"], r"record 1 \(a\), position 81: 'E' is not a DNA letter"),
    ],
)
def test_contradictions(pair, save, contents, message):
    with pytest.raises(DataError, match=message) as refusal:
        pair(*(save(content, str(index)) for index, content in enumerate(contents)))
    assert "--alphabet" in str(refusal.value)


def test_a_given_alphabet_wins(pair, save):
    assert pair(save(f">a\n{GENE}\n>b\n{PEPTIDE}"), alphabet=PROTEIN)[1] is PROTEIN


def test_only_strings_are_taken_as_text(pair, save):
    assert pair("ACGT", "acgt", strings=True, strings_as_text=True)[0].targets.letters == ["acgt"]
    assert pair("ACGT", "acgt", strings=True, strings_as_text=True, alphabet=DNA)[1] is DNA
    assert pair("seq:ACGT", save("ACGT"), strings_as_text=True)[1] is DNA


@pytest.mark.parametrize(("keep_gaps", "letters", "note_count"), [(False, "ACGT", 1), (True, "A-C-G-T", 0)])
def test_gaps(pair, keep_gaps, letters, note_count):
    notes = []
    grid, _ = pair("AC-GT", "a-c_g.t", strings=True, keep_gaps=keep_gaps, note=notes.append)
    assert (grid.targets.letters, len(notes)) == ([letters], note_count)


def test_clean_strings():
    assert clean_strings(["1 ac-gu\n; note\nnn", "ac"], DNA, ["a", "b"], print) == ["ACGUNN", "AC"]
    assert clean_strings(["e\u0301 X"], TEXT, ["a"], print) == ["é X"]
    with pytest.raises(DataError, match="sequence b, position 3: 'ß'"):
        clean_strings(["mk", "mk ß"], PROTEIN, ["a", "b"], print)
