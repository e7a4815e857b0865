"""Times aln beside its peers; docs/performance.md says how to run it."""
