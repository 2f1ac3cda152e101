"""The engineering: recognition, takedown, codes, design and review. Private."""
