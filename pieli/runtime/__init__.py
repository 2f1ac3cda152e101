"""Workers and progress: how long work is shared and reported."""
