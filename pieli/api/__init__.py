"""The library calls, which tie reading, engineering and writing together."""
