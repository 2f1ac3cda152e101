"""A design code: its rules for actions, for concrete and for the ground."""

from collections.abc import Iterable

from msgspec import Struct

from pieli.checks.codes.actions import ActionRules
from pieli.checks.codes.concrete import ConcreteRules
from pieli.checks.codes.ground import GroundRules


class DesignCode(Struct, frozen=True, cache_hash=True):
    """A hashable, picklable value, so it can key a cache and cross to a worker."""

    name: str
    actions: ActionRules
    concrete: ConcreteRules
    ground: GroundRules
    statements: tuple[str, ...] = ()
    """What the code borrows from another, and what the user has changed in it."""

    def assumptions(self) -> tuple[str, ...]:
        """What the result must say about the code itself."""
        return self.statements

    def describe_unconfirmed(self, keys: Iterable[str]) -> tuple[str, ...]:
        """A sentence for each of these keys of `Check.unconfirmed`, in a fixed order.

        A key that the code does not know comes last, as it is.
        """
        used = set(keys)
        known = (
            self.concrete.unconfirmed_values()
            | self.actions.unconfirmed_values()
            | self.ground.unconfirmed_values()
        )
        return (*(sentence for key, sentence in known.items() if key in used), *sorted(used - known.keys()))
