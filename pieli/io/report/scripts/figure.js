// What the elevations and plans share: paths, patterns and dimension lines, in pixels.

import { svg } from "./dom.js";
import { fixed } from "./numbers.js";

/** The fills that tell a status without colour. The page holds them once. */
export function patterns() {
  const pattern = (id, size, turn, mark) =>
    svg(
      "pattern",
      { id, width: size, height: size, patternUnits: "userSpaceOnUse", patternTransform: `rotate(${turn})` },
      mark,
    );
  return svg(
    "svg.patterns",
    { "aria-hidden": "true" },
    pattern("stripes", 6, 45, svg("rect", { width: 1.6, height: 6 })),
    pattern("dots", 5, 45, svg("circle", { cx: 2.5, cy: 2.5, r: 0.9 })),
    pattern("share", 5, -45, svg("rect", { width: 0.7, height: 5 })),
  );
}

/** Path data for lines of points, which `place` takes to pixels. */
export function pathOf(lines, place, closed = true) {
  const point = (corner) => place(corner).map((value) => value.toFixed(1));
  return lines.map((line) => `M${line.map(point).join("L")}${closed ? "Z" : ""}`).join("");
}

/** [least x, least y, greatest x, greatest y] */
export function boundsOf(points) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    box[0] = Math.min(box[0], x);
    box[1] = Math.min(box[1], y);
    box[2] = Math.max(box[2], x);
    box[3] = Math.max(box[3], y);
  }
  return box;
}

/** A chain of dimensions between stations in mm, which `along` takes to pixels, on the line at `level`. */
export function chain(stations, along, level, upright = false) {
  const ends = stations.map(along);
  const ticks = ends.map((end) => `M${end - 2.5},2.5l5,-5M${end},-5v10`).join("");
  const labels = ends.slice(1).map((end, i) => {
    const text = fixed(stations[i + 1] - stations[i]);
    const fits = stations.length === 2 || Math.abs(end - ends[i]) > text.length * 6 + 2;
    return fits && svg("text", { x: (end + ends[i]) / 2, y: -4 }, text);
  });
  const transform = upright ? `translate(${level} 0) rotate(-90)` : `translate(0 ${level})`;
  return svg(
    "g.dimension",
    { transform },
    svg("path", { d: `M${ends[0]},0H${ends.at(-1)}${ticks}` }),
    labels,
  );
}
