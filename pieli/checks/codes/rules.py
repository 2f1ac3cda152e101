"""What the three parts of a design code have in common. N, mm and MPa throughout, area loads too.

A rule returns a number, and shows its working if it is given a `Working` (see `working.py`). A code
implements the rules that it has; the others raise `RuleMissingError`.
"""

from msgspec import Struct

from pieli.model.checks import UnconfirmedChoice
from pieli.model.errors import RuleMissingError
from pieli.text.messages import say


class Rules(Struct, frozen=True, cache_hash=True, dict=True):
    """One part of a design code. It is a hashable, picklable value."""

    name: str
    """The name of the code."""

    def lacks(self, rule: str) -> RuleMissingError:
        """The error to raise for a rule that Pieli does not have under this code."""
        return RuleMissingError(say("Pieli has no rule of {code} for {rule}.", code=self.name, rule=rule))

    def unconfirmed_values(self) -> dict[str, str]:
        """A sentence on each value that has no official source, by its key in `Check.unconfirmed`."""
        return {}

    def choices_to_confirm(self) -> tuple[UnconfirmedChoice, ...]:
        """Those of the unconfirmed values that an annex in the settings can give."""
        return ()
