"""Several exposure classes, and the strength class that they ask for: EN 1992-1-1 table E.1N."""

import pytest

import pieli
from pieli.checks.codes import design_code
from pieli.checks.codes.eurocode.service import crack_limit
from pieli.checks.codes.exposure import corrosion_classes, exposure_classes
from pieli.model.settings import Settings
from tests.support.ifc_builder import IfcModel


def checked(material, exposure=None, code="EC2-FI", **options):
    model = IfcModel()
    model.wall((0, 0), (2000, 0), material=material, **options)
    settings = {"concrete": {"exposure": exposure}} if exposure is not None else None
    return pieli.check(model.file, settings=settings, code=code).elements[0]


@pytest.mark.parametrize("text", ["XC4, XF1", "xf1 xc4", "XC4+XF1", "XC4/XF1/XA0", "XC4;XF1;XC4"])
def test_classes_however_they_are_joined(text):
    assert exposure_classes(text) == ("XC4", "XF1")


@pytest.mark.parametrize("text", ["", "XC5", "XC4, XG1", "XC4 and more", "XC12"])
def test_anything_else_is_refused_by_name(text):
    with pytest.raises(pieli.InputError, match=r"concrete\.exposure: .* is not an exposure class"):
        checked("Concrete", text)


def test_frost_and_chemicals_alone_imply_the_corrosion_that_goes_with_them():
    assert [corrosion_classes(text) for text in ("XF1", "XF4", "XA2", "XC3, XF1")] == [
        ("XC4",),
        ("XC4", "XD3"),
        ("XC2",),
        ("XC3",),
    ]


def test_the_severest_class_governs():
    rules = design_code(Settings(code="EC2")).concrete
    asked = {"X0": "C12/15", "XC2": "C25/30", "XC2, XF1": "C30/37", "XC4, XD3": "C35/45", "XA3": "C35/45"}
    assert {text: rules.durable_concrete(text).name for text in asked} == asked
    assert crack_limit(design_code(Settings()).concrete, "XC4, XD3, XF4") == 0.2


def test_concrete_that_is_too_weak_for_a_stated_exposure_fails():
    weak, sound = checked("Concrete C25/30", "XC4, XF1"), checked("Concrete C30/37", "XF1")
    assert (weak.status, weak.utilisation) == ("fail", 1.2)
    assert "C30/37" in weak.reason
    assert (sound.status, sound.specification.exposure) == ("pass", "XC4, XF1")


def test_concrete_with_no_class_gets_that_which_a_stated_exposure_asks():
    wall = checked("Concrete", "XD3")
    assert (wall.status, wall.specification.concrete) == ("pass", "C35/45")


def test_an_assumed_exposure_is_told_of_and_fails_nothing():
    wall = checked("Concrete C25/30", external=True)
    assert not any(check.id == "strength_class" for part in wall.parts for check in part.checks)
    assert any("at least C30/37" in sentence for sentence in wall.assumptions)


@pytest.mark.parametrize("code", ["B4", "SP52"])
def test_a_code_without_the_rule_says_so_and_does_not_pass_frost(code):
    frozen, wet = checked("Concrete C30/37", "XC4, XF1", code), checked("Concrete C30/37", "XC3, XC4", code)
    assert (frozen.status, wet.status) == ("not_checked", "pass")
    assert "least strength class" in frozen.reason
    assert any("least strength class" in sentence for sentence in wet.assumptions)
