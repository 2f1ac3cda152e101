// What the elastic analysis found in one element: a wall's force diagrams, and the forces at its base.

import { byCase, caseByCase } from "./cases.js";
import { say } from "./data.js";
import { h, section, svg } from "./dom.js";
import { pathOf } from "./figure.js";
import { fixed } from "./numbers.js";
import { baseForces } from "./resultants.js";

const UPRIGHT = { width: 180, height: 140, left: 42, right: 168, top: 18, bottom: 122 };
const LEVEL = { width: 380, height: 112, left: 12, right: 368, top: 16, bottom: 80 };
const LABEL_HEIGHT = 12;
const LEAST_DRAWN = 0.05;
/** A plot is at least this wide in its own unit, so that a trifle does not fill it. */
const LEAST_RANGE = 2;

const ALONG_HEIGHT = {
  axial_kN: say("Axial force, kN"),
  shear_kN: say("Shear in its plane, kN"),
  moment_kNm: say("Moment in its plane, kNm"),
  cross_moment_kNm: say("Moment across it, kNm"),
};

export function elasticSection({ diagrams = [], base_forces = [] }, printed) {
  const forces = baseForces(base_forces, printed || !diagrams.length);
  if (!diagrams.length && !forces) return null;
  return section(say("Elastic analysis"), diagrams.length > 0 && wallDiagrams(diagrams, printed), forces);
}

/** Beside the permanent load, the case that shears the wall most is shown first, and printed. */
function wallDiagrams(diagrams, printed) {
  const shear = (diagram) =>
    diagram.action === "permanent" ? -1 : Math.max(0, ...diagram.shear_kN.map(Math.abs));
  const worst = diagrams.reduce((a, b) => (shear(b) > shear(a) ? b : a));
  const onPaper = diagrams.filter((diagram) => diagram === worst || diagram.action === "permanent");
  const note = say(
    "Characteristic, on level sections through the whole wall. Compression is positive. Lengths are in m.",
  );
  return [
    h("p.quiet", note),
    printed ? caseByCase(onPaper, plots) : byCase(say("Load case of the diagrams"), diagrams, worst, plots),
  ];
}

function plots(diagram) {
  const upright = Object.entries(ALONG_HEIGHT).map(([key, title]) =>
    alongHeight(title, diagram.levels_mm, diagram[key]),
  );
  return h(
    "div.diagrams",
    diagram.levels_mm.length > 0 && upright,
    diagram.base_kN_m.length > 0 && alongBase(diagram.edges_mm, diagram.base_kN_m),
  );
}

function alongHeight(title, levels, values) {
  const frame = UPRIGHT;
  const x = scale([0, ...values.map(drawn)], frame.left, frame.right);
  const y = scale(levels, frame.bottom, frame.top);
  const curve = values.map((value, i) => [drawn(value), levels[i]]);
  const outline = [[0, levels[0]], ...curve, [0, levels.at(-1)]];
  const label = (i) => {
    const [at, level] = [x(drawn(values[i])), y(levels[i])];
    const anchor = at > (frame.left + frame.right) / 2 ? "end" : "start";
    const offset = i === 0 ? 12 : i === values.length - 1 ? -4 : 4;
    return svg("text.value", { x: at, y: level + offset, "text-anchor": anchor }, fixed(values[i], 1));
  };
  const greatest = values.reduce(
    (most, value, i) => (Math.abs(value) > Math.abs(values[most]) ? i : most),
    0,
  );
  const isClear = (end) => Math.abs(y(levels[end]) - y(levels[greatest])) > LABEL_HEIGHT;
  const labelled = drawn(values[greatest])
    ? [...[0, values.length - 1].filter(isClear), greatest].sort((a, b) => a - b)
    : [0];
  return plot(title, frame, [
    svg("path.area", { d: pathOf([outline], ([value, level]) => [x(value), y(level)]) }),
    svg("path.axis", { d: `M${x(0)},${frame.top}V${frame.bottom}` }),
    [levels[0], levels.at(-1)].map((level) =>
      svg("text", { x: frame.left - 8, y: y(level) + 3.5, "text-anchor": "end" }, fixed(level / 1000, 2)),
    ),
    labelled.map(label),
  ]);
}

function alongBase(edges, values) {
  const frame = LEVEL;
  const x = scale(edges, frame.left, frame.right);
  const y = scale([0, ...values.map(drawn)], frame.bottom, frame.top);
  const steps = values.flatMap((value, i) => [edges[i], edges[i + 1]].map((edge) => [edge, drawn(value)]));
  const outline = [[edges[0], 0], ...steps, [edges.at(-1), 0]];
  const label = (value) => {
    const i = values.indexOf(value);
    const at = Math.min(Math.max(x((edges[i] + edges[i + 1]) / 2), frame.left + 14), frame.right - 14);
    const place = { x: at, y: y(drawn(value)) + (value < 0 ? 11 : -4), "text-anchor": "middle" };
    return svg("text.value", place, fixed(value, 1));
  };
  const extremes = [Math.max(...values, 0), Math.min(...values, 0)].filter(drawn);
  return plot(say("Vertical force along the base, kN/m"), frame, [
    svg("path.area", { d: pathOf([outline], ([edge, value]) => [x(edge), y(value)]) }),
    svg("path.axis", { d: `M${frame.left},${y(0)}H${frame.right}` }),
    [edges[0], edges.at(-1)].map((edge, i) =>
      svg(
        "text",
        { x: x(edge), y: frame.height - 4, "text-anchor": i ? "end" : "start" },
        fixed(edge / 1000, 2),
      ),
    ),
    extremes.map(label),
  ]);
}

function plot(title, { width, height }, content) {
  const attributes = { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": title };
  return h(
    "figure.diagram",
    { style: `width: ${width}px` },
    h("figcaption", title),
    svg("svg", attributes, content),
  );
}

/** What reads as zero is drawn as zero. */
function drawn(value) {
  return Math.abs(value) < LEAST_DRAWN ? 0 : value;
}

/** Takes the least of the values to `from`, and the greatest as far as `to`. */
function scale(values, from, to) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return (value) => from + ((to - from) * (value - least)) / Math.max(most - least, LEAST_RANGE);
}
