"""Files in and out. Private: import the public names from `pieli`."""
