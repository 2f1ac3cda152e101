"""The tolerances and thresholds by which a model is read as a structure, each with its unit and reason."""

import math

# Contact between members

TOUCHING_GAP = 10.0
"""mm. The widest gap in plan between members that touch, which allows for inexact modelling."""
PARALLEL_SINE = math.sin(math.radians(10))
"""Members at less than this angle in plan run along each other; the others cross."""
MISSING_FLOOR_DEPTH = 350.0
"""mm. The depth of a floor that may be missing between two walls or columns, as it is in a stairwell."""
LONGEST_MISSING_STUB = 2000.0
"""mm. How far down a footing may be, where what joins it to a wall or column is not modelled."""
LEAST_SUPPORT_LENGTH = 50.0
"""mm. Members that only touch bear on this length, so that the pressure between them is finite."""
DEEPEST_FLOOR = 1000.0
"""mm. How far under a member another may end and still carry it, through the floor between them."""
SLAB_SEARCH_HEIGHT = 700.0
"""mm. How far over and under a member a slab is looked for, to allow for its finishes and linings."""
BACKING_FOOT_SLACK = 500.0
"""mm. How far above the foot of an opening a member may begin, as on a floor, and still carry its lintel."""
LONGEST_BEARING_IN_LINE = 500.0
"""mm. The most that a lintel bears on a wall in line with it. Walls that share more lie side by side."""
WHOLE_CONTACT_SHARE = 0.9
"""Of the smaller section. Two columns that share less may crush where they meet."""
SHORTEST_BEAM = 50.0
"""mm in plan. A shorter beam has no direction to span in, so only its weight counts."""

# Spans and restraint

BRIDGED_GAP = 300.0
"""mm. Load over a gap or an overhang this short goes straight to the support beside it."""
LONGEST_RUN_ON = 500.0
"""mm. The most that bars are taken to run on into the next member, which is about an anchorage length."""
LONGEST_GROUND_SPAN = 8.0
"""In heights. A wall at the lowest level that is further between footings lies on the ground."""
THIN_SILL_HEIGHT = 300.0
"""mm. A sill no higher than this is a threshold, which cannot span a gap under it."""
ARCHING_HEIGHT = 2.0
"""In widths of a hole. A point load further above the hole than this passes round it."""
RUNS_PAST_FLOOR = 500.0
"""mm. A wall or column that goes on further than this above a floor begins a new storey there."""
FREE_EDGE_SPAN = 1.4
"""In heights. How far a free top edge can span between holds. A plate that is held at both sides then
buckles at no less a load than one that is held at its top and bottom."""
FREE_EDGE_OVERHANG = 0.5
"""In heights. How far a free top edge can run on past its last hold, for the same reason."""
HIGHEST_PLINTH = 2000.0
"""mm. A lower wall or column in the ground is a plinth, and the fill holds its top."""

# Slabs and their layers

FURTHEST_FROM_SUPPORT = 9000.0
"""mm. No usual slab reaches further than this from a support, so one may be missing from the model."""
WIDEST_PLANK = 2500.0
"""mm. A one-way slab up to this wide is a precast unit, and is taken to span its length."""
LARGEST_SHAFT_AREA = 40e6
"""mm². A hole in a slab up to this size is a stair or a shaft, and a larger one is open to the sky."""
LEVEL_FLOOR_SLOPE = 0.06
"""Rise over run. A steeper slab is a ramp or a flight, and begins no storey."""
LEAST_CROSSING_SINE = math.sin(math.radians(20))
"""A one-way slab does not bear on a support that is more nearly parallel to its span than this."""
FINISH_GAP = 400.0
"""mm. The gap that a finish may leave to the slab under it, where layers between are not modelled."""
CEILING_GAP = 1000.0
"""mm. The gap that a suspended ceiling may leave to the slab over it."""
THINNEST_FINISH = 5.0
"""mm. A thinner layer is a sheet or a coating, and does not stand for the finishes."""

# Buildings and the ground

BUILDING_MARGIN = 1000.0
"""mm. Slabs that are twice this far apart belong to different buildings."""
ISLAND_REACH = 2000.0
"""mm. No member looks further than this in plan for another, beyond the tolerance of the settings."""
GROUND_STEP = 600.0
"""mm. How far above the ground a floor or the foot of a wall may be and still be at ground level."""
BASEMENT_HEADROOM = 1800.0
"""mm. A space this high under a slab is a room, not fill."""
LEAST_BASEMENT_AREA = 4e6
"""mm². A smaller space under a slab on the ground is a pit, which the slab bridges."""
BASEMENT_DEPTH = 2000.0
"""mm. A wall this high in the ground, or a footing this deep, has a room beside it even with no floor."""
LEAST_RETAINED_HEIGHT = 500.0
"""mm. Less soil than this against a wall bends it too little to count."""

# Exposure to wind and snow

EXPOSURE_PROBE = 600.0
"""mm. How far from a face a roof or floor is looked for, to be past cladding and usual eaves."""
SHELTERED_HEIGHT = 300.0
"""mm. A member that rises no further above the ground is a plinth, and takes no wind."""
ROOF_SLIVER = 250.0
"""mm. Half the width of the widest strip that is not a roof of its own, such as the edge under a wall."""
LEAST_HEADROOM = 300.0
"""mm. What begins further above a slab than this is over it, and does not lie or stand on it."""
LEAST_DRIFT_STEP = 500.0
"""mm. A lower step between two roofs holds no drift."""
LOWEST_PARAPET = 400.0
"""mm above the roof. A lower wall is a kerb, which holds no drift."""
HIGHEST_PARAPET = 2000.0
"""mm above the roof. A higher wall belongs to the next storey, whose roof gives the drift."""

# Load that may be missing

NEGLIGIBLE_MISSING_LOAD = 0.01
"""Of a member's permanent load. Less than this may be missing without casting doubt on the member."""
NEGLIGIBLE_IMBALANCE = 0.001
"""Of the applied load. Rounding and slivers of slab stay well under this, so more is a fault."""
UNKNOWN_LOAD_FACTOR = 10.0
"""In times its own weight: what an element of unknown shape that may carry a floor is taken to hand on."""
SUSPECT_DISTANCE = 1000.0
"""mm. A member this near to one with no support may be what really carries it."""
LOST_SLAB_REACH = 500.0
"""mm. A slab with no geometry may bear on what begins less than this above the level of its storey."""

# Division into pieces

PIECE_COUNT_SLACK = 0.013
"""In pieces. Taken off a count before it is rounded, so that noise in a round length cannot change the
count. No round dimension lands on this odd fraction."""
