"""What the sheets show: walls, columns, footings and key plans."""
