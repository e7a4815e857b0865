"""Accuracy and time of multiple aligners on reference alignments."""
