"""Forked workers read the products of a large file, from the model that their parent has opened."""

import os
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from functools import cache
from pathlib import Path

from pieli.io.ifc.damage import Damage
from pieli.io.ifc.frames import Entity
from pieli.model.building import Product
from pieli.runtime.workers import FORKS, map_in_order

_PRODUCTS_PER_WORKER = 150
_OPEN_FILES = Path("/proc/self/fd")


def read_products(
    read: Callable[[Entity], Product], entities: Sequence[Entity], damage: Damage, workers: int
) -> Generator[Product, None, None]:
    """The products in order. Damage affects what is read later, so one process takes over if any shows."""
    workers, done = min(workers, len(entities) // _PRODUCTS_PER_WORKER), 0
    if workers > 1 and FORKS and not damage.is_found():
        has_own_files = cache(_reopen_files)

        def if_intact(entity: Entity) -> Product | None:
            product = read(entity) if has_own_files() else None
            return None if damage.is_found() else product

        with closing(map_in_order(if_intact, entities, workers)) as products:
            for product in products:
                if product is None:
                    break
                done += 1
                yield product
    yield from map(read, entities[done:])


def _reopen_files() -> bool:
    """ifcopenshell reads its file bit by bit, and a forked process shares its parent's position in it."""
    import fcntl  # Windows has none.

    try:
        for link in list(_OPEN_FILES.iterdir()):
            inherited = int(link.name)
            if link.is_file() and fcntl.fcntl(inherited, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY:
                with link.open("rb", buffering=0) as own:
                    own.seek(os.lseek(inherited, 0, os.SEEK_CUR))
                    os.dup2(own.fileno(), inherited, inheritable=False)
    except OSError:
        return False
    return True
