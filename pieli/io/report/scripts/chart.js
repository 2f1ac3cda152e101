// The N-M interaction diagram of a section, with its load points.

import { say } from "./data.js";
import { h, joined, svg } from "./dom.js";
import { figure, quantity, roundStep } from "./numbers.js";

const WIDTH = 350;
const HEIGHT = 260;
const FRAME = { left: 52, right: WIDTH - 12, top: 22, bottom: HEIGHT - 34 };

/** Points are [M, N]. */
export function chart([title, resistance, loads, keyPoints]) {
  // A load far outside the diagram stops at the frame, so that the diagram stays readable.
  const reach = 2.5 * Math.max(...resistance.map(([m]) => m), 1);
  const all = [...resistance, ...loads.map(([m, n]) => [Math.min(m, reach), n]), [0, 0]];
  const x = axis(
    all.map(([m]) => m),
    FRAME.left,
    FRAME.right,
  );
  const y = axis(
    all.map(([, n]) => n),
    FRAME.bottom,
    FRAME.top,
  );
  const curve = [[0, resistance[0][1]], ...resistance, [0, resistance.at(-1)[1]]];
  const at = ([m, n]) => `${x.at(m)},${y.at(n)}`;
  const marker = (kind, shape) => (point) =>
    svg(
      `path.${kind}`,
      { d: `M${at(point)}${shape}` },
      svg("title", `N = ${quantity(point[1], "kN")}, M = ${quantity(point[0], "kNm")}`),
    );
  const load = (point) =>
    isInside(point, resistance)
      ? marker("load", "m-2.8,0a2.8,2.8 0 1 0 5.6,0a2.8,2.8 0 1 0 -5.6,0")(point)
      : marker("outside", "m-4,-4l8,8m0,-8l-8,8")(point);
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": title },
    svg("polygon.resistance", { points: curve.map(at).join(" ") }),
    grid(x, y),
    keyPoints.map(marker("key", "m-3.5,0l3.5,-3.5l3.5,3.5l-3.5,3.5z")),
    loads.map(load),
  );
  const outside = loads.some((point) => !isInside(point, resistance));
  const key = [
    `● ${say("design load")}`,
    outside && `✕ ${say("beyond the resistance")}`,
    keyPoints.length > 0 && `◇ ${say("key point")}`,
  ];
  return h("figure.chart", picture, h("figcaption", h("b", title), h("br"), joined(key, "\u2003")));
}

function axis(values, from, to) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const step = roundStep((most - least || 1) / 3.5);
  const [first, last] = [Math.floor(least / step), Math.floor(most / step) + 1];
  const at = (value) =>
    (from + (to - from) * Math.min((value / step - first) / (last - first), 1)).toFixed(1);
  return { at, ticks: Array.from({ length: last - first + 1 }, (_, i) => (first + i) * step) };
}

function grid(x, y) {
  const line = (tick, d) => svg(tick ? "path.grid" : "path.axis", { d });
  return [
    x.ticks.map((m) => [
      line(m, `M${x.at(m)},${FRAME.top}V${FRAME.bottom}`),
      svg("text", { x: x.at(m), y: FRAME.bottom + 14, "text-anchor": "middle" }, figure(m)),
    ]),
    y.ticks.map((n) => [
      line(n, `M${FRAME.left},${y.at(n)}H${FRAME.right}`),
      svg("text", { x: FRAME.left - 6, y: y.at(n), dy: 3.5, "text-anchor": "end" }, figure(n)),
    ]),
    svg("text", { x: FRAME.right, y: HEIGHT - 4, "text-anchor": "end" }, "M, kNm"),
    svg("text", { x: FRAME.left - 6, y: 10, "text-anchor": "end" }, "N, kN"),
  ];
}

/** The resistance runs from the least axial force to the greatest. */
function isInside([m, n], resistance) {
  const next = resistance.findIndex(([, force]) => force >= n);
  if (next <= 0) return false;
  const [[m0, n0], [m1, n1]] = [resistance[next - 1], resistance[next]];
  return m <= m0 + ((m1 - m0) * (n - n0)) / (n1 - n0);
}
