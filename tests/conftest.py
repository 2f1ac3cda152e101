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
