"""Exact, fast sequence alignment."""

__version__ = "0.1.0"
