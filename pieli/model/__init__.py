"""Frozen data that the other parts share. Private: import the public names from `pieli`."""
