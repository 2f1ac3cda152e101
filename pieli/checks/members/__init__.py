"""The design of walls, columns and footings."""
