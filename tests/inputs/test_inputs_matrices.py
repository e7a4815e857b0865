from decimal import Decimal

import pytest
from Bio.Align import substitution_matrices

from alncli.errors import DataError, UsageError
from alncli.inputs.matrices import load_costs, load_matrix, matrix_names
from alncli.model.alphabet import DNA_LETTERS, PROTEIN_LETTERS, Alphabet
from alncli.model.scoring import Scoring

DNA, PROTEIN, TEXT = Alphabet.DNA, Alphabet.PROTEIN, Alphabet.TEXT
CLEAN = "  A C G T\nA 2 -1.5 -1 -3\nC -3 2.0 -3 -1\nG -1 -3 2 -3\nT -4 -1 -3 2\n"
ROWS = ((2, Decimal("-1.5"), -1, -3), (-3, 2, -3, -1), (-1, -3, 2, -3), (-4, -1, -3, 2))


def score(matrix, a, b):
    return matrix.rows[matrix.index[a]][matrix.index[b]]


def test_every_name_but_the_codon_matrix_is_offered():
    assert set(substitution_matrices.load()) - set(matrix_names()) == {"SCHNEIDER"}
    with pytest.raises(UsageError, match="codons"):
        load_matrix("schneider", DNA)


@pytest.mark.parametrize("name", [name for name in matrix_names() if not name.startswith("NCBI-")])
def test_named_matrices_equal_biopython(name):
    expected = substitution_matrices.load(name)
    alphabet = PROTEIN if "E" in expected.alphabet else DNA
    matrix = load_matrix(name.lower(), alphabet)
    assert all(float(score(matrix, a, b)) == value for (a, b), value in expected.items())
    assert Scoring(alphabet, matrix, 1, 1).scale <= 100


def test_the_defaults():
    assert load_matrix("BLASTN", DNA).letters == DNA_LETTERS
    blosum, blastp = load_matrix("BLOSUM62", PROTEIN), substitution_matrices.load("BLASTP")
    assert blosum.letters == PROTEIN_LETTERS
    for rare in "UOJ":
        assert all(
            score(blosum, rare, b) == score(blosum, b, rare) == blastp[rare][b] for b in blosum.letters
        )


def test_emboss_names():
    assert load_matrix("EDNAFULL", DNA) == load_matrix("NUC.4.4", DNA)
    assert load_matrix("eblosum62", PROTEIN) == load_matrix("BLOSUM62", PROTEIN)


def test_rare_letters_are_derived_or_left_out():
    pam = load_matrix("PAM250", PROTEIN)
    assert (score(pam, "U", "U"), score(pam, "O", "W")) == (score(pam, "C", "C"), score(pam, "X", "W"))
    assert [score(pam, letter, "I") for letter in "ILJ"] == [5, 2, 4]
    assert not set("XO*") & set(load_matrix("DAYHOFF", PROTEIN).letters)


@pytest.mark.parametrize(("name", "alphabet"), [("BLOSUM62", DNA), ("EDNAFULL", PROTEIN)])
def test_the_wrong_kind(name, alphabet):
    with pytest.raises(DataError, match="--alphabet"):
        load_matrix(name, alphabet)


def test_unknown_names_and_missing_files():
    with pytest.raises(UsageError, match="BLOSUM62"):
        load_matrix("BLOSUM63", PROTEIN)
    with pytest.raises(DataError, match="no such file"):
        load_matrix("absent.txt", PROTEIN)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        "My matrix\n# comment\n\n" + CLEAN.lower().replace("t", "u"),
        CLEAN.replace(" ", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace("  ", " ").replace(" ", ","),
        CLEAN.replace("  ", "base ").replace(" ", ", ").replace("\n", ",,\n"),
        CLEAN.replace("  ", "x "),
        "sep=;\n" + CLEAN.replace(" ", ";").replace(".", ",").replace("-", "\u2212"),
        '"","A","C","G","T"\n"A",2,"-1,5",-1,-3\n"C",-3,2,-3,-1\n"G",-1,-3,2,-3\n"T",-4,-1,-3,2',
        "T G C A\nC -1 -3 2 -3\nA -3 -1 -1.5 2\nT 2 -3 -1 -4\nG -3 +2 -3 -1\n",
        "A C G T\n2 -1.5 -1 -3\n-3 2 -3 -1\n-1 -3 2 -3\n-4 -1 -3 2\n",
    ],
)
def test_matrix_files_as_people_save_them(save, content):
    matrix = load_matrix(save(content), DNA)
    assert (matrix.letters, matrix.rows) == ("ACGT", ROWS)
    assert type(matrix.rows[1][1]) is int


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("G -1 -3 2 -3", "G -1 -3 2", "line 4: row 'G' has 3 values"),
        ("G -1 -3 2 -3\n", "", "no row for 'G'"),
        ("G -1", "C -1", "line 4: a second row"),
        ("G -1", "Z -1", "line 4: the row starts with 'Z'"),
        ("G T", "G g", "line 1: two columns"),
        ("-4", "nan", "line 5: 'nan' is not a number"),
        ("-4", "1e999", "line 5: .*limit"),
        ("-4", "0.1234567", "line 5: .*decimal places"),
        ("-4", "1,000", "line 5: .*thousands"),
        (CLEAN, ">a\nACGT\n", "not a matrix"),
        (CLEAN, "", "not a matrix"),
        (CLEAN, "<html>", "web page"),
    ],
)
def test_faulty_matrix_files(save, old, new, message):
    with pytest.raises(DataError, match=message):
        load_matrix(save(CLEAN.replace(old, new)), DNA)


def test_text_matrices_keep_case(save):
    assert load_matrix(save("a A 1\na 1 0 0\nA 0 1 0\n1 0 0 1"), TEXT).letters == "aA1"


def test_costs(save):
    costs = load_costs(save("- c a\n- 0 2 3\nc 4 0 1\na 5 0.5 0\n"), DNA)
    assert (costs.letters, costs.rows) == ("AC-", ((0, Decimal("0.5"), 5), (1, 0, 4), (3, 2, 0)))
    with pytest.raises(DataError, match="named -"):
        load_costs(save(CLEAN), DNA)
    with pytest.raises(DataError, match="negative"):
        load_costs(save("A -\nA 0 -1\n- 1 0\n"), DNA)


@pytest.mark.parametrize(
    ("table", "distance"),
    [
        ("  A B -\nA 0 3 2\nB 3 0 2\n- 2 2 0\n", "3"),
        ("  a B A -\na 0 1 5 2\nB 1 0 3 2\nA 5 3 0 2\n- 2 2 2 0\n", "1"),
    ],
)
def test_ignoring_case_applies_to_the_letters_of_a_cost_file(aln, save, table, distance):
    (row,) = aln.rows("edit-distance -i -s aAb Abb --costs", save(table))
    assert (row["distance"], row["cigar"]) == (distance, "1=1X1=")


def test_ignoring_case_applies_to_the_letters_of_a_matrix(aln):
    (row,) = aln.rows("global -i -s Wick wiCK --alphabet text --matrix BLOSUM62")
    assert row["score"] == str(11 + 4 + 9 + 5)


def test_a_file_called_identity_wins_over_blasts_matrix(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert score(load_matrix("IDENTITY", PROTEIN), "E", "E") == 9
    (tmp_path / "IDENTITY").write_text("  E F\nE 1 0\nF 0 1\n")
    assert score(load_matrix("IDENTITY", PROTEIN), "E", "E") == 1
