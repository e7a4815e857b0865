"""Spliced alignment: its accuracy and time beside the peers, and the fit of its model."""
