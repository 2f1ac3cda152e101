// Where a member's load comes from, and where it goes.

import { chips, link } from "./badges.js";
import { members, points, say } from "./data.js";
import { h, section, svg, table } from "./dom.js";
import { boundsOf, pathOf } from "./figure.js";
import { fixed, quantity } from "./numbers.js";
import { fitted, planPicture, placing } from "./plan.js";
import { cutAt, footprintOf, toPlan } from "./solids.js";
import { ACTIONS, ANALYSES, NOUNS } from "./words.js";

const PLAN_SIZE = [780, 260];
const SURROUNDINGS_MM = 1200;

export function loadsSection(member, details) {
  const { sources, supports } = details;
  const reaction = details.base_reaction_kN ?? {};
  if (!sources.length && !supports.length && !Object.values(reaction).some(Boolean)) return null;
  const shares = sources.filter((source) => source.tributary.length > 0);
  return section(
    [say("Loads"), details.base_forces?.length > 0 && h("span.analysis-name", ANALYSES.statics)],
    (sources.length > 0 || member.status) && sourceTable(sources, shares, reaction),
    details.lateral?.length > 0 && lateralTable(details.lateral),
    supports.length > 0 &&
      h(
        "div.onward",
        h("span.label", say("Passes load to")),
        chips(supports.map((number) => members[number])),
      ),
    shares.length > 0 && tributaryPlan(member, shares),
  );
}

function sourceTable(sources, shares, reaction) {
  const loads = [...sources.map((source) => source.load_kN), reaction];
  const order = Object.keys(ACTIONS);
  const actions = [...new Set(loads.flatMap((load) => Object.keys(load).filter((name) => load[name])))];
  actions.sort((a, b) => order.indexOf(a.split(" ")[0]) - order.indexOf(b.split(" ")[0]));
  const amounts = (load) => actions.map((name) => (load[name] ? fixed(load[name], 1) : h("span.quiet", "–")));
  const title = (name) => name.replace(/^\w+/, (type) => ACTIONS[type] ?? type);
  const area = (source) =>
    source.tributary.length > 0 && [
      h("span.letter", letter(shares.indexOf(source))),
      `${fixed(areaOf(source), 1)}\u00a0m²`,
    ];
  const columns = [
    [say("Characteristic load from, kN")],
    [shares.length > 0 && say("Area"), "number"],
    ...actions.map((name) => [title(name), "number"]),
  ];
  const rows = sources.map((source) => [sourceName(source), area(source), ...amounts(source.load_kN)]);
  return table(
    "loads",
    columns,
    rows,
    Object.keys(reaction).length ? [[say("Reaction at the base"), "", ...amounts(reaction)]] : [],
  );
}

function lateralTable(loads) {
  const rows = loads.map(([name, value, unit]) => [name, quantity(value, unit)]);
  return table("lateral", [[say("Characteristic load across it")], ["", "number"]], rows);
}

function sourceName({ kind, name, number }) {
  if (kind === "self") return say("Own weight");
  if (kind === "table") return name;
  const source = members[number];
  return source ? [link(source), " ", h("span.quiet", source.storey)] : name || NOUNS[kind];
}

function tributaryPlan(member, shares) {
  const areas = shares.map((source) =>
    source.tributary.map((rings) => rings.map((ring) => points(ring).map(toPlan))),
  );
  const [x0, y0, x1, y1] = boundsOf([...areas.flat(3), ...footprintOf(member).outline.flat()]);
  const view = fitted(
    [x0 - SURROUNDINGS_MM, y0 - SURROUNDINGS_MM, x1 + SURROUNDINGS_MM, y1 + SURROUNDINGS_MM],
    PLAN_SIZE,
  );
  const place = placing(view);
  const letters = areas.map((regions, i) => {
    const [x, y] = place(innerPoint(regions.reduce((a, b) => (ringArea(b[0]) > ringArea(a[0]) ? b : a))));
    return svg(
      "g.letter",
      { transform: `translate(${x} ${y})` },
      svg("circle", { r: 8 }),
      svg("text", { y: 3.6 }, letter(i)),
    );
  });
  const under = areas.map((regions) =>
    ["tint", "pattern"].map((name) => svg(`path.share.${name}`, { d: pathOf(regions.flat(), place) })),
  );
  const around = members.filter(
    (other) => other.storey === member.storey && other.kind !== "slab" && other.kind !== "footing",
  );
  const picture = planPicture([...new Set([...around, member])], view, {
    chosen: new Set([member]),
    plain: true,
    under,
    over: letters,
  });
  return h("figure.tributary", picture, h("figcaption", say("The areas of slab that it carries, in plan.")));
}

function letter(place) {
  return String.fromCharCode(65 + (place % 26)) + (place >= 26 ? Math.floor(place / 26) : "");
}

function areaOf(source) {
  const net = ([outline, ...holes]) =>
    holes.reduce((left, hole) => left - ringArea(points(hole)), ringArea(points(outline)));
  return source.tributary.reduce((sum, rings) => sum + net(rings), 0) / 1e6;
}

function ringArea(ring) {
  const [x0, y0] = ring[0];
  const twice = ring.reduce(
    (sum, [x, y], i) => sum + (x - x0) * (ring.at(i - 1)[1] - y0) - (ring.at(i - 1)[0] - x0) * (y - y0),
    0,
  );
  return Math.abs(twice) / 2;
}

/** The middle of the longest cut across the area, a little off its middle height to miss the member. */
function innerPoint(rings) {
  const [x0, y0, , y1] = boundsOf(rings[0]);
  const y = y0 + 0.7 * (y1 - y0);
  const [from, to] = cutAt(rings, y).reduce((a, b) => (b[1] - b[0] > a[1] - a[0] ? b : a), [x0, x0]);
  return [from + 0.35 * (to - from), y];
}
