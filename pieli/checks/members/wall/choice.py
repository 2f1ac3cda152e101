"""The bars that were chosen for a wall, storey by storey and part by part."""

from msgspec import Struct

from pieli.checks.members.shared import Notation
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.floor_ties import TiesToFloors
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.lintels import SpanTrial
from pieli.checks.members.wall.mesh import Mesh, MeshTrial, per_length
from pieli.checks.members.wall.piers import PierTrial
from pieli.checks.members.wall.plain import PlainTrial
from pieli.checks.members.wall.trial import Trial
from pieli.model.forces import WallPart


class PartChoice(Struct, frozen=True, eq=False):
    """The trials that were kept for one pier, panel, lintel or sill."""

    part: WallPart
    body: Trial
    """As a pier, panel or sill."""
    spans: tuple[SpanTrial, ...]
    bearings: Trial
    unchecked: tuple[str, ...]
    """The reason for each span that could not be designed."""

    @property
    def relies_on_bars(self) -> bool:
        """Whether its body was verified with upright bars."""
        body = self.body
        return isinstance(body, PierTrial | MeshTrial) or (isinstance(body, PlainTrial) and body.tie > 0)

    @property
    def trials(self) -> list[Trial]:
        return [self.body, *self.spans, self.bearings]


class StoreyChoice(Struct, frozen=True, eq=False):
    """The parts between two floors."""

    parts: tuple[PartChoice, ...]
    horizontal: Notation | None
    """The horizontal bars that run through them all."""

    @property
    def nominal_mesh(self) -> Mesh | None:
        """Where one part needs a mesh, the lightest mesh of the storey runs through the parts that do not."""
        if self.horizontal is None:
            return None
        verticals = [chosen.body.mesh.vertical for chosen in self.parts if isinstance(chosen.body, MeshTrial)]
        return Mesh(min(verticals, key=per_length), self.horizontal)


class WallChoice(Struct, frozen=True, eq=False):
    basis: WallBasis
    layers: Layers
    storeys: tuple[StoreyChoice, ...]
    floor_ties: TiesToFloors

    @property
    def parts(self) -> list[PartChoice]:
        return [chosen for storey in self.storeys for chosen in storey.parts]
