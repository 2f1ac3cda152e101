"""The rules for concrete that B4 and SP52 share."""

import re
from collections.abc import Iterable, Sequence
from typing import ClassVar

from pieli.checks.codes.buckling import flexible_length_factor
from pieli.checks.codes.concrete import ConcreteRules
from pieli.checks.codes.members import Concrete, Ends, FlexibleEnds, Joint, Steel, UnheldBeam
from pieli.checks.codes.national.data import Data
from pieli.checks.codes.national.mechanics import OutOfRangeError
from pieli.checks.codes.registry import design_code
from pieli.checks.codes.working import SILENT, Working
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.model.errors import InputError
from pieli.model.settings import Settings
from pieli.text.messages import say

_CLASS = re.compile(r"(?:C ?\d+/|[KBВ] ?)(\d+(?:[.,]5)?)(?:-\d)?")


def cube_strength(name: str) -> float:
    """The characteristic cube strength that a C, K or B class names. It is the one measure that all share."""
    if match := _CLASS.fullmatch(name.strip().upper()):
        return float(match[1].replace(",", "."))
    raise InputError(f"concrete: {name!r} is not a strength class such as 'C30/37', 'K35-2' or 'B35'.")


class NationalConcrete(ConcreteRules, frozen=True):
    data: ClassVar[Data]
    stability_clause: ClassVar[str]
    shear_clause: ClassVar[str]

    def unconfirmed_values(self) -> dict[str, str]:
        return self.data.unconfirmed

    def steel_like(self, strength: float) -> Steel:
        """The first of the code's grades with the highest yield strength that is not above this one."""
        grades = [self.steel(name) for name in self.data.rows("steels")]
        weaker = [grade for grade in grades if grade.strength <= strength]
        return max(weaker, key=lambda grade: grade.strength, default=self.steel())

    def class_below(self, name: str, classes: Iterable[int]) -> int:
        """The strongest of the code's classes that does not pass the cube strength of this one."""
        cube = max((cube for cube in classes if cube <= cube_strength(name)), default=None)
        if cube is None:
            raise OutOfRangeError(
                say("Concrete {name} is weaker than any class of {code}.", name=name, code=self.name)
            )
        return cube

    # Spans and buckling lengths

    def effective_span(
        self, clear: float, height: float, supports: tuple[float, float], work: Working = SILENT
    ) -> float:
        """The rule of BY 203, as Hopiavuori (2020) gives it."""
        work.cite("BY 203")
        work("L_0", clear, "mm")
        centres = clear + work("t_1", supports[0], "mm") / 2 + work("t_2", supports[1], "mm") / 2
        return work("L", min(1.05 * clear, centres), "mm", "min(1.05·L_0, L_0 + t_1/2 + t_2/2)")

    def wall_buckling_length(
        self,
        height: float,
        held_sides: int,
        held_length: float,
        held_top: bool = True,
        work: Working = SILENT,
    ) -> float:
        if held_sides:
            work.note(
                say(
                    "Under {code} Pieli takes no credit for the cross walls that hold a wall.", code=self.name
                )
            )
        return self.column_buckling_length(height, "pinned" if held_top else "cantilever", work)

    def column_buckling_length(self, height: float, ends: Ends, work: Working = SILENT) -> float:
        factors = self.data("buckling", work)
        if isinstance(ends, FlexibleEnds):
            k_0 = factors[ends.stiffest_named]
            if flexible_length_factor(ends, SILENT) > k_0:
                k_0 = flexible_length_factor(ends, work)
                work.note(
                    say(
                        "Pieli has buckling lengths of {code} only for hinged and fixed ends. Where a "
                        "flexible joint gives a longer one, that is borrowed from EN 1992-1-1 5.8.3.2.",
                        code=self.name,
                    )
                )
        else:
            k_0 = factors[ends]
        work.cite(self.stability_clause)
        return work("L_0", work("k_0", k_0) * work("L_c", height, "mm"), "mm", "k_0·L_c")

    def lateral_buckling_check(
        self, beam: UnheldBeam, moments: Array, axial: Array, names: Sequence[str], work: Working
    ) -> Check:
        """The Eurocode's rule, with this code's modulus."""
        self.data("lateral_buckling", work)
        lender = design_code(Settings(code="EC2-FI")).concrete
        return lender.lateral_buckling_check(beam, moments, axial, names, work)

    # Joints

    def joint_resistance(self, joint: Joint, axial: Array, closed: Array, work: Working = SILENT) -> Array:
        """The Eurocode's rule, with this code's design strengths."""
        self.data("joints", work)
        lender = design_code(Settings(code="EC2-FI")).concrete
        return lender.joint_resistance(joint, axial, closed, work)

    # Struts and ties: a lower bound that needs no rule but the code's limit on crushing the web

    def deep_beam_lever_arm(
        self, span: float, effective_depth: float, cantilever: bool = False, work: Working = SILENT
    ) -> float:
        """Never more than the lever arm of an uncracked deep beam, which is the least that it can have."""
        self.data("struts", work)
        work("L", span, "mm")
        d = work("d", effective_depth, "mm")
        if cantilever:
            return work("z", min(0.8 * d, 1.2 * span), "mm", "min(0.8·d, 1.2·L)")
        z = min(0.2 * (span + 2 * d), 0.6 * span, 0.9 * d)
        return work("z", z, "mm", "min(0.2·(L + 2·d), 0.6·L, 0.9·d)")

    def strut_strength(self, concrete: Concrete, cracked: bool = True, work: Working = SILENT) -> float:
        """A web that crushes at V = k·b·d·f_cd has struts at 45° and z = 0.9·d stressed to 2·k·f_cd/0.9."""
        work.cite(self.shear_clause)
        k = work("k", self.data("struts", work)["web"])
        f_cd = work("f_cd", concrete.design_strength, "MPa")
        return work("σ_Rd", 2 * k * f_cd / 0.9, "MPa", "2·k·f_cd/0.9") if cracked else f_cd

    def node_strength(self, concrete: Concrete, ties: int, work: Working = SILENT) -> float:
        """A node that anchors a tie is cracked, as a web is."""
        return self.strut_strength(concrete, ties > 0, work)

    def tie_strength(self, steel: Steel, work: Working = SILENT) -> float:
        work.cite(self.section_clause)
        return work("f_yd", steel.design_strength, "MPa")
