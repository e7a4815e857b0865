"""The columns of tabular output, and what they mean. The help and the man pages print these meanings."""

COLUMNS = {
    "query": "name of A",
    "target": "name of B",
    "score": "the optimal score; called distance by the commands that measure one",
    "identity": "100 * matches / length",
    "length": "columns of the alignment, gaps included",
    "matches": "columns with the same letter twice",
    "mismatches": "columns with two different letters",
    "gaps": "columns with a gap",
    "gap_opens": "runs of gaps",
    "query_start": "first aligned position in A, from 1; 0 if there is none",
    "query_end": "last aligned position in A",
    "query_length": "letters in A",
    "target_start": "first aligned position in B",
    "target_end": "last aligned position in B",
    "target_length": "letters in B",
    "strand": "+, or - if A was reverse-complemented",
    "cigar": "the columns: = match, X mismatch, I a letter of A alone, D of B alone; * if there are none",
    "similarity": "per cent of the columns that match or score above zero",
    "query_aligned": "the aligned letters of A, with - for gaps",
    "target_aligned": "the aligned letters of B, with - for gaps",
    "query_coverage": "per cent of A that is aligned",
    "target_coverage": "per cent of B that is aligned",
    "evalue": "local: how many alignments this good the targets would give by chance",
    "bit_score": "local: the score in bits, which compares across scorings",
    "count": "with --count: how many alignments are optimal",
    "optimum": "aln score: the best score that the two sequences can reach",
    "subsequence": "the letters that match; for aln lcs, a longest common subsequence",
    "cells": "with --method: the cells, or for four-russians the blocks, that were computed",
}

DEFAULT_COLUMNS = tuple(COLUMNS)[: tuple(COLUMNS).index("cigar") + 1]
SCORE_ONLY_COLUMNS = ("query", "target", "score")
PATHLESS_COLUMNS = (
    *SCORE_ONLY_COLUMNS,
    "query_length",
    "target_length",
    "strand",
    "evalue",
    "bit_score",
    "count",
    "cells",
)
