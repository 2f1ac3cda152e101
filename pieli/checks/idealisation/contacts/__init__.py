"""What bears on what: the members as a graph of contacts, which every analysis reads."""

from pieli.checks.idealisation.contacts.beam import BeamNode
from pieli.checks.idealisation.contacts.column import ColumnNode
from pieli.checks.idealisation.contacts.findings import Remarks
from pieli.checks.idealisation.contacts.footing import BaseNode
from pieli.checks.idealisation.contacts.graph import Graph
from pieli.checks.idealisation.contacts.islands import islands_of
from pieli.checks.idealisation.contacts.line_member import Foot, LineMember, Support, Touch
from pieli.checks.idealisation.contacts.lump import LumpNode
from pieli.checks.idealisation.contacts.neighbours import Neighbour
from pieli.checks.idealisation.contacts.node import MemberKind, Node
from pieli.checks.idealisation.contacts.plan import AxisSegment
from pieli.checks.idealisation.contacts.site import BuildingExtent, buildings_of
from pieli.checks.idealisation.contacts.slab import SlabNode, SlabSupport
from pieli.checks.idealisation.contacts.upright import UprightNode
from pieli.checks.idealisation.contacts.wall import Backing, WallNode

__all__ = [
    "AxisSegment",
    "Backing",
    "BaseNode",
    "BeamNode",
    "BuildingExtent",
    "ColumnNode",
    "Foot",
    "Graph",
    "LineMember",
    "LumpNode",
    "MemberKind",
    "Neighbour",
    "Node",
    "Remarks",
    "SlabNode",
    "SlabSupport",
    "Support",
    "Touch",
    "UprightNode",
    "WallNode",
    "buildings_of",
    "islands_of",
]
