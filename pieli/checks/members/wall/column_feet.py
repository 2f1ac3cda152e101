"""Bars that carry a column's load down into a wall whose concrete alone would crush under it."""

import math

from msgspec.structs import replace

from pieli.checks.codes import LoadedArea, Working
from pieli.checks.members.shared import bar_area, in_row, round_up, spread
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.layers import Layers, each_face
from pieli.checks.members.wall.room import holding
from pieli.checks.members.wall.trial import Trial
from pieli.model.forces import Bearing
from pieli.text.messages import say

_SQUASH_STRAIN = 0.002
"""Concrete under a centric load shortens no more, which limits the stress in the bars."""
_MOST_STEEL = 0.04
"""Of the loaded area. With the column's own bars beside them, that is the 8 % of a lap."""
_INSIDE_COLUMN = 70.0
"""From the edge of the loaded area, so that the bars pass inside the column's own."""


def carried_down(
    basis: WallBasis, layers: Layers, part: str, bearing: Bearing, area: LoadedArea, load: tuple[float, str]
) -> Trial | None:
    """The lightest bars that make up what the concrete lacks, in links. None if no bars that fit do.

    They lap with the column's bars above the joint, and hand their force to the wall over a lap below it.
    """
    (force, combination), work = load, Working()
    steel, (length, width) = basis.materials.steel, area.loaded
    f_rdu = basis.code.concrete.bearing_resistance(area, work)
    sigma_s = min(steel.design_strength, _SQUASH_STRAIN * steel.modulus)
    for size in sorted(float(size) for size in basis.settings.bars.main_mm if size >= 12):
        count = max(math.ceil((force - f_rdu) / (sigma_s - f_rdu / (length * width)) / bar_area(size) / 2), 2)
        half, depths = length / 2 - _INSIDE_COLUMN, layers.inner(size)
        z = min(depths[-1], width / 2 - _INSIDE_COLUMN) if len(depths) == 2 else 0.0
        pitch, lap = 2 * half / (count - 1), basis.lap(size)
        least = size + basis.materials.clear_spacing(size, "vertical").value
        free = holding(basis.room.upright(bearing.x, half + basis.end_inset(size)), bearing.y - lap / 2)
        if min(pitch, 2 * z) < least or not free or free[0] > bearing.y - lap - basis.cover:
            continue
        if (a_s := 2 * count * bar_area(size)) > _MOST_STEEL * length * width:
            return None
        work.note(say("Bars from the column into the wall take what the concrete does not."))
        work("F_c", f_rdu, "kN", say("the resistance above"))
        work("A_c", length * width, "mm²")
        work("A_s", a_s, "mm²")
        work("σ_s", sigma_s, "MPa")
        total = f_rdu * (1 - a_s / (length * width)) + a_s * sigma_s
        work("F_Rd", total, "kN", "F_c·(1 − A_s/A_c) + A_s·σ_s")
        bender, x = basis.materials.bender(part), bearing.x - half
        top = bearing.y + round_up(bearing.floor + basis.cover + lap, 50)
        bar = bender.straight("starter", size, (x, bearing.y - lap, 0.0), (x, top, 0.0))
        rows = each_face(in_row(replace(bar, projects=True), count, (pitch, 0.0, 0.0)), (-z, z))
        link = float(next((link for link in sorted(basis.settings.bars.link_mm) if link >= size / 4), size))
        out, (first, links, step) = (size + link) / 2, spread(bearing.y - lap + 50, bearing.y - 100, 8 * size)
        if 2 * (z + out) < bender.narrowest_link(link):
            continue
        beside = max(out, bender.radius(link))
        ring = bender.link(link, "xz", first, (x - beside, -z - out), (x + 2 * half + beside, z + out))
        rows.append(in_row(ring, links, (0.0, step, 0.0)))
        return Trial(checks=[work.check("bearing", force, total, "kN", combination)], bars=rows)
    return None
