"""Pile caps and ground beams."""
