"""`pieli open`: the report, made editable, behind a server on the user's own machine."""
