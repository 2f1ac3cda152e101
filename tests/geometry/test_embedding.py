import numpy as np

from pieli.geometry.embedding import Concrete, Samples
from pieli.geometry.solids import prism
from pieli.model.solids import Solid


def block(x0, x1):
    plan = (x0, 0), (x1, 0), (x1, 200), (x0, 200)
    return prism(*([[(x, y, z) for x, y in plan]] for z in (0, 1000)), (0, 0, 1))


def test_a_face_within_a_solid_is_no_free_face():
    """The bar of 10 mm stands 10 mm from where the two blocks meet, and 40 mm from their side."""
    left, right = block(0, 400), block(400, 800)
    concrete = Concrete([[Solid([*left.faces, *right.faces], [*left.points, *right.points], 1.6e8)]])
    samples = Samples([np.array([(390.0, 40, 200), (390, 40, 800)])], [10], 100)
    ((_, solid, inside),) = concrete.holding(samples.points)
    assert concrete.covers(solid, samples, inside, np.array([100.0]))[0].min() == 35
