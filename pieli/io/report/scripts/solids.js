// The members' shapes, moved near the origin and turned square to the page.

import { elements, members, points } from "./data.js";
import { boundsOf } from "./figure.js";

const CUT_ABOVE_BASE_MM = 1200;
const [ORIGIN_X, ORIGIN_Y] = members.find((member) => member.prisms.length)?.prisms[0][1] ?? [0, 0];

/** The angle of the commonest wall direction, which the plans draw level. */
export const TURN = commonestAngle();
const [COS, SIN] = [Math.cos(TURN), Math.sin(TURN)];

/** From the model's x and y to those of the plans and the 3D view. */
export function toPlan([x, y]) {
  return turned([x - ORIGIN_X, y - ORIGIN_Y]);
}

/** Each prism's rings in its own plane, `at` to take their points to space, and its sweep. */
export function prismsOf(member) {
  return member.prisms.map(([rings, origin, ...vectors]) => {
    const start = [...toPlan(origin), origin[2]];
    const [xAxis, yAxis, sweep] = vectors.map((vector) => [...turned(vector), vector[2]]);
    const at = ([x, y]) => start.map((value, i) => value + x * xAxis[i] + y * yAxis[i]);
    return { rings: rings.map((ring) => points(ring)), at, sweep, upright: yAxis[2] === 1 };
  });
}

/** A member from above: its `outline`, the `cut` through it that shows a wall's openings, and their `box`. */
export function footprintOf(member) {
  if (!member.footprint) {
    const shapes = prismsOf(member).map((prism) =>
      prism.upright ? wallFootprint(prism) : flatFootprint(prism),
    );
    const [outline, cut] = ["outline", "cut"].map((key) => shapes.flatMap((shape) => shape[key]));
    member.footprint = { outline, cut, box: boundsOf(outline.flat()) };
  }
  return member.footprint;
}

/** The [from, to] stretches of x in which a level line lies inside the rings. */
export function cutAt(rings, level) {
  const crossings = rings.flatMap((ring) =>
    ring.flatMap(([x, y], i) => {
      const [x0, y0] = ring.at(i - 1);
      return y > level === y0 > level ? [] : [x0 + ((x - x0) * (level - y0)) / (y - y0)];
    }),
  );
  return points(crossings.sort((a, b) => a - b));
}

function flatFootprint({ rings, at }) {
  const outline = rings.map((ring) => ring.map((point) => at(point).slice(0, 2)));
  return { outline, cut: outline };
}

function wallFootprint({ rings, at, sweep }) {
  const [x0, y0, x1, y1] = boundsOf(rings[0]);
  const strip = (ends) => {
    const [a, b] = ends.map((x) => at([x, 0]).slice(0, 2));
    return [a, b, ...[b, a].map(([x, y]) => [x + sweep[0], y + sweep[1]])];
  };
  return {
    outline: [strip([x0, x1])],
    cut: cutAt(rings, y0 + Math.min(CUT_ABOVE_BASE_MM, (y1 - y0) / 2)).map(strip),
  };
}

function turned([x, y]) {
  return [x * COS + y * SIN, y * COS - x * SIN];
}

function commonestAngle() {
  const quarter = Math.PI / 2;
  const counts = new Map([[0, 0]]);
  for (const [, , [dx, dy]] of elements.flatMap((element) => element.prisms)) {
    const angle = Math.atan2(dy, dx);
    const least = Number((angle - Math.round(angle / quarter) * quarter).toFixed(3)) + 0;
    counts.set(least, (counts.get(least) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1])[0][0];
}
