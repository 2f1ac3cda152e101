import http.client
import json
import time
from urllib.parse import urlsplit


def test_only_its_own_link_is_served_and_work_can_be_cancelled(serve, folder, model):
    link = urlsplit(serve())
    (folder / "pieli-out").mkdir()
    (folder / "pieli-out" / "report.html").write_text("output")
    (folder / "pieli-out" / "link.txt").symlink_to(model)

    def ask(path, method="GET", body=None, **headers):
        connection = http.client.HTTPConnection(link.hostname, link.port, timeout=60)
        connection.request(method, path if path.startswith("/") else link.path + path, body, headers)
        with connection.getresponse() as response:
            return response.status, response.read()

    assert link.hostname == "127.0.0.1"
    assert ask("outputs/report.html") == (200, b"output")
    assert [ask(path)[0] for path in ("/", "/state", "/wrong/state")] == [403] * 3
    assert ask("state", Host="example.org")[0] == 403
    assert ask("do/undo", "POST", Origin="http://example.org")[0] == 403
    outside = ("link.txt", "../../downloads/house.ifc", "..%2F..%2Fdownloads%2Fhouse.ifc")
    assert [ask(f"outputs/{name}")[0] for name in outside] == [404] * 3
    assert b"not the name of an IFC" in ask("models/pieli.toml", "PUT", b"code = 1")[1]

    for revision in (b"first", b"first", model.read_bytes()):
        ask("models/house.ifc", "PUT", revision)
    assert (folder / "house.ifc").read_bytes() == b"first"
    ask("do/check", "POST")
    time.sleep(0.05)
    ask("do/cancel", "POST")
    state = json.loads(ask("state")[1])
    assert (state["models"], state["progress"], state["error"]) == (["house (2).ifc"], None, "")
