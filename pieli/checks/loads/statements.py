"""What the loads on floors rest on, for the list of assumptions."""

from collections.abc import Iterator

from pieli.checks.loads.schedule import Schedule
from pieli.model.actions import STOREYS
from pieli.model.structure import Structure
from pieli.text.messages import joined, say


def floor_assumptions(structure: Structure, schedule: Schedule) -> Iterator[str]:
    loads, actions = schedule.settings.loads, schedule.code.actions
    if not schedule.patches:
        return
    imposed = (
        actions.imposed_load(loads.use_category) * 1000 if loads.imposed_kPa is None else loads.imposed_kPa
    )
    yield say(
        "The imposed load is {imposed:g} kPa (category {use_category}), and {partitions:g} kPa for movable "
        "partitions.",
        imposed=imposed,
        use_category=loads.use_category,
        partitions=loads.partitions_kPa,
    )
    if schedule.told:
        yield say(
            "The model's spaces give floors of category {categories}. "
            "Set loads.use_category to overrule them.",
            categories=joined(", ", sorted(schedule.told)),
        )
    if heavier := sorted(use for use in schedule.overruled if actions.imposed_load(use) * 1000 > imposed):
        yield say(
            "The settings overrule spaces of the heavier category {categories}.",
            categories=joined(", ", heavier),
        )
    if schedule.terraces:
        yield say(
            "These slabs are taken as terraces, with imposed load and snow: {names}. Set loads.terrace to "
            "overrule that.",
            names=joined(", ", sorted(schedule.terraces)),
        )
    reliefs = {action.case for action in schedule.actions if action.type == "relief"}
    if STOREYS in reliefs:
        yield say("Where imposed load leads, walls and columns take it reduced for the number of storeys.")
    if reliefs - {STOREYS}:
        yield say("Imposed load lies on all bays, or on alternate ones.")
    if any(fitting.kind in ("curtain_wall", "railing") for fitting in structure.fittings):
        yield say(
            "Curtain walls weigh {curtain_wall:g} kPa and railings {railing:g} kN/m.",
            curtain_wall=loads.curtain_wall_kPa,
            railing=loads.railing_kN_m,
        )
