"""What the takedown tells the engineer that it assumed, and could not place."""

from pieli.checks.analysis.statics.carrier import missing_load
from pieli.checks.analysis.statics.ledger import Ledger
from pieli.checks.idealisation.contacts import (
    Graph,
)
from pieli.checks.idealisation.tolerances import LOST_SLAB_REACH, NEGLIGIBLE_IMBALANCE
from pieli.model.structure import Structure
from pieli.text.messages import say


def doubt_under_lost_slabs(structure: Structure, graph: Graph, ledger: Ledger) -> None:
    """A slab with no geometry may bear on anything that does not begin above its storey."""
    levels = {storey.name: storey.elevation_mm for storey in structure.storeys}
    for lost in structure.unshaped:
        if lost.kind == "slab" and lost.carries and not lost.plan:
            level = levels.get(lost.storey, float("inf"))
            for node in graph.nodes:
                if node.bottom < level + LOST_SLAB_REACH:
                    ledger.remarks.doubt(node.member, missing_load(frozenset({lost.name or lost.global_id})))


def doubt_if_unbalanced(graph: Graph, ledger: Ledger) -> None:
    """Load that was lost or counted twice could be on any member."""
    applied, placed = ledger.applied, ledger.grounded + ledger.unsupported
    weight = sum(member.weight for member in {node.member.key: node.member for node in graph.nodes}.values())
    # Uplift from the load table can cancel the applied load, so the weight sets the scale too.
    if abs(applied - placed) <= NEGLIGIBLE_IMBALANCE * max(abs(applied), weight):
        return
    reason = say(
        "The vertical loads of its building do not balance: {applied:.1f} kN is applied, "
        "and {placed:.1f} kN is taken down.",
        applied=applied / 1000,
        placed=placed / 1000,
    )
    for node in graph.nodes:
        ledger.remarks.doubt(node.member, reason)


def assumptions(structure: Structure, graph: Graph, ledger: Ledger) -> tuple[str, ...]:
    loads = graph.settings.loads
    sentences = []
    if graph.slabs:
        imposed = loads.imposed_kPa
        imposed = ledger.code.actions.imposed_load(loads.use_category) * 1000 if imposed is None else imposed
        sentences += [
            say(
                "The imposed load is {imposed:g} kPa (category {use_category}), unreduced.",
                imposed=imposed,
                use_category=loads.use_category,
            ),
            say(
                "Finishes weigh {finishes_kpa:g} kPa on floors and {roof_finishes_kpa:g} kPa on roofs "
                "where the model has none.",
                finishes_kpa=loads.finishes_kPa,
                roof_finishes_kpa=loads.roof_finishes_kPa,
            ),
            say("Snow on the ground is {ground_snow_kpa:g} kPa.", ground_snow_kpa=loads.ground_snow_kPa),
        ]
    if any(faces.backfill for faces in ledger.loads.exposure.values()):
        sentences.append(say("Basement walls take earth pressure at rest, and span between their floors."))
    if any(wall.cross_walls for wall in graph.walls):
        sentences.append(say("Concrete walls that touch are cast together, unless they are precast."))
    if any(slab.grounded for slab in graph.slabs):
        sentences.append(say("Slabs at ground level with no basement under them bear on the ground."))
    if lost := [member for member in structure.unshaped if not member.plan and not member.out_of_scope]:
        sentences.append(
            say("Elements with no geometry add no weight and carry nothing: {count}.", count=len(lost))
        )
    return tuple(sentences)
