"""The issue set: the few sheets that a site builds cast-in-place work from."""
