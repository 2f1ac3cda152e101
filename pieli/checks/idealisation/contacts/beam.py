"""A beam of any material."""

import math

from pieli.checks.idealisation.contacts.line_member import Foot, LineMember
from pieli.checks.idealisation.contacts.plan import AxisSegment, Interval, where_positive
from pieli.model.settings import Settings
from pieli.model.structure import Beam


class BeamNode(LineMember):
    kind = "beam"
    member: Beam

    def __init__(self, beam: Beam, settings: Settings) -> None:
        (ax, ay, az), (bx, by, bz) = beam.start, beam.end
        length = math.hypot(bx - ax, by - ay)
        segment = AxisSegment((ax, ay), ((bx - ax) / length, (by - ay) / length), 0.0, length, beam.width / 2)
        super().__init__(beam, settings, [segment], beam.bottom, beam.top)
        self.feet = [Foot(segment, 0.0, length, (az - beam.depth / 2, bz - beam.depth / 2))]
        self.continued: set[int] = set()
        """The ends, 0 and -1, past which another beam that is cast with it goes on."""

    @property
    def is_cast_in_place(self) -> bool:
        precast = self.member.precast or self.settings.concrete.precast
        return self.member.material.family == "concrete" and not precast

    def bearing(self, x0: float, x1: float, levels: tuple[float, float], below: float) -> list[Interval]:
        foot, depth = self.feet[0], self.member.depth
        rise = levels[0] - foot.level(x0), levels[1] - foot.level(x1)
        limits = (depth + below - rise[0], depth + below - rise[1]), (rise[0] + below, rise[1] + below)
        return where_positive(x0, x1, *limits)
