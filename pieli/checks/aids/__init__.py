"""Single calculations, comparisons of codes, and design tables."""
