"""What a design code is asked about a member in the standard fire, and its answer."""

from msgspec import Struct

from pieli.checks.codes.members import ColumnSection
from pieli.model.checks import Check


class HeatedColumn(Struct, frozen=True, kw_only=True):
    section: ColumnSection
    axis_distance: float
    """From a heated face to the centre of the main bars."""
    load_level: float
    """μ_fi: the axial force in fire over the resistance at normal temperature."""
    buckling_length: float
    eccentricity: float
    """Of the first order in fire, as a share of the section's size that way."""
    braced: bool = True
    one_face: bool = False
    """It is built into a wall, so that only one face is heated."""


class HeatedWall(Struct, frozen=True, kw_only=True):
    thickness: float
    clear_height: float
    axis_distance: float | None
    """None where no bars are counted."""
    load_level: float
    one_face: bool


class HeatedBeam(Struct, frozen=True, kw_only=True):
    """Heated from below and from both sides."""

    width: float
    axis_distance: float
    """From the outer row of tension bars to the face that it lies along."""
    side_distance: float
    one_row: bool


class FireVerdict(Struct, frozen=True):
    check: Check
    """Of the member's size or of its axis distance, whichever is worse."""
    shortfall: float
    """How much deeper the bars must lie. Infinite where no depth is enough."""
    outside: tuple[str, ...] = ()
    """A sentence for each limit of the method that the member is past. The check then proves no pass."""

    @property
    def passes(self) -> bool:
        return self.check.holds and not self.outside
