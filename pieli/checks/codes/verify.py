"""Checks that are put together from a code's rules in the same way under every code."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pieli.checks.codes.answers import ColumnMoments, ColumnVerdict
from pieli.checks.codes.concrete import USUAL_SHEAR
from pieli.checks.codes.interface import DesignCode
from pieli.checks.codes.members import (
    Axis,
    BeamSection,
    Buckling,
    ColumnLoads,
    ColumnSection,
    Links,
    LoadedArea,
    PlainWall,
    ShearOptions,
)
from pieli.checks.codes.section import Diagram, diagram
from pieli.checks.codes.surface import surface
from pieli.checks.codes.working import SILENT, Sweeping, Working, given
from pieli.model.actions import Array
from pieli.model.checks import OFF_SCALE, Chart, Check
from pieli.text.messages import say

_AXES: tuple[Axis, ...] = (0, 1)
_NO_FORCE = 1.0
_UNBOUNDED = 1e15
"""Stands for the moment in a member that has buckled."""
_CHART_POINTS = 25
_CHART_LOADS = 8


def check_bending(code: DesignCode, section: BeamSection, moment: float, combination: str = "") -> Check:
    work = given(M_Ed=(moment, "kNm"))
    return work.check("bending", moment, code.concrete.bending_resistance(section, work), "kNm", combination)


def check_shear(
    code: DesignCode,
    section: BeamSection,
    links: Links | None,
    shear: float,
    combination: str = "",
    options: ShearOptions = USUAL_SHEAR,
) -> Check:
    """Concrete, links and struts in one check."""
    work = given(V_Ed=(shear, "kN"))
    resistance = code.concrete.shear_resistance(section, links, options, work)
    return work.check("shear", shear, resistance.total, "kN", combination)


def check_bearing(code: DesignCode, area: LoadedArea, force: float, combination: str = "") -> Check:
    work = given(F_Ed=(force, "kN"))
    return work.check("bearing", force, code.concrete.bearing_resistance(area, work), "kN", combination)


def plain_wall_utilisations(
    code: DesignCode, wall: PlainWall, axial: Array, moment: Array, work: Working = SILENT
) -> tuple[Array, Array]:
    """Each load point's utilisation and resistance. Tension, or a moment alone, is off scale."""
    pressed = np.maximum(axial, _NO_FORCE)
    resistance = code.concrete.plain_wall_resistance(wall, np.abs(moment) / pressed, work)
    ratios = np.minimum(pressed / np.maximum(resistance, 1e-9), OFF_SCALE)
    ratios[axial < -_NO_FORCE] = OFF_SCALE
    return ratios, resistance


def check_plain_wall(
    code: DesignCode, wall: PlainWall, axial: Array, moment: Array, names: Sequence[str]
) -> Check:
    """The worst load point. `names` repeats if there are more points, as for strips by combinations."""
    sweep = Sweeping()
    ratios, resistances = plain_wall_utilisations(code, wall, axial, moment, sweep)
    worst = int(ratios.argmax())
    n_ed, name = axial.item(worst), names[worst % len(names)]
    work = sweep.at(worst, given(N_Ed=(n_ed, "kN"), M_0Ed=(abs(moment.item(worst)), "kNm")))
    if n_ed < -_NO_FORCE:
        work.note(say("Plain concrete takes no tension."))
        return work.check("tension", -n_ed, 0.0, "kN", name)
    return work.check("compression", max(n_ed, _NO_FORCE), resistances.item(worst), "kN", name)


def column_utilisations(
    code: DesignCode, section: ColumnSection, buckling: Buckling, loads: ColumnLoads
) -> Array:
    """The utilisation at each load point, with second order, both axes and tension."""
    bendings = _bendings(code, section, buckling, loads)
    return _utilisations(loads.axial, bendings, _biaxial(code, section, loads.axial, bendings))


def check_column(
    code: DesignCode, section: ColumnSection, buckling: Buckling, loads: ColumnLoads, names: Sequence[str]
) -> ColumnVerdict:
    """The worst load point of each check, and an N-M chart for each axis.

    `names` repeats as in `check_plain_wall`.
    """
    bendings = _bendings(code, section, buckling, loads)
    checks = _axial_checks(code, section, loads.axial, bendings[0].diagram, names)
    for bending in bendings:
        worst = int(bending.ratios.argmax())
        name = "bending" if len(bendings) == 1 else ("bending_x", "bending_z")[bending.axis]
        checks.append(
            _bending_check(code, section, buckling, loads, worst, bending, name, names[worst % len(names)])
        )
    sums = _biaxial(code, section, loads.axial, bendings)
    if sums is not None and sums.any():
        first, worst = divmod(int(sums.argmax()), len(loads.axial))
        check = _skew_check if section.outline else _biaxial_check
        checks.append(check(code, section, loads.axial, bendings, first, worst, names[worst % len(names)]))
    governing = int(_utilisations(loads.axial, bendings, sums).argmax())
    moments = {bending.axis: bending.moments.design.item(governing) for bending in bendings}
    charts = tuple(_chart(bending, loads.axial) for bending in bendings)
    return ColumnVerdict(tuple(checks), charts, governing, (moments.get(0, 0.0), moments.get(1, 0.0)))


class _Bending(NamedTuple):
    """The moments and utilisations about one axis, for each load point."""

    axis: Axis
    diagram: Diagram
    moments: ColumnMoments
    ratios: Array
    work: Sweeping


def _bendings(
    code: DesignCode, section: ColumnSection, buckling: Buckling, loads: ColumnLoads
) -> list[_Bending]:
    law, found = code.concrete.law(section.concrete, section.steel), []
    for axis in _AXES:
        if buckling.lengths[axis] is not None:
            curve = surface(section, law).diagram(axis) if section.outline else diagram(section, axis, law)
            work = Sweeping()
            moments = code.concrete.column_moments(section, buckling, loads, axis, work)
            design = np.minimum(moments.design, _UNBOUNDED)
            found.append(_Bending(axis, curve, moments, curve.utilisation(loads.axial, design), work))
    return found


def _utilisations(axial: Array, bendings: list[_Bending], sums: Array | None) -> Array:
    ends = bendings[0].diagram.axial
    worst = np.maximum(axial / ends.item(-1), axial / min(ends.item(0), -1e-9))
    for bending in bendings:
        worst = np.maximum(worst, bending.ratios)
    if sums is not None:
        worst = np.maximum(worst, np.maximum(sums[0], sums[1]))
    return np.asarray(np.minimum(worst, OFF_SCALE))


def _biaxial(
    code: DesignCode, section: ColumnSection, axial: Array, bendings: list[_Bending]
) -> Array | None:
    """The utilisation under both moments, with the imperfection about x and then about z.

    It is zero where one axis alone bends or fails: its own check says all there is.
    """
    if len(bendings) < 2:
        return None
    full = np.array([bending.ratios for bending in bendings])
    bare = np.array(
        [
            bending.ratios
            * np.minimum(bending.moments.without_imperfection, _UNBOUNDED)
            / np.minimum(np.maximum(bending.moments.design, 1e-9), _UNBOUNDED)
            for bending in reversed(bendings)
        ]
    )
    if not bare.any():
        return None
    if section.outline:
        resistance = surface(section, code.concrete.law(section.concrete, section.steel))
        sums = np.array([resistance.utilisation(axial, *_together(bendings, axis)) for axis in _AXES])
    else:
        exponent = code.concrete.biaxial_exponent(section, axial)
        sums = full**exponent + bare**exponent
    sums[~((np.maximum(full[0], full[1]) <= 1) & (bare > 0))] = 0.0
    return sums


def _together(bendings: list[_Bending], imperfect: int) -> list[Array]:
    """The moments about both axes, with the imperfection about one of them."""
    return [
        np.minimum(moments.design if axis == imperfect else moments.without_imperfection, _UNBOUNDED)
        for axis, _, moments, _, _ in bendings
    ]


def _axial_checks(
    code: DesignCode, section: ColumnSection, axial: Array, curve: Diagram, names: Sequence[str]
) -> list[Check]:
    law, checks = code.concrete.law(section.concrete, section.steel), []
    # A polygon's bars need not be centred on it, so they cannot all yield under a centric force.
    centric = say("by strain compatibility, at the centroid") if section.outline else ""
    most, least = int(axial.argmax()), int(axial.argmin())
    if axial[most] >= 0:
        work = given(
            A_c=(section.concrete_area, "mm²"), f_cd=(law.strength, "MPa"), A_s=(section.steel_area, "mm²")
        )
        work.cite(code.concrete.section_clause)
        work("N_Ed", float(axial[most]), "kN")
        work("σ_s", min(law.steel_compression, law.centric_strain * law.steel_modulus), "MPa")
        squash = work("N_Rd", float(curve.axial[-1]), "kN", centric or "A_c·f_cd + A_s·σ_s")
        checks.append(work.check("compression", axial[most], squash, "kN", names[most % len(names)]))
    if axial[least] < 0:
        work = given(A_s=(section.steel_area, "mm²"), f_yd=(law.steel_tension, "MPa"))
        work.cite(code.concrete.section_clause)
        work("N_t,Ed", -float(axial[least]), "kN")
        pull = work("N_Rd", -float(curve.axial[0]), "kN", centric or "A_s·f_yd")
        checks.append(work.check("tension", -axial[least], pull, "kN", names[least % len(names)]))
    return checks


def _bending_check(
    code: DesignCode,
    section: ColumnSection,
    buckling: Buckling,
    loads: ColumnLoads,
    point: int,
    bending: _Bending,
    id: str,
    combination: str,
) -> Check:
    second_order = bending.moments.second_order
    if second_order.item(point) or not second_order.any():
        work = bending.work.at(point)
    else:
        # The other points took a branch of the rule that this one does not.
        work = Working()
        code.concrete.column_moments(section, buckling, loads.pick(point), bending.axis, work)
    ratio, m_ed = bending.ratios.item(point), min(bending.moments.design.item(point), _UNBOUNDED)
    if ratio <= 1:
        m_rd = bending.diagram.moment_resistance(loads.axial[point : point + 1]).item()
        work("M_Rd", m_rd, "kNm", say("by strain compatibility, at this axial force"))
    else:
        m_rd = work("M_Rd", m_ed / ratio, "kNm", say("by strain compatibility, at this eccentricity"))
    return work.check(id, m_ed, m_rd, "kNm", combination)


def _biaxial_check(
    code: DesignCode,
    section: ColumnSection,
    axial: Array,
    bendings: list[_Bending],
    imperfect: int,
    point: int,
    combination: str,
) -> Check:
    work, force = Working(), axial[point : point + 1]
    exponent = work("a", code.concrete.biaxial_exponent(section, force, work).item())
    work.cite(code.concrete.section_clause)
    if "a" in work.steps:
        del work.inputs["a"]
    total = 0.0
    for bending, moments, name in zip(bendings, _together(bendings, imperfect), "xz", strict=True):
        m_ed = work(f"M_Ed,{name}", float(moments[point]), "kNm")
        m_rd = work(f"M_Rd,{name}", bending.diagram.moment_resistance(force).item(), "kNm")
        total += (m_ed / max(m_rd, 1e-9)) ** exponent
    work("Σ", total, "", "(M_Ed,x/M_Rd,x)^(a) + (M_Ed,z/M_Rd,z)^(a)")
    return work.check("biaxial_bending", total, 1.0, "", combination)


def _skew_check(
    code: DesignCode,
    section: ColumnSection,
    axial: Array,
    bendings: list[_Bending],
    imperfect: int,
    point: int,
    combination: str,
) -> Check:
    """Biaxial bending of a polygon: the resultant moment against the resistance in its own direction."""
    work, one = Working(), slice(point, point + 1)
    work.cite(code.concrete.section_clause)
    n_ed = work("N_Ed", axial[one], "kN")
    m_x, m_z = (
        work(f"M_Ed,{name}", moments[one], "kNm")
        for moments, name in zip(_together(bendings, imperfect), "xz", strict=True)
    )
    m_ed = work("M_Ed", np.hypot(m_x, m_z).item(), "kNm", "√(M_Ed,x² + M_Ed,z²)")
    ratio = surface(section, code.concrete.law(section.concrete, section.steel)).utilisation(n_ed, m_x, m_z)
    how = say("by strain compatibility, at this axial force and in the moment's direction")
    return work.check(
        "biaxial_bending", m_ed, work("M_Rd", m_ed / ratio.item(), "kNm", how), "kNm", combination
    )


def _chart(bending: _Bending, axial: Array) -> Chart:
    """The N-M chart. It shows only the worst and the outermost load points, so that results stay small."""
    design = np.minimum(bending.moments.design, 10 * bending.diagram.moment.max())
    ends = axial.argmin(), axial.argmax(), design.argmax()
    chosen = np.concatenate((bending.ratios.argsort()[-_CHART_LOADS:], ends))
    resistance, key_points = _outline(bending.diagram)
    title = say("Bending along the depth") if bending.axis else say("Bending along the width")
    return Chart(title, resistance, tuple(sorted(set(_points(design[chosen], axial[chosen])))), key_points)


def _outline(curve: Diagram) -> tuple[tuple[tuple[float, float], ...], tuple[tuple[float, float], ...]]:
    low, step = curve.axial.item(0), (curve.axial.item(-1) - curve.axial.item(0)) / (_CHART_POINTS - 1)
    forces = sorted({*(low + step * i for i in range(_CHART_POINTS - 1)), *curve.key_forces})
    axial = np.array([*forces, *curve.key_forces])
    points = _points(curve.moment_resistance(axial), axial)
    return points[: len(forces)], points[len(forces) :]


def _points(moment: Array, axial: Array) -> tuple[tuple[float, float], ...]:
    return tuple(
        zip((np.rint(moment / 1e4) / 100).tolist(), (np.rint(axial / 100) / 10).tolist(), strict=True)
    )
