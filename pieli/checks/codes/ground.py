"""What a design code says of the ground under a footing."""

from pieli.checks.codes.answers import (
    GroundSets,
)
from pieli.checks.codes.rules import Rules
from pieli.model.actions import Action
from pieli.text.messages import say


class GroundRules(Rules, frozen=True):
    def ground_sets(self, actions: tuple[Action, ...]) -> GroundSets:
        """The combinations and partial factors for the checks of EN 1997, which every code follows."""
        raise self.lacks(say("ground checks"))

    def borrowing_notes(self) -> tuple[str, ...]:
        """What a calculation must say if these rules are borrowed from another code."""
        return ()
