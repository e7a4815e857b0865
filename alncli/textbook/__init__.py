"""The classic algorithms in plain Python, written to be read. docs/tutorial.md shows them at work."""
