// A plan of some members, drawn in pixels so that lines, patterns and labels keep their size at any zoom.

import { say } from "./data.js";
import { svg } from "./dom.js";
import { boundsOf, pathOf } from "./figure.js";
import { depictionOf } from "./kinds.js";
import { figure, roundStep } from "./numbers.js";
import { CHOSEN, UNJUDGED, paintOf, tagOf } from "./paint.js";
import { worstFirst } from "./selection.js";
import { TURN, footprintOf } from "./solids.js";

const FROM_THE_BOTTOM = ["slab", "pile", "footing", "beam", "wall", "column"];
const MARGIN = 30;
const MOST_LABELS = 250;
const LEAST_LABELLED_SCALE = 0.004;

/** A view is the point in the middle of the picture, pixels per mm, and the picture's size. */
export function fitted([x0, y0, x1, y1], [width, height]) {
  if (!(x1 >= x0)) return { x: 0, y: 0, scale: 0.02, width, height };
  const scale = Math.min((width - 2 * MARGIN) / (x1 - x0 + 1), (height - 2 * MARGIN) / (y1 - y0 + 1), 0.15);
  return { x: (x0 + x1) / 2, y: (y0 + y1) / 2, scale: Math.max(scale, 1e-7), width, height };
}

export function extentOf(shown) {
  return boundsOf(shown.flatMap((member) => footprintOf(member).outline.flat()));
}

export function placing({ x, y, scale, width, height }) {
  return (point) => [width / 2 + (point[0] - x) * scale, height / 2 - (point[1] - y) * scale];
}

/**
 * `chosen` members are outlined, and those not in `matching` fade. A `plain` plan has no verdicts.
 * `under` and `over` are more SVG, in the pixels of the same view.
 */
export function planPicture(shown, view, { colouring, chosen = new Set(), matching, plain, under, over }) {
  const place = placing(view);
  const visible = shown.filter((member) => {
    const [x0, y0, x1, y1] = footprintOf(member).box;
    const [[left, top], [right, bottom]] = [place([x0, y1]), place([x1, y0])];
    return right > 0 && left < view.width && bottom > 0 && top < view.height;
  });
  visible.sort((a, b) => FROM_THE_BOTTOM.indexOf(a.kind) - FROM_THE_BOTTOM.indexOf(b.kind));
  const faded = (member) => Boolean(matching) && !matching.has(member) && !chosen.has(member);
  const shape = (member) => {
    const { outline, cut } = footprintOf(member);
    const { colour, pattern } = plain
      ? chosen.has(member)
        ? { colour: CHOSEN }
        : UNJUDGED
      : paintOf(member, colouring);
    const d = pathOf(cut, place);
    return svg(
      "g.member",
      {
        class: `${member.kind} ${member.status ?? "other"}${faded(member) ? " faded" : ""}`,
        "data-number": member.number,
      },
      member.status && svg("path.reach", { d: pathOf(outline, place) }),
      depictionOf(member).linear && svg("path.gap", { d: pathOf(outline, place) }),
      svg("path.cut", { d, fill: colour }),
      pattern && svg("path", { d, fill: `url(#${pattern})` }),
    );
  };
  const ring = (member) => svg("path.chosen", { d: pathOf(footprintOf(member).outline, place) });
  const labelled = visible.filter((member) => member.mark && !faded(member));
  labelled.sort((a, b) => chosen.has(b) - chosen.has(a) || worstFirst(a, b));
  const wanted = (member) =>
    view.scale > LEAST_LABELLED_SCALE || chosen.has(member) || member.status === "fail";
  return svg(
    "svg.plan",
    { viewBox: `0 0 ${view.width} ${view.height}`, role: "img", "aria-label": say("Plan") },
    under,
    visible.map(shape),
    !plain && visible.filter((member) => chosen.has(member)).map(ring),
    labels(
      labelled.filter(wanted),
      place,
      (member) => (plain ? member.mark : tagOf(member, colouring === "utilisation")),
      plain,
    ),
    over,
    scaleAndAxis(view),
  );
}

/** Beside each member, on whichever side is free. The first members get theirs first. */
function labels(labelled, place, textOf, plain) {
  const taken = [];
  const isFree = ([x, y, w, t]) =>
    taken.every((o) => Math.abs(o[0] - x) >= (o[2] + w) / 2 || Math.abs(o[1] - y) >= (o[3] + t) / 2);
  return labelled.slice(0, 4 * MOST_LABELS).map((member) => {
    const { linear, labelSides } = depictionOf(member);
    const ring = footprintOf(member).outline.map((corners) => corners.map(place));
    const [x0, y0, x1, y1] = boundsOf(ring[linear ? ring.length >> 1 : 0]);
    const [x, y, text] = [(x0 + x1) / 2, (y0 + y1) / 2, textOf(member)];
    const length = text.length * 6 + 4;
    const upright = y1 - y0 > 1.5 * (x1 - x0);
    const across = Math.min(x1 - x0, y1 - y0, linear ? 12 : Infinity) / 2 + 8;
    const spot = labelSides
      .map((side) => (upright ? [x + side * across, y, 12, length] : [x, y + side * across, length, 12]))
      .find(isFree);
    if (!spot || taken.length === MOST_LABELS) return null;
    taken.push(spot);
    const transform = `translate(${spot[0].toFixed(1)} ${spot[1].toFixed(1)}) rotate(${upright ? -90 : 0})`;
    return svg(
      "text.mark",
      { class: !plain && member.status, transform, y: 3.6, "data-number": member.number },
      text,
    );
  });
}

/** A scale bar, and the direction of the model's y axis. */
function scaleAndAxis({ scale, height }) {
  const length = roundStep(90 / scale);
  return svg(
    "g.scale",
    { transform: `translate(20 ${height - 14})` },
    svg("rect", { x: -12, y: -14, width: 80 + length * scale, height: 22 }),
    svg("path", {
      d: "M0,8V-8m-3,5l3,-5l3,5",
      transform: `translate(0 -4) rotate(${(TURN * 180) / Math.PI})`,
    }),
    svg("text", { x: 9, y: 2 }, "y"),
    svg("path", { d: `M28,-4v4h${length * scale}v-4` }),
    svg("text", { x: 34 + length * scale, y: 2 }, `${figure(length / 1000)} m`),
  );
}
