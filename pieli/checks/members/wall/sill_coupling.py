"""A sill that couples its piers, or holds a member. It needs no bars for that while it stays uncracked."""

import math

import numpy as np

from pieli.checks.codes import Tube, Working
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.twisting import check_without_links, is_negligible
from pieli.model.checks import Check
from pieli.model.forces import Span, WallPart
from pieli.text.messages import say


def check_uncracked(basis: WallBasis, part: WallPart) -> list[Check]:
    """Edge tension, shear and torsion, on the depth that holes leave. Compression adds no shear strength."""
    span = part.coupling
    if span is None or span.axial is None or not (span.moment.any() or span.shear.any() or span.across):
        return []
    rules, concrete, names = basis.code.concrete, basis.materials.concrete, basis.ultimate.names
    moment, axial, shear = (
        basis.ultimate.factors @ force.T for force in (span.moment, span.axial, span.shear)
    )
    work = Working()
    work.note(say("The sill couples its piers as plain concrete, uncracked."))
    b = work("b", part.thickness, "mm")
    h = work("h", _net_depth(part, span), "mm")
    sideways = np.abs(basis.ultimate.factors @ span.across.moment.T) if span.across else 0 * moment
    stresses = 6 * np.abs(moment) / (b * h**2) + 6 * sideways / (h * b**2) - axial / (b * h)
    index = int(stresses.argmax())
    work("M_Ed", abs(moment.item(index)), "kNm")
    work("N_Ed", axial.item(index), "kN")
    formula = "6·M_Ed/(b·h²) − N_Ed/(b·h)"
    if span.across:
        work("M_Ed,z", sideways.item(index), "kNm")
        formula += " + 6·M_Ed,z/(h·b²)"
    sigma_t = work("σ_t", max(stresses.item(index), 0.0), "MPa", formula)
    f_t = rules.plain_tensile_strength(concrete, work)
    bending = work.check("in_plane_bending", sigma_t, f_t, "MPa", names[index // len(span.stations)])

    index, work = int(np.abs(shear).argmax()), Working()
    v_ed = work("V_Ed", abs(shear.item(index)), "kN")
    n_t = work("N_t", max(-float(axial.min()), 0.0), "kN")
    v_0 = work("V_Rd,0", rules.plain_shear_resistance(concrete, b * h, np.zeros(1), work).item(), "kN")
    v_rd = v_0 * math.sqrt(max(1 - n_t / (b * h * work("f_t", f_t, "MPa")), 0.0))
    work("V_Rd,N", v_rd, "kN", "V_Rd,0·√(max(1 − N_t/(A·f_t), 0))")
    work("A", b * h, "mm²")
    checks = [bending, work.check("in_plane_shear", v_ed, v_rd, "kN", names[index // len(span.stations)])]
    if span.across and not is_negligible(
        basis, h, torsions := basis.ultimate.factors @ span.across.torsion.T
    ):
        tube, shears = Tube.of(b, h), np.hypot(shear, basis.ultimate.factors @ span.across.shear.T)
        checks.append(
            check_without_links(basis, torsions, shears, (2 * tube.area * tube.wall * f_t, max(v_rd, 1.0)))
        )
    return checks


def check_fixed_to(basis: WallBasis, part: WallPart) -> list[Check]:
    """Whether it stays uncracked under the members that are fixed to it, and so needs no mesh for them."""
    if part.sill_moments is None:
        return []
    moments, work = np.abs(basis.ultimate.factors @ part.sill_moments.T).sum(axis=1), Working()
    row = int(moments.argmax())
    work.note(say("A member is fixed to the sill, which takes its moment as plain concrete, uncracked."))
    m_ed, t = work("m_Ed", moments.item(row), "kNm/m"), work("t", part.thickness, "mm")
    sigma_t = work("σ_t", 6 * m_ed / t**2, "MPa", "6·m_Ed/t²")
    f_t = basis.code.concrete.plain_tensile_strength(basis.materials.concrete, work)
    return [work.check("cracking", sigma_t, f_t, "MPa", basis.ultimate.names[row])]


def _net_depth(part: WallPart, span: Span) -> float:
    """Less the highest hole in it."""
    holes = ([y for _, y in ring] for ring in part.region.holes_mm)
    cut = max((max(ys) - min(ys) for ys in holes), default=0.0)
    return max(span.y1 - span.y0 - cut, 1.0)
