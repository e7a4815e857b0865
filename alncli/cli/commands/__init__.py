"""One module a command. Each imports what it runs only when it runs, which keeps `--help` quick."""
