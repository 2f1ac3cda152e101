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

# Piers, panels and their joints

FARTHEST_RESULTANT = 0.4
"""Of a section's depth, from its middle. Compression is taken no nearer to the edge; bars hold the rest."""
NEGLIGIBLE_UPLIFT = 5000.0
"""N. A floor that pulls less than this on an end of a wall's head lifts off it, and needs no tie."""
NEGLIGIBLE_CROSS_MOMENT = 300.0
"""Nmm/mm. No more than this at a wall's head or in a joint is what a hinge keeps, and needs no bars."""
NEGLIGIBLE_STRESS = 0.05
"""MPa. A mean shear or tension this small is left to the bars or floors that cross a crack or a joint."""
HEAVIEST_END_TIE = 20.0
"""mm. A wall that needs thicker bars at its ends is no longer lightly reinforced, and gets a mesh."""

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

# Lintels and walls that span

CAST_SLAB_PLAY = 20.0
"""mm. A slab that comes this near to a wall's top, and to both of its faces, is cast on it. It is a cover."""
SHORTEST_POST = 50.0
"""mm. The bars of a chord are anchored past a shorter stretch of pier, which needs no span of its own."""
SECONDARY_RESERVE = 1.2
"""Resistance over demand. With this much, the second tie of a deep beam or cantilever needs no least steel,
as EN 1992-1-1 9.2.1.1(1) allows for secondary elements."""
SHALLOWEST_ARCH = 300.0
"""mm. Over a narrow hole that is nearer than this to the top, what brings a line load spans the hole."""
ARCH_STRESS = 4.0
"""MPa under characteristic loads. Factored, it is within the strength of a plain, cracked strut of C20/25."""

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

# The use of floors, and fittings

LARGEST_CUPBOARD = 10e6
"""mm². A smaller store is part of the rooms round it, and takes their imposed load."""
LEAST_DOOR_SIZE = (600.0, 1800.0)
"""mm, in width and height. A smaller opening at the level of a roof is a hatch, and makes it no terrace."""
LEAST_BAY = 2000.0
"""mm. Columns that are closer along an axis stand on one line of the floor's bays."""
LEAST_CANTILEVER = 1000.0
"""mm. The imposed load on a shorter overhang is too small to be worth a pattern."""
FITTING_REACH = 1000.0
"""mm in plan. Brackets span this far from a member to a curtain wall, railing or covering."""
FITTING_FRAME = 150.0
"""mm. Panes and posts that are twice this far apart are one curtain wall or railing, with a frame between."""
FITTING_SPACING = 600.0
"""mm round its plan, and so half as much along it: a fitting's weight is applied as points this far apart."""
HIGHEST_CEILING_VOID = 4000.0
"""mm. A ceiling hangs from a slab up to this far above it."""

# Floors that rest on walls, and floors that are missing

LEAST_FLOOR_BEARING = 40.0
"""mm. A slab at ground level that reaches less far over a wall only meets it, and lies on the ground."""
LEAST_PLINTH_HEIGHT = 300.0
"""mm under the slab. A lower wall is the edge of a slab on the ground."""
LEAST_CRAWL_SPACE = 800.0
"""mm. The same for a slab whose name or type says that it is on the ground."""
LONGEST_REACH = 20.0
"""In thicknesses, from the nearest support. No floor spans twice this, so a wider one is on the ground."""
LOWEST_STOREY = 2300.0
"""mm. Lower walls are a parapet or a plinth, and enclose no room."""
LEVEL_PLAY = 600.0
"""mm. A wall that ends this near to a level, or a slab that is this near to it, is at that level."""
WIDEST_GAP_IN_ROOM = 1500.0
"""mm. Walls with a gap up to this wide between them still enclose a room."""
LONGEST_FLOOR_SPAN = 12_000.0
"""mm. Walls and columns that are further apart carry no floor between them."""
LEAST_FLOORED_SHARE = 0.25
"""Of a room. A slab over this much is a gallery or a landing, and the rest is meant to be open."""
LEAST_ROOM_AREA = 4e6
"""mm². A smaller space between walls is a duct or a chimney, which needs no floor."""

# Columns

NEGLIGIBLE_PULL = 1000.0
"""N. Less tension than this at a column's end is the rounding of its own weight, and needs no tie."""
FLOOR_TOP_BARS = 20.0
"""mm. Left under a floor's cover for its own top bars, where a column's bars turn into it."""
FOOTING_MAT = 100.0
"""mm. The cover and the bottom bars of a footing, which a column's starters stand on."""
STARTER_STEP = 50.0
"""mm. A footing's starters are cut in steps of this, so a column's close links go as much past their lap."""
HEAD_REACH = 1200.0
"""mm. How far from a column its bars may reach into the floor: the anchorage length of a 32 mm bar."""
GREATEST_AXIS_SHIFT = 75.0
"""mm. How far a polygonal column's rectangle moves to its centroid: too little to lose what touches it."""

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

# Walls on their footings

STIFF_WALL_REACH = 2.0
"""In heights of a wall with its strip. This length acts as one body: a load spreads at 45° to both sides."""
STRIP_CELL = 350.0
"""mm. The ground's pressure along a strip is found in cells of up to this length, three to a metre."""
LONGEST_UNBENT_GAP = 1200.0
"""mm. A strip is not bent by the ground under a gap between its walls that is no wider than a door."""
STRIP_TWIST_REACH = 3000.0
"""mm. A strip with no wall on it shares a moment about its axis over this length, by torsion."""
LEAST_SHARED_DEPTH = 0.5
"""Of the thinner one. Footings that touch over less of their depth are not one piece of concrete."""
LONGEST_FOOTING_JOINT = 2.0
"""In widths of the wider one. Footings that touch along more than this lie side by side, and do not meet."""
LONGEST_BRACKET = 3000.0
"""mm. A block of a footing that is no longer than this hands its horizontal forces to the one it is on."""
RAFT_CELLS = 9000
"""A raft is designed on cells as wide as it is thick, or wider if there would be more than this many."""
COARSEST_RAFT_CELL = 2.5
"""In thicknesses. Wider cells miss the forces beside a wall or column."""
RAFT_MOMENT_WIDTH = 2.0
RAFT_SHEAR_WIDTH = 3.3
"""In thicknesses: the widths over which peaks are averaged. That for shear is four effective depths."""
LEAST_RAFT_LIFT = 0.02
"""Of its load. Where the springs under a raft pull less than this, the linear solution stands."""
PILE_MODULUS = 30_000.0
"""MPa, on the outline of a pile of any material. Only its stiffness against the footing matters."""
PILE_LENGTHS = (5000.0, 30_000.0)
"""mm. A modelled length is kept within these, since many models show only a stump."""
LATERAL_PILE_SHARE = 0.05
"""Of its axial stiffness: what a pile in soft soil has sideways."""
PILE_HEAD_RADIUS = 0.7
"""In sizes of a pile. Under the building, its head resists turning as its axial spring would at this arm."""
HINGED_HEAD_RADIUS = 1 / 30
"""The same where a footing's load is shared out. The heads so take a moment only if nothing else can."""
STEEPEST_STEP = 0.5
"""Rise over run. A footing higher above its neighbour's underside loads the soil that is dug out for that."""
LEAST_STEP = 300.0
"""mm. A smaller difference between two undersides is made up in the blinding."""
LONGEST_WALL_END = 1000.0
"""mm. A shorter stretch of a wall that mostly stands elsewhere is its end, with no moment of its own."""
WALL_END_SHARE = 0.25
"""Of a wall's length. The bars this near its end are the tie that holds that end down."""

# Exposure to wind and snow

NEAR_DATUM = 1500.0
"""mm. A storey this near to the model's zero shows that the zero is the building's own, not the sea's."""
DEEPEST_COVER = 2000.0
"""mm. A building whose top is further under a storey stands lower on the site, and is not buried."""
USUAL_EMBEDMENT = 1000.0
"""mm. A free wall that carries nothing and goes deeper than this may be there to retain soil."""
GUARD_HEIGHT = 1500.0
"""mm. A retaining wall may rise this far above its fill, as a guard."""
WIDEST_HEEL = 3000.0
"""mm. A slab that reaches further from the foot of a wall is a floor or a yard, with no soil on it."""
FLOOR_AT_FOOT = 700.0
"""mm. A slab that begins less than this above the foot of a wall is the floor beside it."""
ENCLOSURE_GAP = 1000.0
"""mm. Walls that leave no wider gap between them close a space in."""
CLOSED_SHARE = 0.5
"""Walls that close in this much of a storey's convex outline are its outer walls."""
PROBE_SPACING = 1000.0
"""mm. What is beside a wall is looked at this often along it."""
CLADDING_REACH = 600.0
"""mm. Cladding is fixed to a column or wall that is this near to its face."""
LONGEST_CLADDING_SPAN = 12_000.0
"""mm. Cladding spans no further between columns. Beyond half of this it is held by the floors."""
LEAST_PITCH = 0.0875
"""A roof that slopes less, which is 5°, is flat to the wind (EN 1991-1-4 7.2.3)."""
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
"""mm above the roof. A higher wall that has a roof of its own is a storey, and that roof gives the drift."""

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

SOLVER_NOISE = 1e-6
"""Of a force. Two that differ by no more than this differ only by the solver's rounding."""
PIECE_COUNT_SLACK = 0.013
"""In pieces. Taken off a count before it is rounded, so that noise in a round length cannot change the
count. No round dimension lands on this odd fraction."""

# Joints of the analytical model

JOINT_STIFFNESS = 2e5
"""N/mm for each mm of joint: as 30 mm of a concrete wall. Stiffer springs would lock unlike meshes."""
JOINT_RADIUS = 200.0
"""mm. The lever arm that turns that stiffness into a rotational one, well above any member's."""
POINT_JOINT_LENGTH = 1000.0
"""mm. A joint at a point is as stiff as this much of a line."""
HINGE_STIFFNESS = 1e3
"""N·mm/rad for each mm of a hinge: a ten-thousandth of a wall's own, so that a mechanism can be solved."""
SLIDING_STIFFNESS = 1e-3
"""N/mm for each mm of a joint that slides, for the same reason."""
PROBE_GRAVITY = 0.1
"""Of the weight. The building is pushed sideways by this much to find the joints that it needs."""
NEEDED_ROTATION = 0.2
"""rad. No hinge of a sound structure turns this far, so one that does is holding a mechanism."""
NEEDED_SLIP = 200.0
"""mm. The same for a joint that slides."""
LIFTING_FORCE = 2000.0
"""N. A slab or beam whose weight pulls harder than this on a bearing lifts off it."""
MOVING_DISTANCE = 100.0
"""mm. A member that a mechanism moves this far depends on it."""
GREATEST_SAG = 100.0
"""mm under permanent load. A floor or beam that sags more lacks a support or a stiffness in the model."""
SHORTEST_LINE_JOINT = 298.7
"""mm. A shorter contact is a point: it has no lever arm to pass a moment along its length. The figure is odd
so that rounding cannot decide for the many contacts of 300 mm."""
WIDEST_COLUMN = 4000.0
"""mm. A column of no known shape that is wider than this is a frame, or a row of columns."""
LONGEST_BEAM_SEAT = 600.0
"""mm. A beam that bears on no more than this is free to turn there."""
SIDE_CONTACT_INSET = 20.0
"""mm. How far inside its end a wall must be solid to meet another there."""

# Stiffness of what is not checked, and of the ground

NOMINAL_MODULUS = 3000.0
"""MPa. Of masonry and any other wall or slab that is not concrete: about a tenth of concrete's."""
NOMINAL_THICKNESS = 150.0
"""mm. A thinner wall or slab that is not concrete is a sheet on studs or joists, which stiffen it."""
LEAST_SOLID_SHARE = 0.03
"""Of its outline. The least area of a steel section, whose solid may be missing or open."""
LEAST_FILL_OF_OUTLINE = 0.25
"""A member of no known shape that fills less of its outline, as a row of columns does, is as stiff as a
square of its own area."""
CRACKED_TORSION_SHARE = 0.1
"""Of a beam's torsional stiffness. Concrete keeps about this much once it has cracked."""
ONE_WAY_SHARE = 0.01
"""Of its bending stiffness: what a one-way slab has across its span, through its grouted joints."""
FLIGHT_MEMBRANE_SHARE = 0.002
"""Of its stiffness in its plane. A stair is not built to brace the floors that it joins."""
SAND_SUBGRADE = 100.0
"""MN/m³. The springs of medium dense sand under an ordinary footing. Other soils are scaled from it."""
SOFTEST_SUBGRADE = 5.0
"""MN/m³. Soft clay. Nothing is built on the ground where it is softer."""
ROCK_SUBGRADE = 5000.0
"""MN/m³. Jointed rock, which is about as stiff as the footing on it."""
HORIZONTAL_GROUND_SHARE = 2 / 3
"""Of the ground's vertical stiffness, as for a rigid base on an elastic half-space."""
NOTIONAL_PRESSURE = 0.15
"""MPa under permanent load. A footing that is not modelled is sized for this, and settles as others do."""
LEAST_NOTIONAL_WIDTH = 500.0
"""mm. The narrowest footing that would be built."""
FLOOR_PROP_STIFFNESS = 1e3
"""N/mm for each mm. A floor on the ground props a basement wall as 3 m of a 100 mm slab would."""

# The mesh

WALL_CELL = 500.0
"""mm. The largest cell of a concrete wall. At 750 mm, the shear of a core's piers may be out by over 10 %."""
SLAB_CELL = 1000.0
"""mm. The largest cell of a slab or length of a bar: six or more to a usual span."""
NOMINAL_CELL = 1500.0
"""mm. The same for a member that is not checked, and so only has to pass its load on."""
LINTEL_LINES = (-0.12, 0.12, 0.5, 0.88)
"""In depths above a lintel's soffit. With fewer than four cells through it, graded towards its corners, a
lintel is too stiff and the moments of its piers are too low."""
JAMB_STEPS = (90.0, -90.0, -350.0)
"""mm from a jamb into its opening. A lintel deforms its pier, and trades its load with the slab, within about
the slab's depth of the jamb."""
END_STEPS = (150.0, 450.0)
"""mm from the end of a wall's joint, and from a cast corner. Forces gather there, and fall off within two
thicknesses. With even cells, a pier's moment beside a corner may be out by half."""
LEAST_GRADED_CELL = 90.0
"""mm. Such places that are closer than this share a line."""
FINE_CELL = 350.0
"""mm. The largest cell of a strip, and of a slab where it follows those lines. A coarser slab cannot bend
with a lintel, and doubles its shear."""
CELLS_ALONG_LINTEL = 4
"""Enough to find the greatest moment of its span."""
LEAST_WALL_CELL = 40.0
"""mm. Edges that are closer than this share a line of the grid."""
LEAST_SLAB_CELL = 450.0
"""mm. The same in a slab, which is not designed and needs no line on each edge."""
LEAST_HEAD_CELL = 140.0
"""mm. The same at the faces of a column, where the size of its head decides how much moment it draws."""
HEAD_STIFFENING = 100.0
"""On a slab's bending stiffness over a column that is fixed to it. At a point, a finer mesh would let go."""
LEAST_CELL_FILL = 0.02
"""Of a whole cell's stiffness: the least that one cut by an outline keeps, so that it stays solvable."""
LEAST_BAR_LENGTH = 100.0
"""mm. Joints that are closer than this share a node of a bar."""
LOAD_SPACING = 300.0
"""mm. A line load is applied as points this far apart, which is less than a cell."""

# From the analysis to design

CORNER_ZONE = 400.0
"""mm from a floor: two thicknesses of a wall. What a corner passes from wall to wall there is a peak."""
AVERAGING_WIDTH = 2000.0
"""mm. Peaks along a wall are averaged over this width: the spread of a load at 1:3 down a storey."""
BEARING_MATCH = 600.0
"""mm. How far a joint may be from the place where statics put the same concentrated load."""
JUNCTION_SIZE = 250.0
"""mm. Upright joints this near to each other are one junction, about as wide as a wall is thick."""
BALANCE_TOLERANCE = 0.001
"""Of a case's loads. What the supports receive may differ from them by this much."""
CURVATURE_FACTOR = 1.2
"""On the load that acts through a storey's drift, for the curve of its members: 12/π²."""
SECOND_ORDER_TOLERANCE = 0.005
"""Of the drift. The second order has converged once a round adds less."""
BUCKLING_RATIO = 0.9
"""Sway that each round of the second order multiplies by more than this does not come to rest."""
GREATEST_AMPLIFICATION = 2.0
"""Beyond this the design load is over half the buckling load, and a linear analysis is no longer safe."""
UNCHECKED_BRACING_SHARE = 0.2
"""Of a storey's shear. If members that are not checked take more, the building's stability rests on them."""
BRACING_SHARE = 0.5
"""A column that holds this share of the force of its own lean is part of the bracing."""
SWAY_INDEX = 0.05
"""Drift over lean. Below this, sway adds under 5 % to a column's moments, and among walls it is braced."""
LEAST_SWAY_HEIGHT = 2500.0
"""mm. A floor that is lower above the footings may sway as much as one at this height."""
ANALYSED_JOINT_FLEXIBILITY = 0.1
"""The least k of a column's end, as the note to EN 1992-1-1 5.8.3.2(3) recommends."""
NEGLIGIBLE_TORSION = 0.25
"""Of the torsion that cracks a member. Less takes under 3 % from its strength in shear (ACI 318 22.7.4)."""
SPANNING_SHARE = 2 / 3
"""Of a slab. With less of it between its supports it is a cantilever: one in a corner has half."""
TO_CORNER_BAR = 20.0
"""mm. From the outside of a link to the middle of its corner bar, before either is chosen."""

# Wind on the whole building

WIND_CELL = 500.0
"""mm. The building's silhouette is loaded in cells of about this size."""
MOST_WIND_CELLS = 80
"""Along each side of that silhouette."""
FACADE_DEPTH = 1500.0
"""mm. A wall this near the edge of the floor above is its façade, as under an eave or a balcony."""

# Ties, and the bars through joints

LOWEST_TIED_STOREY = 2200.0
"""mm. Floors that are closer than this are one storey, as a landing and its floor are."""
LOWEST_TIED_FLOOR = 1000.0
"""mm. A floor that is no higher above a member's foot is the one that it stands on."""
LEVEL_FLOOR_SLOPE = 0.005
"""A steeper floor would leave the level leg of a tie."""
BRIDGED_FLOOR_JOINT = 200.0
"""mm. Slabs that are up to twice this apart are one floor, as those on each side of a wall are."""
PERIPHERAL_TIE_INSET = 400.0
"""mm. From a floor's edge: inside its walls, and within the 1.2 m of EN 1992-1-1 9.10.2.2."""
LONG_POUR = 10_000.0
"""mm. A shorter wall, cast at once, is left to the least mesh for the cracks of its shrinking."""
LONG_POUR_HEIGHTS = 4.0
"""So is one up to this many heights long, whose top is hardly restrained (EN 1992-3 table L.1)."""
IN_LINE_TURN = 30.0
"""Degrees. Walls that meet at less than this continue each other."""
CORNER_TURN = 60.0
"""Degrees. At a sharper bend in plan, the U-bars of each run reach through the other."""
NOMINAL_JOINT_SPACING = 600.0
"""mm. Of the bars through an upright joint that needs none for its forces."""
MORE_FOR_HEAD = 2.5
"""Times the steel that a column's forces need, to anchor it in a thin floor. Past this, a thicker floor or a
hinge is the better remedy."""
GIRDER_LIFTS = 120.0, 220.0
"""mm. The bottom bars of a girder's piers rise by these in turn, to pass each other and its sills'."""
LAP_GAP, LAP_GAP_DIAMETERS = 50.0, 4.0
"""mm, and bar sizes. Bars that are further apart than either need a longer lap (EN 1992-1-1 8.7.2)."""
SEATING_MOVE = 5.0
"""mm. Any bar may be moved this far to clear another: half the least tolerance of EN 13670."""
WORKED_HARD = 0.96
"""A utilisation. Bars that are worked harder keep their depth, as that move may cost 4 % of it."""
CRACKED_HARD = 0.88
"""The same for the width of cracks, which grows by up to 12 % with that much more cover."""
FIXING_MOVE = 50.0
"""mm. A bar of a row may be moved this far along the row, which leaves its section as it was verified."""
NARROWING = 8.0
"""mm. Each leg of a corner bar may come in this far to pass an upright bar, so it is verified there."""
# The model's own bars

DRAWN_TOLERANCE = 1.0
"""mm. A bar is drawn no more exactly than this, so a cover or a length may fall this short."""
LEG_COSINE = 0.97
"""A bar within 14° of an axis runs along it, as one that is cranked at 1 in 6 does."""
BAR_END_ZONE = 130.0
"""mm. A bar that stops this near to the end of its concrete has only its cover and a cutting step left."""
SAME_LANE = 15.0
"""mm. Legs this near to each other across a member lie in one line or layer."""
PLACING_TOLERANCE = 25.0
"""mm. A bar of an even row may stand this far aside, as one does to clear another, and count as in step."""
LAYER_WINDOW = 1000.0
"""mm. A layer of bars counts as its weakest stretch of this breadth, the strip that its checks are for."""
SYMMETRY_TOLERANCE = 10.0
"""mm. Bars this near to each other's mirror image are as symmetric as bars are fixed on site."""
TRIMMING_DISTANCE = 130.0
"""mm. A bar this near to an edge lies along it: a cover, a link and a second layer."""
BARED_LENGTH = 20.0
"""mm. A bar that is out of the concrete for less only passes a gap between two members."""
BUNDLED_GAP = 4.0
"""mm. Bars with no more between them touch with their ribs, and are one bundle or lap."""
LARGEST_BUNDLE = 4
"""Bars. No more may lie together at a lap (EN 1992-1-1 8.9.1)."""
BAR_OVERLAP = 3.0
"""mm. Bars that overlap by less are bent or pushed aside on site."""
