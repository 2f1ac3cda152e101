// The analytical model of a building as an axonometric drawing, with its joints or deflected.

import { grouped, members, points, say } from "./data.js";
import { svg } from "./dom.js";
import { boundsOf, pathOf } from "./figure.js";
import { roundStep } from "./numbers.js";
import { TURN } from "./solids.js";
import { memberName } from "./words.js";

const MARGIN = 18;
/** A joint this far under a floor's middle plane is drawn with that floor. */
const FLOOR_REACH_MM = 400;
/** The greatest displacement is drawn as at most this share of the building's size. */
const DEFLECTION_SHARE = 0.08;
/** A joint that is a line gets its sign where it is drawn at least this long, in pixels. */
const SIGNED_FROM = 30;

/** Each type has a sign and a line of its own, so that none depends on colour. The last lies on top. */
export const JOINTS = {
  ground: { title: say("On the ground"), sign: "l4,6h-8z" },
  hinged: { title: say("Hinged"), sign: "m-2.6,0a2.6,2.6 0 1 0 5.2,0a2.6,2.6 0 1 0 -5.2,0" },
  fixed: { title: say("Fixed"), sign: "m-2.3,-2.3h4.6v4.6h-4.6z" },
  sliding: { title: say("Free to slide"), sign: "m-2,-3.5v7m4,-7v7" },
  needed: { title: say("Fixed by need"), sign: "m-4.5,0l4.5,-4.5l4.5,4.5l-4.5,4.5z" },
};

/** From the least displacement to the greatest. */
export const SHADES = ["#eef3f7", "#cfe1ee", "#a3c6df", "#6fa3cb", "#3f7ab0"];

/** `turn` is about the upright axis and `tilt` up from the horizon. Plans have the same directions. */
export const VIEWS = {
  oblique: { turn: -TURN - 0.55, tilt: 0.45 },
  above: { turn: -TURN, tilt: Math.PI / 2 },
  front: { turn: -TURN, tilt: 0 },
  side: { turn: -TURN - Math.PI / 2, tilt: 0 },
};

/** A building's members and joints, each in the layer between two floors that it is drawn in. */
export function analyticalModel(details) {
  let count = 0;
  const bodies = details.members.map(([number, form, flat]) => {
    const corners = points(flat, 3);
    const heights = corners.map((corner) => corner[2]);
    const [bottom, top] = [Math.min(...heights), Math.max(...heights)];
    const isFloor = form === "shell" && top - bottom < 1;
    const first = count;
    count += corners.length;
    return { member: members[number], form, corners, first, isFloor, level: (bottom + top) / 2 };
  });
  const floors = [...new Set(bodies.filter((body) => body.isFloor).map((body) => body.level))];
  const layerAt = (level) => floors.filter((floor) => floor <= level + FLOOR_REACH_MM).length;
  const joints = details.joints.map(([type, numbers, flat]) => {
    const ends = points(flat, 3);
    const joined = numbers.map((number) => members[number]);
    return { type, members: joined, ends, layer: layerAt((ends[0][2] + ends[1][2]) / 2) };
  });
  for (const body of bodies) body.layer = layerAt(body.level);
  const corners = bodies.flatMap((body) => body.corners);
  const [x0, y0, x1, y1] = boundsOf(corners);
  const [, z0, , z1] = boundsOf(corners.map(([x, , z]) => [x, z]));
  return { bodies, joints, size: Math.max(x1 - x0, y1 - y0, z1 - z0, 1) };
}

/** How many times a deflected shape is enlarged. */
export function magnification(model, shape) {
  return shape.greatest_mm > 0 ? roundStep((DEFLECTION_SHARE * model.size) / shape.greatest_mm) : 1;
}

/**
 * `view` has a `turn` and a `tilt`, and may have a `zoom` and a `shift` in pixels.
 * `shape` is drawn in place of the joints, and `types` are those of the joints to draw.
 */
export function analyticalPicture(model, view, [width, height], { shape, storey, types } = {}) {
  const inStorey = (member) => storey == null || member?.storey === storey;
  const bodies = model.bodies.filter((body) => inStorey(body.member));
  const joints = model.joints.filter(
    (joint) => !shape && (types?.has(joint.type) ?? true) && joint.members.some(inStorey),
  );
  const project = projection(view);
  const moved = shape ? deflection(model, shape) : (body) => body.corners;
  const seen = bodies.map((body) => ({ ...body, seen: moved(body).map(project) }));
  const still = shape ? bodies.map((body) => body.corners.map(project)) : [];
  const place = placement([...seen.flatMap((body) => body.seen), ...still.flat()], view, [width, height]);
  const bodiesIn = grouped(seen, (body) => body.layer);
  const jointsIn = grouped(joints, (joint) => joint.layer);
  const layers = [...new Set([...bodiesIn.keys(), ...jointsIn.keys()])].sort((a, b) => a - b);
  const layer = (number) => [
    (bodiesIn.get(number) ?? []).sort(farthestFirst).map((body) => bodyPath(body, place, shape)),
    jointPaths(jointsIn.get(number) ?? [], (point) => place(project(point))),
  ];
  return svg(
    "svg.analytical",
    {
      viewBox: `0 0 ${width} ${height}`,
      role: "img",
      "aria-label": say("Analytical model"),
      class: shape && "deflected",
    },
    shape && svg("path.undeflected", { d: pathOf(still, place) }),
    layers.map(layer),
    axes(project, height),
  );
}

/** A joint's line and sign, for a legend. */
export function jointSample(type) {
  const ends = [
    [1, 7],
    [33, 7],
  ];
  return svg(
    "svg.analytical",
    { width: 34, height: 14 },
    jointPaths([{ type, ends }], (point) => point),
  );
}

/** From the model's axes to [right, up, away]. */
function projection({ turn, tilt }) {
  const [cosTurn, sinTurn, cosTilt, sinTilt] = [
    Math.cos(turn),
    Math.sin(turn),
    Math.cos(tilt),
    Math.sin(tilt),
  ];
  return ([x, y, z]) => {
    const away = x * sinTurn + y * cosTurn;
    return [x * cosTurn - y * sinTurn, away * sinTilt + z * cosTilt, away * cosTilt - z * sinTilt];
  };
}

/** From projected points to pixels, so that they all fit before any zoom. */
function placement(projected, { zoom = 1, shift = [0, 0] }, [width, height]) {
  const [x0, y0, x1, y1] = boundsOf(projected);
  const scale =
    zoom * Math.min((width - 2 * MARGIN) / (x1 - x0 || 1), (height - 2 * MARGIN) / (y1 - y0 || 1));
  return ([x, y]) => [
    width / 2 + shift[0] + (x - (x0 + x1) / 2) * scale,
    height / 2 + shift[1] - (y - (y0 + y1) / 2) * scale,
  ];
}

/** A shape's `steps` are thousandths of its greatest displacement. */
function deflection(model, shape) {
  const step = (magnification(model, shape) * shape.greatest_mm) / 1000;
  return ({ corners, first }) =>
    corners.map((corner, i) =>
      corner.map((value, axis) => value + step * shape.steps[3 * (first + i) + axis]),
    );
}

/** A layer's floor lies under all that stands in it. */
function farthestFirst(a, b) {
  const distance = (body) =>
    (body.distance ??= body.seen.reduce((sum, at) => sum + at[2], 0) / body.seen.length);
  return b.isFloor - a.isFloor || distance(b) - distance(a);
}

function bodyPath({ member, form, isFloor, seen, first }, place, shape) {
  const movement = (_, i) => Math.hypot(...shape.steps.slice(3 * (first + i), 3 * (first + i + 1))) / 1000;
  const band =
    shape && Math.min(Math.floor(Math.max(...seen.map(movement)) * SHADES.length), SHADES.length - 1);
  return svg(
    `path.body.${isFloor ? "floor" : form}`,
    {
      d: pathOf([seen], place, form !== "bar"),
      "data-number": member?.number,
      style: shape && form !== "bar" ? `fill: ${SHADES[band]}` : "",
    },
    member && svg("title", `${member.mark ?? ""} ${memberName(member)}`.trim()),
  );
}

function jointPaths(joints, place) {
  const byType = grouped(joints, (joint) => joint.type);
  return Object.entries(JOINTS).map(([type, { sign }]) => {
    const lines = (byType.get(type) ?? []).map((joint) => joint.ends.map(place));
    const signs = lines.map(([[x0, y0], [x1, y1]]) => {
      const length = Math.hypot(x1 - x0, y1 - y0);
      const signed = type === "needed" || length < 2 || length >= SIGNED_FROM;
      return signed ? `M${((x0 + x1) / 2).toFixed(1)},${((y0 + y1) / 2).toFixed(1)}${sign}` : "";
    });
    return (
      lines.length > 0 &&
      svg(
        `g.joint.${type}`,
        svg("path.line", { d: pathOf(lines, (point) => point, false) }),
        svg("path.mark", { d: signs.join("") }),
      )
    );
  });
}

function axes(project, height) {
  const arrow = (name, i) => {
    const [right, up] = project([0, 1, 2].map((axis) => Number(axis === i)));
    return (
      Math.hypot(right, up) > 0.2 && [
        svg("path", { d: `M0,0L${18 * right},${-18 * up}` }),
        svg(
          "text",
          { x: 18 * right + 7 * Math.sign(right) * Math.abs(right) ** 0.5, y: 3.5 - 26 * up },
          name,
        ),
      ]
    );
  };
  return svg("g.axes", { transform: `translate(34 ${height - 34})` }, ["X", "Y", "Z"].map(arrow));
}
