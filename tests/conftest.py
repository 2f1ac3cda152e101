import os
import pickle
import shutil
from functools import cache

import pytest
from hypothesis import settings

import pieli

# As the command does. Threads would only compete with the tests' own workers, which inherit this.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    for item in items:
        if {"demo_model", "browser"} & set(item.fixturenames):
            item.add_marker("slow")


@pytest.fixture(scope="session")
def demo_model(tmp_path_factory):
    from pieli.plugin.demo import write_demo

    return write_demo(tmp_path_factory.mktemp("demo"))


@pytest.fixture(scope="session")
def demo_under(demo_model, tmp_path_factory):
    """The demo's results under a code. Parallel workers share them, as each takes seconds."""
    own = tmp_path_factory.getbasetemp()
    folder = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own

    @cache
    def results(code):
        stored = folder / f"demo-{code}.pickle"
        if not stored.exists():
            (own / "unfinished").write_bytes(pickle.dumps(pieli.check(demo_model, code=code)))
            (own / "unfinished").replace(stored)
        return pickle.loads(stored.read_bytes())

    return results


@pytest.fixture(scope="session")
def demo_results(demo_under):
    return demo_under("EC2-FI")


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
