import io
import math
import zipfile

import numpy as np
import pytest
from msgspec.structs import replace
from PIL import Image

from pieli.io.bcf import write_bcf
from pieli.model.structure import Finding
from tests.support.sheets import results, wall

bcfxml = pytest.importorskip("bcf.bcfxml")

FIRST, SECOND = "1" * 22, "2" * 22
NARROW = Finding("narrow-pier", "warning", "A pier is under 300 mm.", (FIRST, SECOND), ("Hall: 180 mm",))


def failed(mark="W-1", global_id=FIRST, **fields):
    return wall(
        mark, key=global_id, global_id=global_id, **{"status": "fail", "reason": "Too thin."} | fields
    )


@pytest.fixture
def topics(tmp_path):
    """Written, and read back by bcf-client, in their order."""
    opened = []

    def read(written):
        path = tmp_path / f"{len(opened)}.bcf"
        write_bcf(written, path)
        opened.append(bcfxml.load(path))
        assert opened[-1].version.version_id == "2.1"
        return sorted(opened[-1].topics.values(), key=lambda markup: markup.topic.index)

    yield read
    for archive in opened:
        archive.close()


def view_of(topic):
    return topic.viewpoints["viewpoint.bcfv"]


def vector(point):
    return np.array((point.x, point.y, point.z))


def test_each_failure_and_open_finding_is_a_topic_with_its_elements_selected(topics):
    waived = Finding("thin-wall", "warning", "It is thin.", (SECOND,), waived="Agreed.")
    elements = failed(), wall("W-2", global_id=SECOND, at=(0, 5000))
    failure, finding = topics(results(*elements, findings=(NARROW, waived), files=("block.ifc",)))
    assert (failure.topic.topic_type, finding.topic.topic_type) == ("Error", "Warning")
    assert "W-1" in failure.topic.title
    assert "Too thin." in failure.topic.description
    assert view_of(failure).get_selected_guids() == [FIRST]
    assert finding.topic.labels == ["narrow-pier"]
    assert "Hall: 180 mm" in finding.topic.description
    assert view_of(finding).get_selected_guids() == [FIRST, SECOND]
    assert finding.header.file[0].filename == "block.ifc"


def test_the_camera_frames_the_element_in_world_metres(topics):
    (topic,) = topics(results(failed(at=(2_685_000_000, 1_250_000_000))))
    camera = view_of(topic).visualization_info.perspective_camera
    eye, ahead, up = map(vector, (camera.camera_view_point, camera.camera_direction, camera.camera_up_vector))
    corners = np.array([(2_685_000 + x, 1_250_000, z) for x in (0, 4) for z in (0, 2.8)]) - eye
    slopes = np.abs(corners @ np.array((np.cross(ahead, up), up)).T) / (corners @ ahead)[:, None]
    assert ahead @ up == pytest.approx(0, abs=1e-5)
    assert (corners @ ahead > 0).all()
    assert 0.5 < slopes.max() / math.tan(math.radians(camera.field_of_view / 2)) < 1


def test_the_snapshot_shows_the_element_in_red(topics):
    (topic,) = topics(results(failed(openings=())))
    picture = Image.open(io.BytesIO(view_of(topic).snapshot)).convert("RGB")
    red, green, _ = picture.getpixel((picture.width // 2, picture.height // 2))
    assert red > 1.5 * green
    assert picture.getpixel((2, 2)) == (255, 255, 255)


def test_ids_outlive_new_marks_numbers_and_language(topics):
    before = topics(results(failed(), findings=(NARROW,)))
    later = replace(NARROW, message="A pier is under 350 mm.", global_ids=(SECOND,))
    elements = failed("W-1", SECOND, utilisation=3.0), failed("W-9", reason="Too short.")
    new, *after = topics(results(*elements, findings=(later,), language="fi"))
    assert [topic.guid for topic in after] == [topic.guid for topic in before]
    assert new.guid not in [topic.guid for topic in before]


def test_names_stay_text(topics):
    name = '<b a="1">&amp; ]]> =SUM(A1) Стена'
    (topic,) = topics(results(failed(name=f"{name}\x00")))
    assert topic.topic.title.endswith(f"{name}\ufffd")


def test_a_topic_needs_no_shape_and_no_valid_global_id(topics):
    whole = Finding("no-storeys", "info", "There are no storeys.", ())
    found = topics(results(failed(global_id="broken", geometry=None), findings=(whole,)))
    assert [view_of(markup).get_selected_guids() or [] for markup in found] == [[], []]


def test_a_clean_model_gives_an_empty_archive(tmp_path):
    write_bcf(results(wall()), tmp_path / "issues.bcf")
    with zipfile.ZipFile(tmp_path / "issues.bcf") as archive:
        assert archive.namelist() == ["bcf.version"]


def test_the_demo_points_at_its_narrow_pier(topics, demo_results):
    (lobby,) = (element for element in demo_results.elements if "narrow pier" in element.name)
    about = [
        markup.topic
        for markup in topics(demo_results)
        if view_of(markup).get_selected_guids() == [lobby.global_id]
    ]
    assert {"failure", "narrow-pier"} <= {topic.labels[0] for topic in about}
