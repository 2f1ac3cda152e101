"""The errors that Pieli raises on purpose."""


class InputError(ValueError):
    """A file, setting or value that cannot be used. The message names it and the cause."""


class NotCheckedError(Exception):
    """Something stops a check. The message is the reason that the result gives."""


class RuleMissingError(NotCheckedError):
    """The design code has no rule for what was asked."""
