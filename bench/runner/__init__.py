"""The benchmark: `make bench` runs it."""
