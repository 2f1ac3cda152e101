// How each kind of element is shown.

const COMPACT = {
  /** The order in which its sizes are listed. */
  sizes: ["length_mm", "thickness_mm", "height_mm"],
  /** The room for its own pictures, in pixels. One without room for a plan has none. */
  elevation: [340, 240],
  plan: [300, 240],
  /** Whether its plan is a section half-way up, and not a view from above. */
  cutInPlan: false,
  /** Whether it is a line on a storey's plan, which may bend and have gaps. */
  linear: false,
  /** The sides that its label tries on a storey's plan, in order. */
  labelSides: [-1, 1],
};

const DEPICTIONS = {
  wall: {
    sizes: ["length_mm", "height_mm", "thickness_mm"],
    elevation: [720, 300],
    plan: null,
    linear: true,
  },
  column: { plan: [150, 150], cutInPlan: true },
  footing: { labelSides: [1, -1] },
};

export function depictionOf(member) {
  return { ...COMPACT, ...DEPICTIONS[member.kind] };
}
