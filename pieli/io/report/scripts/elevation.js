// An element's own pictures: its elevation with parts and bars, and a column's or footing's plan.

import { SIGNS } from "./badges.js";
import { points, say } from "./data.js";
import { h, joined, svg } from "./dom.js";
import { boundsOf, chain, pathOf } from "./figure.js";
import { depictionOf } from "./kinds.js";
import { ratio } from "./numbers.js";
import { NOUNS, STATUSES } from "./words.js";

const MARGIN = { left: 50, right: 16, top: 20, bottom: 52 };
const MESH = ["vertical", "horizontal"];

/** `onpart` gets the id of a part that is clicked. */
export function pictures(element, details, onpart) {
  const depiction = depictionOf(element);
  const bars = details.bars.map(barLines);
  const node = h(
    "figure.pictures",
    h(
      "div.views",
      elevation(details, bars, depiction.elevation, onpart),
      depiction.plan && plan(depiction, details, bars),
    ),
  );
  const onchange = (event) => node.classList.toggle("without-bars", !event.target.checked);
  const caption = [
    say("Sizes are in mm."),
    details.geometry.runs.length > 1 && say("The wall is unfolded."),
    bars.length > 0 && element.status !== "pass" && h("b", say("These bars are not for construction.")),
  ];
  const toggle = h("label.control", h("input", { type: "checkbox", checked: true, onchange }), say("Bars"));
  node.append(h("figcaption", h("span", joined(caption, " ")), bars.length > 0 && toggle));
  return node;
}

function elevation({ geometry, parts }, bars, room, onpart) {
  const face = geometry.face.flatMap((region) => [region.outline_mm, ...(region.holes_mm ?? [])]);
  const { length_mm: length, height_mm: height } = geometry;
  const drawing = new Drawing([[0, 0], [length, height], ...bars.flatMap((set) => set.lines.flat())], room);
  const openings = geometry.openings.map((opening) => opening.outline_mm);
  const edges = (axis) => openings.flatMap((ring) => boundsOf(ring).filter((_, i) => i % 2 === axis));
  const outline = (part) => pathOf([points(part.outline)], drawing.place);
  const partShape = (part) =>
    svg(
      `g.part.${part.status}`,
      { onclick: () => onpart(part.id) },
      svg(
        "title",
        joined([`${NOUNS[part.role]} ${part.id}`, STATUSES[part.status], ratio(part.utilisation)]),
      ),
      svg("path.tint", { d: outline(part) }),
      svg("path.pattern", { d: outline(part) }),
    );
  return drawing.picture(
    say("Elevation"),
    svg("path.concrete", { d: pathOf(face, drawing.place) }),
    parts.map(partShape),
    svg("path.opening", { d: pathOf(openings, drawing.place) }),
    svg("path.recess", {
      d: pathOf(
        geometry.recesses.map((recess) => recess.outline_mm),
        drawing.place,
      ),
    }),
    svg("path.recess", {
      d: pathOf(
        geometry.runs.slice(1).map((run) => [
          [run.start_mm, 0],
          [run.start_mm, height],
        ]),
        drawing.place,
      ),
    }),
    drawing.bars(bars, ([x, y]) => [x, y]),
    svg("path.outline", { d: pathOf(face, drawing.place) }),
    parts.length > 1 && partLabels(parts, drawing),
    drawing.dimensions([0, ...edges(0), length], [0, ...edges(1), height]),
  );
}

/** Seen from above. A column shows only the bars that cross its middle and the links. */
function plan(depiction, { geometry }, bars) {
  const { length_mm: length, thickness_mm: width } = geometry;
  const drawing = new Drawing(
    [
      [0, -width / 2],
      [length, width / 2],
    ],
    depiction.plan,
  );
  const centred = (along, across) =>
    [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ].map(([i, j]) => [(length + i * along) / 2, (j * across) / 2]);
  const circle = Array.from({ length: 64 }, (_, i) =>
    [Math.cos, Math.sin].map((f, axis) => (f((i * Math.PI) / 32) + 1 - axis) * (length / 2)),
  );
  const polygon = geometry.section_mm.map(([x, z]) => [x, -z]);
  const section = polygon.length > 0 ? polygon : centred(length, width);
  const blocks = (geometry.blocks_mm ?? []).map(([x0, x1, z0, z1]) => [
    [x0, -z0],
    [x1, -z0],
    [x1, -z1],
    [x0, -z1],
  ]);
  const regions = (geometry.plan_mm ?? []).flatMap((region) => [region.outline_mm, ...(region.holes_mm ?? [])]);
  blocks.push(...regions.map((ring) => ring.map(([x, z]) => [x, -z])));
  const outline = pathOf(blocks.length > 0 ? blocks : [geometry.round ? circle : section], drawing.place);
  const above = [
    ...geometry.steps_mm.map(([along, across]) => centred(along, across)),
    ...[...geometry.carried, ...(geometry.piles_mm ?? [])].map((ring) => ring.map(([x, z]) => [x, -z])),
  ];
  return drawing.picture(
    depiction.cutInPlan ? say("Section") : say("Plan"),
    svg("path.concrete", { d: outline }),
    svg("path.recess", { d: pathOf(above, drawing.place) }),
    drawing.bars(
      bars.filter((set) => !depiction.cutInPlan || set.role !== "starter"),
      ([x, , z]) => [x, -z],
    ),
    svg("path.outline", { d: outline }),
    drawing.dimensions([0, length], [-width / 2, width / 2]),
  );
}

function barLines([role, diameter, count, step, flat]) {
  const first = points(flat, 3);
  const lines = Array.from({ length: count }, (_, i) =>
    first.map((point) => point.map((v, axis) => v + i * step[axis])),
  );
  return { role, diameter, lines };
}

/** The worst parts are labelled first, and a label that would cover another is left to the table. */
function partLabels(parts, drawing) {
  const taken = [];
  return [...parts]
    .sort((a, b) => (b.utilisation ?? 0) - (a.utilisation ?? 0))
    .map((part) => {
      const [x0, y0, x1, y1] = boundsOf(points(part.outline).map(drawing.place));
      const text = joined(
        [part.status !== "pass" && SIGNS[part.status], part.id, ratio(part.utilisation)],
        " ",
      ).join("");
      const size = [text.length * 6.4 + 8, 16];
      const turned = x1 - x0 < size[0] && y1 - y0 > x1 - x0;
      const [x, y, w, t] = [(x0 + x1) / 2, (y0 + y1) / 2, ...(turned ? [size[1], size[0]] : size)];
      if (
        taken.some(
          (other) => Math.abs(other.x - x) < (other.w + w) / 2 && Math.abs(other.y - y) < (other.t + t) / 2,
        )
      )
        return null;
      taken.push({ x, y, w, t });
      return svg(
        `g.tag.${part.status}`,
        { transform: `translate(${x} ${y}) rotate(${turned ? -90 : 0})` },
        svg("rect", { x: -size[0] / 2, y: -8, width: size[0], height: 16, rx: 3 }),
        svg("text", { y: 3.8 }, text),
      );
    });
}

/** Points in mm, fitted to a room in pixels with margins for dimensions. */
class Drawing {
  constructor(extent, [width, height]) {
    const [x0, y0, x1, y1] = boundsOf(extent);
    this.scale = Math.min(width / (x1 - x0 || 1), height / (y1 - y0 || 1));
    this.bottom = MARGIN.top + (y1 - y0) * this.scale;
    this.size = [MARGIN.left + (x1 - x0) * this.scale + MARGIN.right, this.bottom + MARGIN.bottom].map(
      Math.ceil,
    );
    this.place = ([x, y]) => [MARGIN.left + (x - x0) * this.scale, this.bottom - (y - y0) * this.scale];
  }

  picture(title, ...content) {
    const [width, height] = this.size;
    return svg(
      "svg.elevation",
      { viewBox: `0 0 ${width} ${height}`, width, role: "img", "aria-label": title },
      content,
    );
  }

  /** To scale where they are thick enough to see. A bar seen end on is a dot. */
  bars(sets, project) {
    const path = ({ role, diameter, lines }) => {
      const distinct = new Set(lines.map((line) => pathOf([line.map(project)], this.place, false)));
      const mesh = MESH.includes(role);
      const width = Math.max(diameter * this.scale, mesh ? 0.4 : 0.7).toFixed(2);
      return svg("path", { class: mesh ? "mesh" : role, d: [...distinct].join(""), "stroke-width": width });
    };
    return svg("g.bars", sets.map(path));
  }

  dimensions(xs, ys) {
    const chains = (values, along, [near, far], upright) => {
      const stations = [...new Set(values.map(Math.round))].sort((a, b) => a - b);
      const overall = [stations[0], stations.at(-1)];
      const all = stations.length > 2 ? [stations, overall] : [overall];
      return all.map((marks, i) => chain(marks, along, i ? far : near, upright));
    };
    return [
      chains(xs, (x) => this.place([x, 0])[0], [this.bottom + 24, this.bottom + 44], false),
      chains(ys, (y) => -this.place([0, y])[1], [MARGIN.left - 14, MARGIN.left - 34], true),
    ];
  }
}
