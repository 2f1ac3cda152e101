"""The forces of both analyses side by side, as member design reads them."""
