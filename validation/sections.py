"""Compare sections, shear and crack widths with structuralcodes, on seeded random cases.

python -m validation.sections [--cases 200] [--seed 1]
"""

import argparse
import math
import random
from collections import defaultdict
from collections.abc import Callable, Iterator

import numpy as np
from structuralcodes.codes import ec2_2004 as ec2
from structuralcodes.geometry import (
    CircularGeometry,
    CompoundGeometry,
    RectangularGeometry,
    add_reinforcement,
)
from structuralcodes.materials.concrete import ConcreteEC2_2004
from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
from structuralcodes.sections import BeamSection as TheirSection
from structuralcodes.sections import calculate_elastic_cracked_properties

from pieli.checks.codes import (
    BeamSection,
    ColumnSection,
    Concrete,
    DesignCode,
    Links,
    ShearOptions,
    Steel,
    bar_area,
    design_code,
    rectangle_bars,
    ring_bars,
)
from pieli.checks.codes.section import diagram
from pieli.model.settings import Settings

TOLERANCE = 0.01
Pairs = Iterator[tuple[str, float, float]]
"""What is compared, Pieli's value and structuralcodes'."""

BLOCK = "Beam bending: the rectangular block against the parabola"
UNPIVOTED = "Wholly compressed rectangle, against their solver without the pivot"
EXPLAINED = (BLOCK, UNPIVOTED)
"""These compare two different models, so they are reported but not held to the tolerance."""

_ALPHA_CC = {"EC2": 1.0, "EC2-FI": 0.85}
_CLASSES = ("C20/25", "C25/30", "C30/37", "C35/45", "C40/50", "C50/60", "C60/75", "C80/95")
_BARS = (10, 12, 16, 20, 25, 32)


def their_section(code: DesignCode, section: ColumnSection) -> TheirSection:
    geometry = their_geometry(code, section)
    if section.concrete.strength <= 50:
        return TheirSection(geometry)
    # Their exact integrator takes a curve that is no parabola as ten chords, which lie below it.
    return TheirSection(geometry, integrator="fiber", mesh_size=0.0002)


def their_geometry(code: DesignCode, section: ColumnSection) -> CompoundGeometry:
    """From f_ck and f_yk alone, so that the design strengths and strains are their own too."""
    concrete = ConcreteEC2_2004(section.concrete.strength, alpha_cc=_ALPHA_CC[code.name])
    f_yk = section.steel.strength
    # The level top branch of EN 1992-1-1 3.2.7(2) has no limit on strain.
    steel = ReinforcementEC2_2004(f_yk, 200_000, f_yk, 0.5, constitutive_law="elasticperfectlyplastic")
    if section.round:
        geometry = CircularGeometry(section.width, concrete, n_points=120)
    else:
        geometry = RectangularGeometry(section.width, section.depth, concrete)
    for x, z, area in section.bars:
        geometry = add_reinforcement(geometry, (x, z), math.sqrt(4 * area / math.pi), steel)
    return geometry


def _their_moment(theirs: TheirSection, axial: float, angle: float = 0.0) -> float:
    found = theirs.section_calculator.calculate_bending_strength(theta=angle, n=-axial, tol=1.0)
    return math.hypot(found.m_y, found.m_z)


def _materials(pick: random.Random) -> tuple[DesignCode, Concrete, Steel]:
    code = design_code(Settings(code=pick.choice(sorted(_ALPHA_CC))))
    return (
        code,
        code.concrete.strength_class(pick.choice(_CLASSES)),
        code.concrete.steel(pick.choice(("B400B", "B500B", "B600B"))),
    )


def _rectangles(pick: random.Random) -> Pairs:
    code, concrete, steel = _materials(pick)
    width, depth, axis = pick.uniform(200, 800), pick.uniform(160, 800), pick.choice((0, 1))
    layout = pick.uniform(35, 60), pick.choice(_BARS), pick.randint(2, 4), pick.randint(2, 3)
    section = ColumnSection(concrete, steel, width, depth, rectangle_bars(width, depth, *layout))
    curve, theirs = diagram(section, axis, code.concrete.law(concrete, steel)), their_section(code, section)
    angle, (squash, decompression, _, _) = 0.0 if axis else math.pi / 2, curve.key_forces

    axial = pick.uniform(0.8 * curve.axial[0], decompression)
    yield "Rectangle, M_Rd at a given N", curve.moment_resistance(axial), _their_moment(theirs, axial, angle)

    # Their diagram turns about the pivot, though their solver for one force does not.
    domain = theirs.section_calculator.calculate_nm_interaction_domain(theta=angle, num_5=8, num_6=9)
    forces, moments = -domain.forces[:, 0], np.hypot(domain.forces[:, 1], domain.forces[:, 2])
    yield "Rectangle, squash load", squash, forces[-1]
    point = pick.randint(-8, -3)
    ours = curve.moment_resistance(forces[point])
    yield "Wholly compressed rectangle, against their diagram", ours, moments[point]
    yield UNPIVOTED, ours, _their_moment(theirs, forces[point], angle)


def _circles(pick: random.Random) -> Pairs:
    code, concrete, steel = _materials(pick)
    size, count = pick.uniform(250, 900), pick.choice((6, 8, 10, 12))
    bars = ring_bars(size, pick.uniform(40, 60), pick.choice(_BARS[:-1]), count)
    section = ColumnSection(concrete, steel, size, size, bars, round=True)
    curve, theirs = diagram(section, 1, code.concrete.law(concrete, steel)), their_section(code, section)
    axial = pick.uniform(0.0, curve.key_forces[1])
    weaker = min(_their_moment(theirs, axial, math.pi / 2 + turn) for turn in (0, math.pi / count))
    yield "Circle, M_Rd at a given N", curve.moment_resistance(axial), weaker


def _beam(pick: random.Random) -> tuple[DesignCode, BeamSection, TheirSection]:
    """With one layer of bars, and no more of them than 1.5 % of the section."""
    code, concrete, steel = _materials(pick)
    width, height, cover = pick.uniform(150, 1000), pick.uniform(250, 1200), pick.uniform(20, 50)
    bar = pick.choice([size for size in _BARS if 2 * bar_area(size) < 0.015 * width * height])
    inset, most = cover + bar / 2, min(width / (3 * bar), 0.015 * width * height / bar_area(bar))
    count = pick.randint(2, max(int(most), 2))
    places = np.linspace(inset - width / 2, width / 2 - inset, count).tolist()
    bars = tuple((x, inset - height / 2, bar_area(bar)) for x in places)
    steelwork = count * bar_area(bar), bar, cover, places[1] - places[0]
    beam = BeamSection(concrete, steel, width, height, height - inset, *steelwork)
    return code, beam, their_section(code, ColumnSection(concrete, steel, width, height, bars))


def _bending(pick: random.Random) -> Pairs:
    code, beam, theirs = _beam(pick)
    yield BLOCK, code.concrete.bending_resistance(beam), _their_moment(theirs, 0.0)


def _shear(pick: random.Random) -> Pairs:
    code, beam, _ = _beam(pick)
    b, d, f_ck, f_yk = beam.width, beam.effective_depth, beam.concrete.strength, beam.steel.strength
    a_c, f_cd = b * beam.height, _ALPHA_CC[code.name] * f_ck / 1.5
    links = Links(
        pick.choice((6, 8, 10)), pick.randint(2, 4), pick.uniform(75, 300), pick.choice((90, 60, 45))
    )
    options = ShearOptions(pick.choice((0.0, pick.uniform(-1, 6) * a_c)), pick.uniform(1, 2.5))
    ours, theta = (
        code.concrete.shear_resistance(beam, links, options),
        math.degrees(math.atan(1 / options.cot_theta)),
    )
    a_sw, alpha = links.legs * bar_area(links.diameter), links.angle_deg
    yield "Shear, V_Rd,c", ours.concrete, ec2.VRdc(f_ck, d, beam.area, b, options.axial, a_c, f_cd)
    yield "Shear, V_Rd,s", ours.links, ec2.VRds(a_sw, links.spacing, 0.9 * d, theta, f_yk, alpha)
    # α_cw is 1 without prestress, which they take any axial force for.
    yield "Shear, V_Rd,max", ours.strut, ec2.VRdmax(b, 0.9 * d, f_ck, theta, 0.0, a_c, f_cd, alpha)


def _cracks(pick: random.Random) -> Pairs:
    code, beam, theirs = _beam(pick)
    h, d, f_ck = beam.height, beam.effective_depth, beam.concrete.strength
    moment, e_cm = pick.uniform(0.2, 0.75) * code.concrete.bending_resistance(beam), ec2.Ecm(f_ck + 8)
    cracked = _their_cracked_section(theirs, e_cm)
    x = h / 2 - cracked.cz
    sigma_s = 200_000 * moment * (d - x) / cracked.e_iyy_c
    rho = ec2.rho_p_eff(beam.area, 0, 0, beam.width * ec2.hc_eff(h, d, x))
    strain = ec2.eps_sm_eps_cm(sigma_s, 200_000 / e_cm, rho, ec2.kt("long"), ec2.fctm(f_ck), 200_000)
    if beam.spacing > ec2.w_spacing(beam.cover, beam.bar):
        s_r = ec2.sr_max_far(h, x)
    else:
        s_r = ec2.sr_max_close(beam.cover, beam.bar, rho, ec2.k1("bond"), ec2.k2(0))
    ours = code.concrete.cracking(beam, moment)
    yield "Cracked section, stress in the bars", ours.steel_stress, sigma_s
    yield "Crack width", ours.width, ec2.wk(s_r, strain)


def _their_cracked_section(theirs: TheirSection, e_cm: float):
    """They take the first tangent of the concrete's law as its modulus, so give them a straight one."""
    whole = theirs.geometry.geometries[0]
    straight = ConcreteEC2_2004(whole.material.fck, constitutive_law="elastic", Ecm=e_cm)
    geometry = whole.from_geometry(whole, straight)
    for bar in theirs.geometry.point_geometries:
        geometry += bar
    return calculate_elastic_cracked_properties(TheirSection(geometry))


FAMILIES: dict[str, Callable[[random.Random], Pairs]] = {
    "rectangles": _rectangles,
    "circles": _circles,
    "bending": _bending,
    "shear": _shear,
    "cracks": _cracks,
}


def differences(family: str, cases: int, seed: int = 1) -> dict[str, list[float]]:
    """Pieli's value over theirs, less one, by what is compared."""
    pick, found = random.Random(seed), defaultdict(list)
    for _ in range(cases):
        for name, ours, theirs in FAMILIES[family](pick):
            found[name].append(float(ours / theirs - 1))
    return found


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m validation.sections", description=__doc__)
    parser.add_argument("--cases", type=int, default=200, help="of each kind")
    parser.add_argument("--seed", type=int, default=1)
    options, missed = parser.parse_args(), False
    print("| Compared | Least | Median | Most | Within 1 % |\n|---|---|---|---|---|")
    for family in FAMILIES:
        for name, found in differences(family, options.cases, options.seed).items():
            within = sum(abs(difference) <= TOLERANCE for difference in found)
            missed |= within < len(found) and name not in EXPLAINED
            spread = " | ".join(
                f"{100 * difference:+.2f} %" for difference in np.quantile(found, (0, 0.5, 1))
            )
            print(f"| {name} | {spread} | {within} of {len(found)} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    raise SystemExit(main())
