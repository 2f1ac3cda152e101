import pytest

from pieli.io.report import write_report


@pytest.fixture
def visit(browser, tmp_path):
    """Open the report of some results. Any console error or request for another file fails the test.

    Drawing 3D in software is slow, so a page has WebGL only when the test asks for it.
    """
    path, faults, pages = tmp_path / "report.html", [], []

    def open_report(results, address="", *, webgl=False, **options):
        write_report(results, path)
        page = browser.new_page(viewport={"width": 1280, "height": 720}, offline=True, **options)
        page.set_default_timeout(120_000)
        pages.append(page)
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("request", lambda sent: sent.url.startswith(path.as_uri()) or faults.append(sent.url))
        if not webgl:
            page.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
        page.goto(path.as_uri() + address)
        return page

    yield open_report
    for page in pages:
        page.close()
    assert faults == []
