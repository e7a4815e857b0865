"""What the user asked for, as one frozen value. The command line and the Python API both build it."""
