"""What a design code says of concrete members: materials, resistances and detailing.

`verify.py` holds the checks that are put together from these rules in the same way under every code.
"""

from collections.abc import Sequence
from typing import ClassVar

from pieli.checks.codes.answers import (
    AnchorageLength,
    BeamRules,
    ColumnMoments,
    ColumnRules,
    Cracking,
    Lap,
    MeshRules,
    ShearResistance,
)
from pieli.checks.codes.fire import FireVerdict, HeatedBeam, HeatedColumn, HeatedMember, HeatedWall
from pieli.checks.codes.members import (
    AnchoredBar,
    Axis,
    BeamSection,
    Buckling,
    ColumnLoads,
    ColumnSection,
    Concrete,
    Ends,
    Joint,
    Links,
    LoadedArea,
    PlainWall,
    PunchedSlab,
    ShearOptions,
    Steel,
    Tube,
    UnheldBeam,
)
from pieli.checks.codes.rules import Rules
from pieli.checks.codes.section import Law
from pieli.checks.codes.working import SILENT, Limit, Working
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.model.settings import Concrete as ConcreteSettings
from pieli.model.settings import Exposure
from pieli.text.messages import say

USUAL_SHEAR = ShearOptions()


class ConcreteRules(Rules, frozen=True):
    shear_options: ClassVar[tuple[str, ...]] = ()
    """Which of `cot_theta`, `method`, `crack_projection` and `distributed_load` the shear rule reads."""
    punching_needs_anchorage: ClassVar[bool] = False
    """Whether bars count against punching only as far as they are anchored beyond the cone."""
    punching_on_effective_area: ClassVar[bool] = False
    """Whether the ground pressure that relieves punching is that on the effective area."""

    @property
    def section_clause(self) -> str:
        """What the resistance of a section to axial force and bending is cited as."""
        return self.name

    # Materials

    def strength_class(self, name: str) -> Concrete:
        """One of the code's own classes. Any other name is an `InputError`."""
        raise self.lacks(say("concrete classes"))

    def map_concrete(self, name: str) -> tuple[Concrete, str | None]:
        """The code's class for a model's, with a sentence for the result if it had to be mapped."""
        return self.strength_class(name), None

    def steel(self, name: str | None = None, concrete: Concrete | None = None) -> Steel:
        """One of the code's own grades, or its usual one. Its strength may depend on the concrete."""
        raise self.lacks(say("steel grades"))

    def steel_like(self, strength: float) -> Steel:
        """The grade to take for another code's steel of this yield strength."""
        return self.steel()

    def law(self, concrete: Concrete, steel: Steel) -> Law:
        """The design stress-strain laws for the section solver."""
        raise self.lacks(say("bending with axial force"))

    # Detailing

    def cover(
        self,
        exposure: Exposure,
        concrete: Concrete,
        bar: float,
        choices: ConcreteSettings,
        on_ground: bool = False,
    ) -> Limit:
        """The nominal cover to a bar or link. `on_ground` is a face cast against prepared ground."""
        raise self.lacks(say("concrete cover"))

    def durable_concrete(self, exposure: Exposure, work: Working = SILENT) -> Concrete:
        """The weakest class that lasts in this exposure."""
        raise self.lacks(say("the least strength class for an exposure"))

    def clear_spacing(self, bar: float, aggregate: float, position: str = "bottom") -> Limit:
        """The least gap between parallel bars that are "bottom", "top" or "vertical" at casting."""
        raise self.lacks(say("the spacing of bars"))

    def mandrel(self, steel: Steel, bar: float, link: bool = False) -> Limit:
        """The least inner diameter of a bend that does not harm the bar."""
        raise self.lacks(say("bending bars"))

    def bend_mandrel(self, bar: AnchoredBar) -> Limit:
        """The least inner diameter that does not crush the concrete, for the stress at the bend's start."""
        return self.mandrel(bar.steel, bar.diameter)

    def link_tail(self, link: float, angle_deg: float) -> Limit:
        """The straight length past the bend that anchors a link."""
        raise self.lacks(say("the anchorage of links"))

    def link_cross_bar(self, link: float, count: int) -> Limit:
        """The least size of the one or two welded cross bars that anchor a link."""
        raise self.lacks(say("links anchored by welded bars"))

    def beam_rules(self, section: BeamSection) -> BeamRules:
        """The detailing rules of a beam. They do not depend on the section's bars."""
        raise self.lacks(say("the detailing of beams"))

    def footing_rules(self, section: BeamSection) -> BeamRules:
        raise self.lacks(say("the detailing of footings"))

    def deep_beam_rules(self, concrete: Concrete, steel: Steel, thickness: float) -> MeshRules:
        raise self.lacks(say("deep beams"))

    def wall_rules(
        self,
        concrete: Concrete,
        steel: Steel,
        thickness: float,
        buckling_length: float,
        vertical: float = 0.0,
    ) -> MeshRules:
        """The detailing rules of a reinforced wall with `vertical` steel per length at each face."""
        raise self.lacks(say("the detailing of walls"))

    def column_rules(
        self, section: ColumnSection, bar: float, buckling_length: float, axial: float
    ) -> ColumnRules:
        """The detailing rules of a column, for main bars of diameter `bar` and the greatest design force."""
        raise self.lacks(say("the detailing of columns"))

    # Spans and buckling lengths

    def effective_span(
        self, clear: float, height: float, supports: tuple[float, float], work: Working = SILENT
    ) -> float:
        """The effective span of a beam on supports of these lengths. A length of zero is a free end."""
        raise self.lacks(say("effective spans"))

    def wall_buckling_length(
        self,
        height: float,
        held_sides: int,
        held_length: float,
        held_top: bool = True,
        work: Working = SILENT,
    ) -> float:
        """The buckling length of a wall. The arguments are those of `PierForces`."""
        raise self.lacks(say("buckling lengths"))

    def column_buckling_length(self, height: float, ends: Ends, work: Working = SILENT) -> float:
        raise self.lacks(say("buckling lengths"))

    # Bending and shear

    def bending_resistance(self, section: BeamSection, work: Working = SILENT) -> float:
        raise self.lacks(say("bending resistance"))

    def required_steel(self, section: BeamSection, moment: float, work: Working = SILENT) -> float:
        """The tension steel for a moment; infinite where the concrete cannot take it."""
        raise self.lacks(say("bending resistance"))

    def shear_resistance(
        self,
        section: BeamSection,
        links: Links | None = None,
        options: ShearOptions = USUAL_SHEAR,
        work: Working = SILENT,
    ) -> ShearResistance:
        raise self.lacks(say("shear resistance"))

    def required_links(
        self, section: BeamSection, shear: float, cot_theta: float | None = None, work: Working = SILENT
    ) -> float | None:
        """The area of links per length that a shear needs, or `None` if no formula of the code gives it."""
        return None

    def plain_footing_resistance(
        self, concrete: Concrete, width: float, height: float, work: Working = SILENT
    ) -> float:
        """The moment that a footing without bars resists at the face of what it carries."""
        raise self.lacks(say("plain footings"))

    def plain_shear_resistance(
        self, concrete: Concrete, area: float | Array, axial: Array, work: Working = SILENT
    ) -> Array:
        """The shear resistance of a rectangle of plain concrete with this compressed area."""
        raise self.lacks(say("shear in plain concrete"))

    def plain_tensile_strength(self, concrete: Concrete, work: Working = SILENT) -> float:
        """The design stress up to which concrete without bars stays uncracked."""
        raise self.lacks(say("plain walls"))

    def joint_resistance(self, joint: Joint, axial: Array, closed: Array, work: Working = SILENT) -> Array:
        """The resistance to sliding under each axial force. Cohesion acts on the `closed` area alone."""
        raise self.lacks(say("shear in joints"))

    def support_tension(
        self,
        section: BeamSection,
        links: Links | None,
        shear: float,
        work: Working = SILENT,
        cot_theta: float | None = None,
    ) -> float:
        """What shear adds to the force in the tension bars: all that they anchor at a simple support."""
        raise self.lacks(say("the tension from shear"))

    def torsion_share(
        self,
        section: BeamSection,
        tube: Tube,
        links: Links,
        forces: tuple[float, float],
        work: Working = SILENT,
    ) -> float:
        """How much of closed links, or of the struts, a torsion and a shear use together."""
        raise self.lacks(say("torsion"))

    def lateral_buckling_check(
        self, beam: UnheldBeam, moments: Array, axial: Array, names: Sequence[str], work: Working
    ) -> Check:
        """Whether its second order may be left out, under these forces of each combination."""
        raise self.lacks(say("lateral buckling"))

    def punching(
        self, slab: PunchedSlab, axial: Array, moments: Array, pressure: Array, names: tuple[str, ...]
    ) -> tuple[Check, ...]:
        """The punching checks for a column's design forces and the net ground `pressure` under it."""
        raise self.lacks(say("punching shear"))

    # Compression

    def plain_wall_resistance(self, wall: PlainWall, eccentricity: Array, work: Working = SILENT) -> Array:
        """The axial resistance with buckling and imperfection, for each first-order eccentricity."""
        raise self.lacks(say("plain walls"))

    def plain_section_resistance(self, wall: PlainWall, eccentricity: Array, work: Working = SILENT) -> Array:
        """The axial resistance of a plain section without buckling, for each eccentricity."""
        raise self.lacks(say("plain walls"))

    def plain_wall_limits(self) -> tuple[Limit, Limit]:
        """The least thickness, and the most buckling length over thickness."""
        raise self.lacks(say("plain walls"))

    def column_moments(
        self,
        section: ColumnSection,
        buckling: Buckling,
        loads: ColumnLoads,
        axis: Axis,
        work: Working = SILENT,
    ) -> ColumnMoments:
        """The design moments about one axis, with imperfection and second-order effects."""
        raise self.lacks(say("slender columns"))

    def biaxial_exponent(self, section: ColumnSection, axial: Array, work: Working = SILENT) -> Array:
        """The power of each axis's share in their sum. One is safe for any convex resistance."""
        return axial * 0.0 + 1.0

    # Struts, ties and concentrated loads

    def deep_beam_lever_arm(
        self, span: float, effective_depth: float, cantilever: bool = False, work: Working = SILENT
    ) -> float:
        """The longest lever arm that a model of struts and ties may take."""
        raise self.lacks(say("deep beams"))

    def strut_strength(self, concrete: Concrete, cracked: bool = True, work: Working = SILENT) -> float:
        raise self.lacks(say("struts and ties"))

    def node_strength(self, concrete: Concrete, ties: int, work: Working = SILENT) -> float:
        """The design strength of a node that anchors ties in 0, 1 or 2 directions."""
        raise self.lacks(say("struts and ties"))

    def tie_strength(self, steel: Steel, work: Working = SILENT) -> float:
        raise self.lacks(say("struts and ties"))

    def bearing_resistance(self, area: LoadedArea, work: Working = SILENT) -> float:
        raise self.lacks(say("local compression"))

    def splitting_force(self, area: LoadedArea, force: float, work: Working = SILENT) -> tuple[float, float]:
        """The splitting force along each side of the loaded area."""
        raise self.lacks(say("local compression"))

    # Service

    def cracking(
        self, section: BeamSection, moment: float, axial: float = 0.0, work: Working = SILENT
    ) -> Cracking:
        """The steel stress, crack spacing and crack width under long-term forces."""
        raise self.lacks(say("crack widths"))

    def crack_checks(
        self,
        section: BeamSection,
        exposure: Exposure,
        long_term: float,
        total: float,
        combination: str = "",
        axial: float = 0.0,
    ) -> tuple[Check, ...]:
        """Calculated widths against the limits, for the quasi-permanent and characteristic moments."""
        raise self.lacks(say("crack widths"))

    def crack_table_check(
        self, section: BeamSection, exposure: Exposure, long_term: float, combination: str = ""
    ) -> Check:
        """The check of bar size or spacing against tables, in place of a calculated crack width."""
        raise self.lacks(say("crack control by tables"))

    def restraint_steel(self, section: BeamSection, exposure: Exposure, work: Working = SILENT) -> float:
        """The least area of these bars at each face of a wall that is kept from shrinking as it hardens."""
        raise self.lacks(say("cracking from restraint"))

    def span_depth_limit(
        self,
        section: BeamSection,
        span: float,
        moment: float,
        cantilever: bool = False,
        work: Working = SILENT,
    ) -> float:
        """The most span over effective depth that needs no deflection check, under this design moment."""
        raise self.lacks(say("the ratio of span to depth"))

    # Fire

    def column_in_fire(self, column: HeatedColumn, minutes: int) -> FireVerdict:
        raise self.lacks(say("fire"))

    def wall_in_fire(self, wall: HeatedWall, minutes: int) -> FireVerdict:
        raise self.lacks(say("fire"))

    def member_in_fire(self, member: HeatedMember, minutes: int) -> FireVerdict | None:
        """By calculation, for what the tables do not cover. None where that does not cover it either."""
        raise self.lacks(say("fire"))

    def beam_in_fire(self, beam: HeatedBeam, minutes: int) -> FireVerdict:
        raise self.lacks(say("fire"))

    # Anchorage

    def has_good_bond(self, height: float, depth: float) -> bool:
        """Whether a horizontal bar bonds well, `height` above the bottom of a pour `depth` deep."""
        return False

    def anchorage(self, bar: AnchoredBar, work: Working = SILENT) -> AnchorageLength:
        raise self.lacks(say("anchorage lengths"))

    def lap(self, bar: AnchoredBar, lapped_percent: float = 100.0, work: Working = SILENT) -> Lap:
        raise self.lacks(say("lap lengths"))

    def welded_bar_resistance(
        self, bar: AnchoredBar, cross_length: float, weld_strength: float, work: Working = SILENT
    ) -> float:
        """The force that one welded cross bar of diameter `bar.welded_bar` anchors."""
        raise self.lacks(say("welded cross bars"))
