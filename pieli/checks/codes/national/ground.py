"""The ground under B4 and SP52, for which Pieli has no rules of their own."""

from pieli.checks.codes.answers import GroundSets
from pieli.checks.codes.ground import GroundRules
from pieli.model.actions import Action
from pieli.text.messages import say


class BorrowedGround(GroundRules, frozen=True):
    fallback: GroundRules

    def ground_sets(self, actions: tuple[Action, ...]) -> GroundSets:
        return self.fallback.ground_sets(actions)

    def unconfirmed_values(self) -> dict[str, str]:
        return self.fallback.unconfirmed_values()

    def borrowing_notes(self) -> tuple[str, ...]:
        return (say("Under {code} the ground is checked to EN 1997 and EC2-FI.", code=self.name),)
