"""Sequences and a scoring in, alignments out."""
