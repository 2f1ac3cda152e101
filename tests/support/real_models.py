"""The public IFC files that some tests read. They are not part of the project."""

from pathlib import Path

import pytest

FOLDER = Path(__file__).resolve().parents[3] / "shared" / "models"


def real_model(name):
    """The path of a public model by its name without the extension; skips the test where it is absent."""
    found = sorted(FOLDER.glob(f"{name}.*"))
    if not found:
        pytest.skip(f"needs the public model {name} in ../shared/models")
    return found[0]
