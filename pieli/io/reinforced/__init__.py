"""`reinforced.ifc`: a copy of the model, with the bars that passed and every element's verdict."""

from collections.abc import Sequence
from pathlib import Path

import ifcopenshell

from pieli.io.ifc import open_model
from pieli.io.ifc.frames import CoordinateFrame
from pieli.io.ifc.opening import OPEN_MODEL_NAME, skimmed
from pieli.io.ifc.sites import Origin, origin_of, sites_of
from pieli.io.reinforced.additions import Additions
from pieli.io.reinforced.removal import remove_earlier
from pieli.model.errors import InputError
from pieli.model.results import Element, Results
from pieli.model.settings import Limits

_CHECKED_ALREADY = Limits(file_size_MB=1e6, unpacked_size_MB=1e6, elements=10**9)
_IN_PLACE = CoordinateFrame()


def write_reinforced(results: Results, sources: Sequence[Path | ifcopenshell.file], folder: Path) -> None:
    """The first model becomes reinforced.ifc, the second reinforced-2.ifc, and so on."""
    unplaced = {element.key for element in results.elements if element.is_in_model}
    sites = sites_of([_origin(source) for source in sources]) if len(sources) > 1 else [_IN_PLACE]
    for number, (source, site) in enumerate(zip(sources, sites, strict=False), 1):
        if isinstance(source, Path):
            model = open_model(source, _CHECKED_ALREADY)
        else:
            model = ifcopenshell.file.from_string(source.to_string())
        unplaced -= reinforce(model, results, site)
        _save(model, folder / ("reinforced.ifc" if number == 1 else f"reinforced-{number}.ifc"))
    if unplaced:
        raise InputError(f"The model is not the one that was checked: it lacks the element {min(unplaced)}.")


def reinforce(model: ifcopenshell.file, results: Results, site: CoordinateFrame = _IN_PLACE) -> set[str]:
    """Change the model in place, replacing what an earlier run added. Returns the keys found in it.

    `site` is where the model stood among the files that were checked together.
    """
    hosts = [(element, host) for element in results.elements if (host := _host(model, element)) is not None]
    remove_earlier(model, keep_bars=results.model_bars.verify == "model")
    if hosts:
        additions = Additions(model, results, site)
        for element, host in hosts:
            additions.add(element, host)
        additions.finish()
    return {element.key for element, _ in hosts}


def _origin(source: Path | ifcopenshell.file) -> Origin:
    if not isinstance(source, Path):
        return origin_of(OPEN_MODEL_NAME, source)
    with skimmed(source, _CHECKED_ALREADY) as model:
        return origin_of(source.name, model)


def _host(model: ifcopenshell.file, element: Element) -> ifcopenshell.entity_instance | None:
    """By number as well as GlobalId, since GlobalIds may repeat."""
    try:
        entity = model.by_id(element.entity_id)
    except RuntimeError:
        return None
    return entity if entity.is_a("IfcProduct") and (entity.GlobalId or "") == element.global_id else None


def _save(model: ifcopenshell.file, path: Path) -> None:
    """Not by ifcopenshell, which neither reports a full disk nor takes every path."""
    path.write_text(model.to_string(), encoding="utf-8", newline="")
