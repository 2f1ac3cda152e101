"""Nothing passes by default, and one bad element costs only itself."""

import pytest
from msgspec.structs import replace

from pieli.checks.assessment import assess
from pieli.checks.codes import design_code
from pieli.checks.members.registry import MemberKind
from pieli.model.checks import Check
from pieli.model.results import Design
from pieli.model.settings import Settings
from pieli.model.structure import Unshaped
from tests.support.structures import CONCRETE, slab, structure, wall


def assessed(*others, **front):
    building = structure(
        wall("front", (0, 0), (6000, 0), **front),
        wall("back", (0, 5000), (6000, 5000)),
        slab("roof", (0, -100, 6000, 5100)),
        *others,
    )
    return {
        element.key: element for element in assess(building, Settings(), design_code(Settings())).elements
    }


def with_front_designed_as(monkeypatch, change):
    design_of = MemberKind.design

    def designed(kind, task):
        design = design_of(kind, task)
        return change(design) if task.member.key == "front" else design

    monkeypatch.setattr(MemberKind, "design", designed)
    elements = assessed()
    assert elements["back"].status == "pass"
    return elements["front"]


def test_a_sound_wall_passes_without_a_reason():
    assert (assessed()["front"].status, assessed()["front"].reason) == ("pass", None)


@pytest.mark.parametrize(
    ("given", "status"),
    [
        ({"doubts": ("Why.",)}, "not_checked"),
        ({"blocked": "Why."}, "not_checked"),
        ({"out_of_scope": "Why."}, "out_of_scope"),
    ],
)
def test_what_recognition_says_against_a_wall_is_its_reason(given, status):
    front = assessed(**given)["front"]
    assert (front.status, front.reason) == (status, "Why.")
    assert "pass" not in {part.status for part in front.parts}
    assert front.base_reaction_kN["permanent"] > 0


def test_an_element_without_a_shape_is_listed_and_not_checked():
    lost = Unshaped(key="x", global_id="x", name="x", ifc_class="IfcColumn", kind="column", material=CONCRETE)
    assert (assessed(lost)["x"].kind, assessed(lost)["x"].status) == ("column", "not_checked")


def test_an_error_in_one_design_does_not_stop_the_run(monkeypatch):
    front = with_front_designed_as(monkeypatch, lambda design: 1 / 0)
    assert front.status == "not_checked"
    assert "ZeroDivisionError" in front.reason


def test_a_check_that_does_not_hold_fails_whatever_the_designer_concluded(monkeypatch):
    broken = Check("shear", "6.2", "", 11.0, 10.0, "kN", 1.1)
    front = with_front_designed_as(
        monkeypatch, lambda design: replace(design, parts=(replace(design.parts[0], checks=(broken,)),))
    )
    assert (front.status, front.utilisation) == ("fail", 1.1)


@pytest.mark.parametrize(
    "change",
    [
        lambda design: Design(parts=()),
        lambda design: replace(design, parts=(replace(design.parts[0], checks=()),)),
    ],
)
def test_a_design_without_checks_does_not_pass(monkeypatch, change):
    assert with_front_designed_as(monkeypatch, change).status == "not_checked"


def test_a_number_that_is_not_finite_never_passes(monkeypatch):
    undefined = Check("shear", "6.2", "", float("nan"), 10.0, "kN", 0.5)
    front = with_front_designed_as(
        monkeypatch, lambda design: replace(design, parts=(replace(design.parts[0], checks=(undefined,)),))
    )
    assert (front.status, front.parts) == ("not_checked", ())


def test_a_part_whose_utilisation_is_not_finite_never_passes(monkeypatch):
    front = with_front_designed_as(
        monkeypatch,
        lambda design: replace(design, parts=(replace(design.parts[0], utilisation=float("nan")),)),
    )
    assert (front.status, front.parts) == ("not_checked", ())
