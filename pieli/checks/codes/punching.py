"""The method for a footing's punching: the code's own, or another that the settings choose."""

from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.codes.interface import DesignCode
from pieli.checks.codes.members import PunchedSlab
from pieli.checks.codes.registry import design_code, package_of
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.model.settings import Settings


class PunchingMethod(Struct, frozen=True):
    code: DesignCode
    """The code that gives the rule."""
    borrowed: bool
    """Whether that is another code than the run's."""

    @property
    def needs_anchorage(self) -> bool:
        return self.code.concrete.punching_needs_anchorage

    @property
    def on_effective_area(self) -> bool:
        return self.code.concrete.punching_on_effective_area

    def checks(
        self, slab: PunchedSlab, axial: Array, moments: Array, pressure: Array, names: tuple[str, ...]
    ) -> tuple[Check, ...]:
        """The arguments are those of `ConcreteRules.punching`."""
        checks = self.code.concrete.punching(slab, axial, moments, pressure, names)
        if not self.borrowed:
            return checks
        # The run's own code cannot describe another's keys, so they go as sentences.
        return tuple(
            replace(check, unconfirmed=self.code.describe_unconfirmed(check.unconfirmed)) for check in checks
        )


def punching_method(code: DesignCode, settings: Settings) -> PunchingMethod:
    """The method for a run under this code."""
    chosen = settings.method.punching
    if chosen in ("code", code.name):
        return PunchingMethod(code, borrowed=False)
    return PunchingMethod(design_code(Settings(code=chosen)), borrowed=True)


def offers_punching(code: DesignCode, method: str) -> bool:
    """Whether the method of this name can be used under the code. Only B4's can be borrowed."""
    return method in ("code", "B4") or package_of(method) == package_of(code.name)
