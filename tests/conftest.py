import shutil

import pytest
from hypothesis import settings

import pieli

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def demo_model(tmp_path_factory):
    from pieli.plugin.demo import write_demo

    return write_demo(tmp_path_factory.mktemp("demo"))


@pytest.fixture(scope="session")
def demo_results(demo_model):
    return pieli.check(demo_model)


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if program is None:
        pytest.skip("the report's browser tests need Chromium on the PATH")
    with playwright.sync_playwright() as driver:
        # Without a graphics card, Chromium draws WebGL only when it is told that it may.
        browser = driver.chromium.launch(executable_path=program, args=["--enable-unsafe-swiftshader"])
        playwright.expect.set_options(timeout=30_000)
        yield browser
        browser.close()
