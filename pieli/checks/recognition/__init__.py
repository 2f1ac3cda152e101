"""Decide what each element of a `Building` is, what it is made of and whether it carries."""

from pieli.checks.recognition.recognise import recognise, worth_reading

__all__ = ["recognise", "worth_reading"]
