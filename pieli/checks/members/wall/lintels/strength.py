"""The strength of a span: each chord, the concrete opposite it, the web and the bearings."""

import numpy as np
from msgspec.structs import replace

from pieli.checks import codes
from pieli.checks.codes import BeamSection, Joint, Links, LoadedArea, ShearOptions, Working
from pieli.checks.members.shared import bar_area
from pieli.checks.members.wall.lateral import check_sideways_shear
from pieli.checks.members.wall.lintels import deep
from pieli.checks.members.wall.lintels.cage import Chord, LintelCage
from pieli.checks.members.wall.lintels.forces import peak_of
from pieli.checks.members.wall.lintels.reinforced import ReinforcedLintel
from pieli.checks.members.wall.lintels.torsion import Torsion
from pieli.checks.members.wall.twisting import check_links
from pieli.model.checks import Check
from pieli.text.messages import say


def check_bending(lintel: ReinforcedLintel, cage: LintelCage) -> list[Check]:
    """Each chord in tension, and the concrete where an axial force presses on it too."""
    cantilever = lintel.beam.cantilever
    checks = [_check_chord(lintel, "bending", cage.main, top=cantilever)]
    other = _check_chord(lintel, "sagging" if cantilever else "hogging", cage.other, top=not cantilever)
    if (fixity := lintel.partial_fixity(cage.main)) > lintel.pull(cage.other, top=not cantilever):
        work = Working()
        work("M_Ed", fixity.value, "kNm")
        resistance = lintel.resistance(cage.other, work)
        other = work.check("hogging", fixity.value, resistance, "kNm", fixity.combination)
    if other.demand > 0:
        checks.append(other)
    if lintel.beam.ultimate.axial.max() > 0:
        sides = (cage.main, cantilever), (cage.other, not cantilever)
        crushing = (_check_compression(lintel, chord, top=top) for chord, top in sides)
        checks.append(max(crushing, key=lambda check: check.utilisation))
    return checks


def _check_chord(lintel: ReinforcedLintel, id: str, chord: Chord, *, top: bool) -> Check:
    bending, work = lintel.beam.ultimate, Working()
    moments = lintel.pulling_moments(bending, chord, top=top)
    index = int(moments.argmax())
    moment = work("M_Ed", bending.moment.item(index) * (-1 if top else 1), "kNm")
    if (tension := -bending.axial.item(index)) > 0:
        work.note(say("Axial tension counts as the moment that pulls on the bars as hard."))
        if lintel.beam.torsion:
            work.note(say("It includes the pull T·u_k/(2·A_k) of torsion."))
        work("N_t", tension, "kN")
        work("h", lintel.beam.height, "mm")
        work("e_s", lintel.beam.height / 2 - chord.centroid, "mm")
        work("z_s", lintel.lever_arm(chord), "mm")
        work("a_N", lintel.tension_arm(chord), "mm", "max(z_s − e_s, z_s/2)")
        work("M_Ed,N", moments.item(index), "kNm", "M_Ed + N_t·a_N" if moment > 0 else "M_Ed·z_s/h + N_t·a_N")
    demand, combination = peak_of(moments, bending.combinations)
    return work.check(id, demand, lintel.resistance(chord, work), "kNm", combination)


def _check_compression(lintel: ReinforcedLintel, chord: Chord, *, top: bool) -> Check:
    """The moment about a chord, against the most that the concrete opposite it resists."""
    beam, work = lintel.beam, Working()
    bending, e_s = beam.ultimate, beam.height / 2 - chord.centroid
    moment = -bending.moment if top else bending.moment
    about_chord = np.where(bending.axial > 0, moment + bending.axial * e_s, 0.0)
    index = int(about_chord.argmax())
    work("M_Ed", moment.item(index), "kNm")
    work("N_Ed", bending.axial.item(index), "kN")
    work("e_s", e_s, "mm")
    demand, combination = peak_of(about_chord, bending.combinations)
    work("M_Ed,s", demand, "kNm", "M_Ed + N_Ed·e_s")
    work.note(say("A_s is the whole section here, so that the concrete alone limits the resistance."))
    unlimited = replace(chord, area=beam.height * lintel.basis.thickness)
    return work.check("compression", demand, lintel.resistance(unlimited, work), "kNm", combination)


def check_web(lintel: ReinforcedLintel, cage: LintelCage) -> list[Check]:
    """Shear, the links that hang load up, the joint under the slab, and torsion."""
    basis, beam, spare = lintel.basis, lintel.beam, lintel.spare(cage.links)
    chords = (cage.main, cage.other) if lintel.reverses(cage.other) else (cage.main,)
    if beam.deep:
        arm, web = min(map(lintel.lever_arm, chords)), spare.area_per_length if spare else 0.0
        checks = [deep.check_shear(basis, beam, cage.main, arm, web)]
    else:
        weakest = replace(
            lintel.section(min(chords, key=lambda chord: chord.area)),
            effective_depth=min(lintel.section(chord).effective_depth for chord in chords),
        )
        options = ShearOptions(axial=min(float(beam.ultimate.axial.min()), 0.0))
        checks = [codes.check_shear(basis.code, weakest, spare, *beam.shear, options)]
    if beam.hung.value:
        checks.append(_check_suspension(lintel, cage.links))
    if beam.slab:
        checks.append(_check_joint(lintel, min(map(lintel.lever_arm, chords)), spare))
    if beam.torsion:
        checks.append(
            _check_torsion(
                lintel, beam.torsion, lintel.section(max(chords, key=lambda chord: chord.centroid)), spare
            )
        )
    return checks


def _check_torsion(
    lintel: ReinforcedLintel, torsion: Torsion, section: BeamSection, links: Links | None
) -> Check:
    """The greatest torsion of each combination, with its greatest shear."""
    basis, work = lintel.basis, Working()
    moments = torsion.moments.max(axis=1)
    if links is None or links.legs < 2:
        work.note(say("Only closed links carry torsion."))
        moment, combination = peak_of(moments, basis.ultimate)
        return work.check("torsion", moment, 0.0, "kNm", combination)
    shears = np.abs(lintel.beam.shears).max(axis=1)
    return check_links(basis, section, torsion.tube, links, (moments, shears))


def _check_joint(lintel: ReinforcedLintel, arm: float, links: Links | None) -> Check:
    """The wall's top, as it was left after casting, passes the whole shear along one lever arm."""
    basis, (shear, combination), work = lintel.basis, lintel.beam.shear, Working()
    work.note(say("The slab is cast on the wall's top, and the links cross that joint."))
    work("V_Ed", shear, "kN")
    z = work("z", arm, "mm")
    area, steel = basis.thickness * z, links.area_per_length * z if links else 0.0
    joint = Joint(basis.materials.concrete, basis.materials.steel, area, "smooth", steel)
    resistance = basis.code.concrete.joint_resistance(joint, np.zeros(1), np.array([area]), work).item()
    return work.check("joint_shear", shear, resistance, "kN", combination)


def _check_suspension(lintel: ReinforcedLintel, links: Links | None) -> Check:
    basis, hung, work = lintel.basis, lintel.beam.hung, Working()
    f_yd = work("f_yd", basis.code.concrete.tie_strength(basis.materials.steel, work), "MPa")
    work.note(say("The links hang this load up first, and only the rest of them counts in shear."))
    a_sw = work("a_sw", links.area_per_length if links else 0.0, "mm²/m")
    q_rd = work("q_Rd", a_sw * f_yd, "kN/m", "a_sw·f_yd")
    return work.check("suspension", hung.value, q_rd, "kN/m", hung.combination)


def check_bearing(lintel: ReinforcedLintel) -> list[Check]:
    basis = lintel.basis
    support = max(lintel.beam.supports, key=lambda support: support.reaction.value / support.bearing)
    size = support.bearing, basis.thickness
    area = LoadedArea(basis.plain_concrete() if lintel.on_plain else basis.materials.concrete, size, size)
    if lintel.beam.deep:
        node = basis.code.concrete.node_strength(basis.materials.concrete, 1) * size[0] * size[1]
        if node <= basis.code.concrete.bearing_resistance(area):
            return [deep.check_node(basis, support)]
    return [codes.check_bearing(basis.code, area, *support.reaction)]


def check_across(lintel: ReinforcedLintel, cage: LintelCage) -> list[Check]:
    """Wind or earth bends it sideways, on the outer bar of each chord. The two shares add."""
    basis, beam, lateral = lintel.basis, lintel.beam, lintel.lateral
    if lateral is None:
        return []
    chords, t = (cage.main, cage.other), basis.thickness
    arm = min(chord.half if chord.rows[0] > 1 else -abs(chord.half) for chord in chords)
    area = sum(bar_area(chord.bar) * len(chord.rows) for chord in chords)
    section = BeamSection(basis.materials.concrete, basis.materials.steel, beam.height, t, t / 2 + arm, area)
    vertical = max(lintel.resistance(cage.main), 1e-9)
    sideways = max(basis.code.concrete.bending_resistance(section), 1e-9)
    moments = lintel.pulling_moments(beam.ultimate, cage.main, top=beam.cantilever).max(axis=1).clip(0.0)
    shares = moments / vertical + lateral.moments / sideways
    index, work = int(shares.argmax()), Working()
    work.cite(basis.code.concrete.section_clause)
    work("M_Ed", moments.item(index), "kNm")
    work("M_Rd", vertical, "kNm")
    work("M_Ed,z", float(lateral.moments[index]), "kNm")
    work("M_Rd,z", sideways, "kNm")
    total, combination = peak_of(shares, basis.ultimate)
    work("Σ", total, "", "M_Ed/M_Rd + M_Ed,z/M_Rd,z")
    return [
        work.check("biaxial_bending", total, 1.0, "", combination),
        check_sideways_shear(basis, section, lateral),
    ]
