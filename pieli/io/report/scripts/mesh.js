// The triangles and edges of every member, in one buffer each, in metres.

import { members } from "./data.js";
import { prismsOf } from "./solids.js";

const { Box3, ShapeUtils, Vector2, Vector3 } = libraries;
const SMOOTH_BELOW = Math.cos(Math.PI / 8);

/** `starts` holds the first vertex of each member, and then the count of all. */
export function buildMesh() {
  const [faces, edges] = [0, 1].map(() => ({ positions: [], starts: [0] }));
  const boxes = members.map((member) => {
    const box = new Box3();
    for (const prism of prismsOf(member)) addPrism(prism, faces.positions, edges.positions, box);
    for (const buffer of [faces, edges]) buffer.starts.push(buffer.positions.length / 3);
    return box;
  });
  for (const buffer of [faces, edges]) buffer.positions = new Float32Array(buffer.positions);
  return { faces, edges, boxes };
}

/** The nearest of the candidates that a ray meets. */
export function firstHit(ray, candidates, { faces, boxes }) {
  const [a, b, c, hit] = [0, 1, 2, 3].map(() => new Vector3());
  let [nearest, found] = [Infinity, null];
  for (const member of candidates) {
    if (boxes[member.number].isEmpty() || !ray.intersectsBox(boxes[member.number])) continue;
    for (let i = faces.starts[member.number]; i < faces.starts[member.number + 1]; i += 3) {
      [a, b, c].forEach((corner, k) => corner.fromArray(faces.positions, 3 * (i + k)));
      const distance = ray.intersectTriangle(a, b, c, false, hit)?.distanceTo(ray.origin);
      if (distance < nearest) [nearest, found] = [distance, member];
    }
  }
  return found;
}

function addPrism({ rings, at, sweep }, faces, edges, box) {
  const flat = rings.map((ring) => ring.map(([x, y]) => new Vector2(x, y)));
  const triangles = ShapeUtils.triangulateShape(flat[0], flat.slice(1));
  const near = flat.flat().map(({ x, y }) => at([x, y]).map((value) => value / 1000));
  const far = near.map((point) => point.map((value, i) => value + sweep[i] / 1000));
  const add = (buffer, ...corners) => corners.forEach(([x, y, z]) => buffer.push(x, y, z));
  for (const end of [near, far]) {
    for (const point of end) box.expandByPoint(new Vector3(...point));
    for (const [i, j, k] of triangles) add(faces, end[i], end[j], end[k]);
  }
  let first = 0;
  for (const ring of flat) {
    ring.forEach((point, place) => {
      const next = (place + 1) % ring.length;
      const [i, j] = [first + place, first + next];
      add(faces, near[i], near[j], far[j], near[i], far[j], far[i]);
      add(edges, near[i], near[j], far[i], far[j]);
      const [into, out] = [point.clone().sub(ring.at(place - 1)), ring[next].clone().sub(point)];
      if (into.normalize().dot(out.normalize()) < SMOOTH_BELOW) add(edges, near[i], far[i]);
    });
    first += ring.length;
  }
}
