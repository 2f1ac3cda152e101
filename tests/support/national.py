"""Single calculations under B4 and SP52, for tests."""

from pieli.checks.aids.calc import run_case
from pieli.checks.codes import design_code
from pieli.model.settings import Settings

B4, SP52 = design_code(Settings("B4")), design_code(Settings("SP52"))


def b4(kind, concrete="K30-2", steel="A500HW", **keys):
    return run_case({"name": "case", "kind": kind, "code": "B4", **_materials(concrete, steel), **keys})


def sp52(kind, concrete="B30", steel="A400", **keys):
    return run_case({"name": "case", "kind": kind, "code": "SP52", **_materials(concrete, steel), **keys})


def values(result, *keys):
    return tuple(result.values[key] for key in keys)


def failed(result):
    return {check.id for check in result.checks if not check.holds}


def _materials(concrete, steel):
    return {key: name for key, name in (("concrete", concrete), ("steel", steel)) if name}
