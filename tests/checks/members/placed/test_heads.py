"""The bars that hold a wall's head to the canopy that bends it."""

import dataclasses

import numpy as np
import pytest
from msgspec.structs import replace

from pieli.checks.members.placed.verify import verify_placed
from pieli.model.results import LoadSource
from tests.support import walls
from tests.support.bars import as_the_models


@pytest.mark.parametrize(("moment", "is_tied"), [(72, True), (84, True), (87, False)])
def test_they_must_resist_its_moment(monkeypatch, moment, is_tied):
    """21 T8 at each face, 66 mm from the middle, pull 459 kN. About the toe they hold 459 × 0.16 = 73 kNm.

    As a section both faces yield and x = 16.9 mm, so M_Rd = 459 × (0.166 + 0.034 − 0.0135) = 85.6 kNm.
    """
    moments = np.outer([moment * 1e6 / 1.35 / 4] * 4, [1.0, 0, 0])
    forces = {"top_moment": moments, "base_moment": moments}
    canopy = {"sources": (LoadSource("C", "Canopy", "slab", {"permanent": 1.0}),)}
    tasks, verify = [], walls.verify
    monkeypatch.setattr(walls, "verify", lambda task, *others: tasks.append(task) or verify(task, *others))
    design = walls.shear_wall(
        4000, 1e3, forces=forces, loads=canopy, reinforcement={"wall_vertical": "T12 k200"}
    )
    rows = [replace(row, diameter_mm=8.0) if row.role == "starter" else row for row in design.bars]
    member = replace(tasks[0].member, model_bars=as_the_models(tasks[0].member.runs[0], rows))
    (part,) = verify_placed(dataclasses.replace(tasks[0], member=member), design).parts
    assert ("tied to its head" not in (part.reason or "")) == is_tied
    assert (part.status == "pass") == is_tied
