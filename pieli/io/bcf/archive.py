"""The XML files of BCF 2.1, in the order of their schemas, and the zip that holds them."""

import re
import uuid
import zipfile
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from lxml import etree
from lxml.builder import E

from pieli.io.bcf.camera import FIELD_OF_VIEW_DEG, Camera
from pieli.io.bcf.scene import Scene
from pieli.io.bcf.snapshot import snapshot
from pieli.io.bcf.topics import BcfTopic, topics_of
from pieli.io.printable import printable
from pieli.model.actions import Array
from pieli.model.results import Results

# Viewers look for these two by name.
_VIEWPOINT, _SNAPSHOT = "viewpoint.bcfv", "snapshot.png"
_AUTHOR = "Pieli"
_IFC_GUID = re.compile(r"[0-9A-Za-z_$]{22}")


def write_bcf(results: Results, path: Path) -> None:
    """Write a topic for each failed building and element, and each finding that is not waived."""
    topics = topics_of(results)
    now = datetime.now(UTC).isoformat(timespec="seconds")
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("bcf.version", _xml(E.Version(E.DetailedVersion("2.1"), VersionId="2.1")))
        if not topics:
            return
        scene = Scene(results)
        for index, topic in enumerate(topics, 1):
            chosen = scene.find(topic.global_ids)
            camera = scene.camera(chosen)
            picture = snapshot(camera, scene.prisms(chosen), scene.prisms(scene.around(chosen)))
            archive.mkdir(str(topic.guid))  # Some viewers find the topics by their folders alone.
            archive.writestr(f"{topic.guid}/markup.bcf", _markup(topic, index, results.files, now))
            archive.writestr(f"{topic.guid}/{_VIEWPOINT}", _viewpoint(topic, camera))
            archive.writestr(f"{topic.guid}/{_SNAPSHOT}", picture, zipfile.ZIP_STORED)


def _markup(topic: BcfTopic, index: int, files: Sequence[str], now: str) -> bytes:
    models = [E.File(E.Filename(printable(name)), isExternal="true") for name in files]
    body = E.Topic(
        E.Title(printable(topic.title)),
        E.Priority(topic.priority),
        E.Index(str(index)),
        E.Labels(printable(topic.label)),
        E.CreationDate(now),
        E.CreationAuthor(_AUTHOR),
        E.ModifiedDate(now),
        E.ModifiedAuthor(_AUTHOR),
        E.Description(printable(topic.description)),
        Guid=str(topic.guid),
        TopicType=topic.type,
        TopicStatus=topic.status,
    )
    view = E.Viewpoints(E.Viewpoint(_VIEWPOINT), E.Snapshot(_SNAPSHOT), Guid=_viewpoint_guid(topic))
    return _xml(E.Markup(*([E.Header(*models)] if models else []), body, view))


def _viewpoint(topic: BcfTopic, camera: Camera) -> bytes:
    # The schema refuses a GlobalId that is not well formed, and no viewer could find it.
    selected = [
        E.Component(IfcGuid=global_id) for global_id in topic.global_ids if _IFC_GUID.fullmatch(global_id)
    ]
    components = E.Components(
        E.ViewSetupHints(SpacesVisible="false", SpaceBoundariesVisible="false", OpeningsVisible="false"),
        *([E.Selection(*selected)] if selected else []),
        E.Visibility(DefaultVisibility="true"),
    )
    _, up, forward = camera.axes
    perspective = E.PerspectiveCamera(
        _vector("CameraViewPoint", camera.position / 1000),
        _vector("CameraDirection", forward),
        _vector("CameraUpVector", up),
        E.FieldOfView(f"{FIELD_OF_VIEW_DEG:g}"),
    )
    return _xml(E.VisualizationInfo(components, perspective, Guid=_viewpoint_guid(topic)))


def _viewpoint_guid(topic: BcfTopic) -> str:
    return str(uuid.uuid5(topic.guid, "viewpoint"))


def _vector(tag: str, vector: Array) -> Any:
    return E(tag, *(E(axis, f"{value:.6f}") for axis, value in zip("XYZ", vector, strict=True)))


def _xml(root: Any) -> bytes:
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)
