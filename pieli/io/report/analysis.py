"""What the report shows of the analysis of whole buildings.

Only their verdicts are read at once. Each building's model, and each deflected shape, is a chunk of its own.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from pieli.io.printable import speaker
from pieli.io.report.calculations import Calculations, flat_millimetres
from pieli.model.analysis import DeflectedShape, Stability, StoreyShear
from pieli.model.results import Results
from pieli.text.stability import BRACED_BY_OTHERS

_STEPS = 1000
"""A displacement is stored as a whole number of these parts of its shape's greatest."""


def analysis_index(results: Results, calculations: Calculations) -> dict[str, Any]:
    said = speaker(results.language)
    return {
        "bracing": said(BRACED_BY_OTHERS) if results.braced_by_others else "",
        "balance": results.balance,
        "buildings": [
            {
                "name": said(building.name),
                "status": building.status,
                "reason": said(building.reason or ""),
                "sway_mm": building.sway_mm,
                "amplification": building.amplification,
                "unknowns": building.unknowns,
                "members": sorted(set(_numbers((body.key for body in building.members), calculations))),
            }
            for building in results.stability
        ],
    }


def analysis_chunks(results: Results, calculations: Calculations) -> Iterator[tuple[str, object]]:
    """Each with the id that the page finds it by."""
    for number, building in enumerate(results.stability):
        shapes = {f"shape-{number}-{place}": shape for place, shape in enumerate(building.shapes)}
        cases = [{"id": name, "action": shape.action, "case": shape.case} for name, shape in shapes.items()]
        yield f"building-{number}", _building(building, calculations) | {"shapes": cases}
        yield from ((name, _shape(shape)) for name, shape in shapes.items())


def _building(building: Stability, calculations: Calculations) -> dict[str, Any]:
    number_of = calculations.numbers.get
    return {
        "checks": [calculations.check(check) for check in building.checks],
        "inputs": [calculations.input(given) for given in building.inputs],
        "storey_shears": [_storey_shear(shear, calculations) for shear in building.storey_shears],
        "members": [
            (number_of(body.key), body.form, flat_millimetres(body.points_mm)) for body in building.members
        ],
        "joints": [
            (joint.type, list(map(number_of, joint.keys)), flat_millimetres((joint.start_mm, joint.end_mm)))
            for joint in building.joints
        ],
    }


def _storey_shear(shear: StoreyShear, calculations: Calculations) -> dict[str, Any]:
    numbers = calculations.numbers
    return {
        "action": shear.action,
        "case": shear.case,
        "storey": shear.storey,
        "level_mm": shear.level_mm,
        "total_kN": shear.total_kN,
        "shares": [(numbers[key], force) for key, force in shear.shares_kN.items() if key in numbers],
    }


def _shape(shape: DeflectedShape) -> dict[str, Any]:
    displacements = np.array(shape.displacements_mm).reshape(-1, 3)
    greatest = float(np.linalg.norm(displacements, axis=1).max(initial=0.0))
    steps = np.rint(displacements.ravel() * _STEPS / (greatest or 1.0))
    return {"greatest_mm": greatest, "steps": steps.astype(int).tolist()}


def _numbers(keys: Iterable[str], calculations: Calculations) -> Iterator[int]:
    return (calculations.numbers[key] for key in keys if key in calculations.numbers)
