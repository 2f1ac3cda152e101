"""A wall that hangs upright from its loops: a beam in its own plane, with holes in it."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from pieli.checks.codes import BeamSection, Links
from pieli.checks.members.precast.panel import Chord, Panel
from pieli.checks.members.precast.young import Verified, YoungUnit, on_supports, shares_of
from pieli.model.geometry import bounds_of
from pieli.model.precast import Strut
from pieli.text.messages import say

_STRUT_HEIGHT = 150.0
"""Above the foot of a door."""
_LOWEST_DOOR = 1000.0


class _Section(NamedTuple):
    """An upright cut, with characteristic forces."""

    column: int
    chords: Sequence[Chord]
    sagging: float
    hogging: float
    shear: float
    local: float
    """The moment that the shear makes in the chords over the length of a hole."""


class HangingWall:
    """Its slings may be upright, or lean inwards by the angle of the settings and so squeeze its top."""

    def __init__(self, panel: Panel, young: YoungUnit, loops: Sequence[float], from_mould: bool) -> None:
        """`from_mould` where it was cast standing, so that its foot sticks when it is first lifted."""
        self.panel, self.young, self._bars = panel, young, young.crossing(0, panel.x)
        foot = from_mould * young.choices.adhesion_kPa / 1000 * panel.length * panel.wall.overall_thickness
        self._factor = max(young.choices.dynamic_factor, 1 + foot / panel.wall.weight)
        weights = panel.weight.sum(axis=1) * self._factor
        self.reactions = [share * weights.sum() for share in shares_of(loops, panel.centre_of_gravity[0])]
        shear, self._moments = on_supports(panel.x_edges, weights, loops, self.reactions)
        self._shears = np.abs(shear).max(axis=1)
        squeeze = min(self.reactions) * math.tan(young.spread) if len(loops) == 2 else 0.0
        self._squeezes = squeeze * ((loops[0] < panel.x) & (panel.x < loops[-1]))
        self._top = max(panel.chords[panel.column_at(x)][-1].top for x in loops)
        self._sections = self._cut()
        self.struts: list[Strut] = []
        self._strut_doors()

    def _cut(self) -> dict[int, _Section]:
        sections, edges = {}, self.panel.x_edges
        for count, run in groupby(range(len(self.panel.x)), lambda column: len(self.panel.chords[column])):
            columns = list(run)
            hole = float(edges[columns[-1] + 1] - edges[columns[0]]) if count > 1 else 0.0
            for column in columns if count else ():
                chords, shear = self.panel.chords[column], float(self._shears[column])
                sagging, hogging = self._about(column, _centre(chords))
                sections[column] = _Section(column, chords, sagging, hogging, shear, shear * hole / 2)
        return sections

    def _about(self, column: int, y: float) -> tuple[float, float]:
        moments = self._moments[column]
        return max(moments.max() + self._squeezes[column] * (self._top - y), 0.0), max(-moments.min(), 0.0)

    def _strut_doors(self) -> None:
        """Where the lintel alone would crack or not hold. With a strut, it takes only its own shear."""
        for x0, y0, x1, y1 in map(bounds_of, self.panel.wall.openings):
            over = [cut for column, cut in self._sections.items() if x0 < self.panel.x[column] < x1]
            jambs = [self.panel.chords[self.panel.column_at(x)] for x in (x0 - 10, x1 + 10)]
            is_door = y1 - y0 >= _LOWEST_DOOR and all(
                chords and chords[0].bottom < y0 + 1 for chords in jambs
            )
            if not (is_door and over and all(cut.chords[0].bottom > y1 - 1 for cut in over)):
                continue
            if all(_stress(cut) <= self.young.cracking_stress and self._usage(cut) <= 1 for cut in over):
                continue
            y = y0 + _STRUT_HEIGHT
            force = max(max(cut.sagging, cut.hogging) / (_centre(cut.chords) - y) for cut in over)
            self.struts.append(Strut((x0, y), (x1, y), round(self.young.load_factor * force / 1000, 1)))
            local = max(cut.shear for cut in over) * (x1 - x0) / 2
            self._sections |= {
                cut.column: cut._replace(sagging=0.0, hogging=0.0, local=local) for cut in over
            }

    def _by_bars(self, cut: _Section, bottom: float, top: float) -> tuple[float, float]:
        """The sagging and hogging resistance of the concrete between two heights."""
        forces, y = self._bars.forces[cut.column], self._bars.places[:, 1]
        forces = forces * ((bottom < y) & (y < top))
        width = min(chord.thickness for chord in cut.chords)
        sagging, hogging = (
            self.young.bars_resist(forces, depths, top - bottom, width) for depths in (top - y, y - bottom)
        )
        return sagging, hogging

    def _cracked_usage(self, cut: _Section) -> tuple[float, float]:
        """Of the bars: by the whole section's moment, and by that of its chords."""
        sagging, hogging = self._by_bars(cut, cut.chords[0].bottom, cut.chords[-1].top)
        local = (
            sum(min(self._by_bars(cut, chord.bottom, chord.top)) for chord in cut.chords)
            if cut.local
            else 1.0
        )
        factor = self.young.load_factor
        whole = max(cut.sagging / max(sagging, 1.0), cut.hogging / max(hogging, 1.0))
        return factor * whole, factor * cut.local / max(local, 1.0)

    def _plain_usage(self, cut: _Section) -> float:
        return self.young.load_factor * _stress(cut) / self.young.plain_strength

    def _usage(self, cut: _Section) -> float:
        return min(self._plain_usage(cut), sum(self._cracked_usage(cut)))

    def _shear_resistance(self, cut: _Section) -> float:
        """As plain concrete, or where that is too little, with the links of a lintel."""
        young, x = self.young, float(self.panel.x[cut.column])
        plain = sum(chord.area for chord in cut.chords) * young.plain_strength / 1.5
        if young.load_factor * cut.shear <= plain:
            return plain
        resistances = [plain]
        for row in young.bars:
            xs, ys, _ = zip(*row.points_mm, strict=True)
            spacing = abs(row.step_mm[0])
            ends = sorted((xs[0], xs[0] + row.step_mm[0] * (row.count - 1)))
            if row.role == "link" and spacing and ends[0] - spacing <= x <= ends[1] + spacing:
                depth, width = max(ys) - min(ys), min(chord.thickness for chord in cut.chords)
                section = BeamSection(young.concrete, young.steel, width, depth, depth)
                links = Links(row.diameter_mm, 2 if row.shape == "U" else 1, spacing)
                resistances.append(young.code.concrete.shear_resistance(section, links).total)
        return max(resistances)

    def verify(self) -> list[Verified]:
        young, cuts = self.young, self._sections.values()
        bent = max(cuts, key=self._usage)
        work = young.working(self.panel.wall.weight)
        work("ψ_dyn", self._factor)
        work("x", float(self.panel.x[bent.column]), "mm")
        work("M_k", max(bent.sagging, bent.hogging), "kNm")
        work("M_V,k", bent.local, "kNm")
        work.note(say("It hangs upright. M_V is the moment that shear makes over and under a hole."))
        whole, local = self._cracked_usage(bent)
        if self._plain_usage(bent) <= whole + local:
            sigma = work("σ_k", _stress(bent), "MPa", say("from M_k on the section and M_V,k on its chords"))
            stress = work("σ_Ed", young.load_factor * sigma, "MPa", "γ_G·σ_k")
            bending = work.check("lifting", stress, work("f_ctd,pl", young.plain_strength, "MPa"), "MPa")
        else:
            work("η_M", whole, "", say("γ_G·M_k over what the bars of the section resist"))
            work("η_V", local, "", say("γ_G·M_V,k over what the bars of its chords resist"))
            bending = work.check("lifting", work("η", whole + local, "", "η_M + η_V"), 1.0, "")
        sheared = max(cuts, key=lambda cut: cut.shear / self._shear_resistance(cut))
        work = young.working(self.panel.wall.weight)
        work("x", float(self.panel.x[sheared.column]), "mm")
        demand = work("V_Ed", young.load_factor * work("V_k", sheared.shear, "kN"), "kN", "γ_G·V_k")
        shear = work.check("lifting_shear", demand, self._shear_resistance(sheared), "kN")
        return [
            Verified(check, (float(self.panel.x[cut.column]), cut.chords[-1].centre))
            for check, cut in ((bending, bent), (shear, sheared))
        ]


def _centre(chords: Sequence[Chord]) -> float:
    return sum(chord.area * chord.centre for chord in chords) / sum(chord.area for chord in chords)


def _stress(cut: _Section) -> float:
    """The greatest tension in uncracked concrete. The squeeze of the slings gets no credit."""
    chords, centre = cut.chords, _centre(cut.chords)
    inertia = sum(chord.inertia + chord.area * (chord.centre - centre) ** 2 for chord in chords)
    whole = max(cut.sagging * (centre - chords[0].bottom), cut.hogging * (chords[-1].top - centre)) / inertia
    return whole + cut.local * max(chord.depth for chord in chords) / 2 / sum(
        chord.inertia for chord in chords
    )
