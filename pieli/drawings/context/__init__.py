"""What stands round an element: grid lines, levels, neighbours and soil."""
