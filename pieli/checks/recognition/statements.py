"""What the model states of a member beyond its material: exposure, cover, casting method and fire rating."""

import re
from typing import Any

from msgspec.structs import replace

from pieli.checks.codes.exposure import CLASSES, named_classes
from pieli.checks.recognition.makeup import Makeup
from pieli.checks.recognition.notes import Notes
from pieli.checks.recognition.strength import strength_class
from pieli.checks.recognition.vocabulary import Vocabulary
from pieli.model.building import Product
from pieli.model.settings import Concrete
from pieli.model.structure import Member
from pieli.text.messages import say

_COVERS = (10.0, 150.0)
"""In mm: the range of `concrete.cover_mm`."""
_HOURS = re.compile(r"(?<![\d.,/])(\d(?:[.,]\d+)?)(?:[ -]?(1/2|½))?[ -]?(?:h|hrs?|hours?|std|ч)(?![^\W\d])")
_MINUTES = re.compile(r"(?<![\d.,])\d{2,3}(?!\d|[.,]\d\b|\s?mm)")
_GERMAN_RATINGS = {"hochfeuerhemmend": 60, "feuerhemmend": 30, "feuerbest": 90}
_NO_RATING = re.compile(
    r"[rei ]*0+(?: ?min\w*)?|nr|no|no[nt]?[ -]?rat(?:ed|ing)|unrated|keine?|ei|ingen|geen"
)


def casting_of(product: Product, words: Vocabulary) -> bool | None:
    """Whether its properties call it precast. None where they say neither that nor cast in place, or both."""
    said = words.meanings(product.casting) & {"precast", "cast_in_place"}
    if product.casting.upper() in ("FACTORY", "OFFSITE"):
        return True
    return "precast" in said if len(said) == 1 else None


def stated_fields(product: Product, makeup: Makeup, choices: Concrete, notes: Notes) -> dict[str, Any]:
    """The fields of `Member` for concrete. What cannot be used is a doubt, unless the settings replace it."""
    if makeup.material.family != "concrete":
        return {}
    return {
        "exposure": _exposure(product, makeup, notes, is_replaced=choices.exposure is not None),
        "cover": _cover(product, notes, is_replaced=choices.cover_mm is not None),
        "unit_mark": product.unit_mark,
        "fire_rating": product.fire_rating or None,
        "fire_minutes": fire_minutes(product.fire_rating),
    }


def with_statements_of(duplicate: Member, kept: Member) -> Member:
    """The member that is kept, with what only its duplicate states: an architect's fire rating, say."""
    rated = max(kept, duplicate, key=lambda member: member.fire_minutes or 0)
    return replace(
        kept,
        exposure=kept.exposure or duplicate.exposure,
        unit_mark=kept.unit_mark or duplicate.unit_mark,
        cover=kept.cover or duplicate.cover,
        fire_rating=rated.fire_rating,
        fire_minutes=rated.fire_minutes,
    )


def fire_minutes(rating: str) -> int | None:
    """The longest time in a rating such as "REI 60", "F90-A", "2 HR" or "90/60/60"."""
    text = rating.strip().casefold()
    if _NO_RATING.fullmatch(text):
        return 0
    if re.fullmatch(r"[1-4](?:[.,]5)?", text):
        text += " h"
    times = [
        round(60 * float(whole.replace(",", "."))) + (30 if half else 0)
        for whole, half in _HOURS.findall(text)
    ]
    numbers = map(int, _MINUTES.findall(_HOURS.sub("", text)))
    times += [minutes for minutes in numbers if 15 <= minutes <= 360 and minutes % 5 == 0]
    return max(times, default=next((time for word, time in _GERMAN_RATINGS.items() if word in text), None))


def _exposure(product: Product, makeup: Makeup, notes: Notes, *, is_replaced: bool) -> str | None:
    """From its property, or else from its concrete's name or properties, or else from its type's name."""
    name = makeup.material.name
    of_material = [name, *(text for material, text in product.materials.categories if material == name)]
    # Without a strength class beside it, XC1 in a type's name is as likely a code for the type.
    texts = (product.exposure, *of_material, product.type_name if strength_class(product.type_name) else "")
    named = named_classes(product.exposure)
    if product.exposure and not is_replaced and not (named and set(named) <= set(CLASSES)):
        notes.doubt(
            say(
                "Its exposure class '{text}' is not known: give concrete.exposure in the settings.",
                text=product.exposure,
            )
        )
    for text in texts:
        if exposure := ", ".join(known for known in CLASSES if known in named_classes(text)):
            notes.decide(
                say("Exposure class {exposure}", exposure=exposure),
                say("The model says '{text}'.", text=text),
            )
            return exposure
    return None


def _cover(product: Product, notes: Notes, *, is_replaced: bool) -> float | None:
    if product.cover is None or _COVERS[0] <= product.cover <= _COVERS[1]:
        return product.cover
    if is_replaced:
        return None
    notes.doubt(
        say(
            "Its cover of {cover:g} mm cannot be right: give concrete.cover_mm in the settings.",
            cover=product.cover,
        )
    )
    return None
