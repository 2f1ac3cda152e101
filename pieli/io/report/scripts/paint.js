// The colour and pattern of a member in the 3D view and the plans.

import { SIGNS } from "./badges.js";
import { h, joined, svg } from "./dom.js";
import { ratio } from "./numbers.js";
import { STATUSES, memberName } from "./words.js";

const BY_STATUS = {
  fail: { colour: "#dd5a4b", pattern: "stripes" },
  not_checked: { colour: "#f0c765", pattern: "dots" },
  pass: { colour: "#9dc4b0" },
  out_of_scope: { colour: "#e4e5e7" },
};

/** Darker as they fill up, so that the order survives without colour. */
const BANDS = [
  { upTo: 0.25, colour: "#dcebf3" },
  { upTo: 0.5, colour: "#b0d0e4" },
  { upTo: 0.75, colour: "#78a9cd" },
  { upTo: 0.9, colour: "#467cae" },
  { upTo: 1, colour: "#254e80" },
];

export const UNJUDGED = { colour: "#c9cdd2" };
export const CHOSEN = "#1558d6";

/** `colouring` is "status" or "utilisation". */
export function paintOf(member, colouring) {
  if (colouring === "utilisation" && member.status === "pass")
    return BANDS.find((band) => member.utilisation <= band.upTo);
  return BY_STATUS[member.status] ?? UNJUDGED;
}

export function legend(colouring) {
  const entry = ({ colour, pattern }, text) => {
    const square = (fill) => svg("rect", { width: 14, height: 14, fill });
    return h(
      "li",
      svg("svg", { width: 14, height: 14 }, square(colour), pattern && square(`url(#${pattern})`)),
      text,
    );
  };
  const entries = Object.entries(BY_STATUS).map(([status, paint]) =>
    status === "pass" && colouring === "utilisation"
      ? [...BANDS].reverse().map((band) => entry(band, `≤\u202f${ratio(band.upTo)}`))
      : entry(paint, STATUSES[status]),
  );
  return h("ul.legend", entries);
}

/** A member's label in a picture. All but a pass carry their sign. */
export function tagOf(member, withUtilisation) {
  const judged = member.status === "pass" || member.status === "fail";
  const words = [
    member.mark && member.status !== "pass" && SIGNS[member.status],
    member.mark || memberName(member),
  ];
  return joined([...words, withUtilisation && judged && ratio(member.utilisation)], " ").join("");
}
