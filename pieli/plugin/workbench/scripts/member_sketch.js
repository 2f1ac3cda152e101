// A sketch of a member from what is typed so far, however little or wrong that is.

import { say } from "./data.js";
import { svg } from "./dom.js";
import { chain } from "./figure.js";
import { rowsOf } from "./member_rows.js";
import { figure } from "./numbers.js";

const [WIDTH, HEIGHT] = [520, 320];
const LETTERS = { permanent: "G", imposed: "Q", roof: "H", snow: "S", wind: "W", earth: "E" };

function number(text = "") {
  const value = Number(text.replace(/\s/g, "").replace(",", ".").replace("−", "-"));
  return Math.abs(value) < 1e7 ? value : 0;
}

export function memberSketch(kind, texts) {
  const shapes = { wall, column, pad }[kind](texts, (key) => number(texts[key]), rowsOf(texts, "loads"));
  return svg("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": say("Sketch") }, shapes);
}

/** A rectangle of this size in mm, as large as fits the box [x, y, width, height] in pixels. */
function view(length, height, [left, top, width, room]) {
  const scale = Math.min(width / length, room / height);
  const x = (mm) => left + (width - length * scale) / 2 + mm * scale;
  const y = (mm) => top + room - mm * scale;
  const box = (name, x0, y0, w, t) =>
    w > 0 && t > 0 && svg(`rect.${name}`, { x: x(x0), y: y(y0 + t), width: w * scale, height: t * scale });
  const sorted = (stations) => [...new Set(stations)].sort((a, b) => a - b);
  const sizes = (xs = [], ys = []) => [
    chain(sorted([0, length, ...xs]), x, y(0) + 30),
    chain(sorted([0, height, ...ys]), (mm) => -y(mm), x(0) - 22, true),
  ];
  return { x, y, scale, box, sizes };
}

const line = (name, x0, y0, x1, y1) => svg(`path.${name}`, { d: `M${x0},${y0}L${x1},${y1}` });
const arrow = (x, y, length) => svg("path.load", { d: `M${x},${y - length}V${y}m-3,-7l3,7l3,-7` });
const prop = (x, y) => svg("path.support", { d: `M${x},${y}l11,-6v12z` });

function listed(loads, key, unit) {
  const terms = loads.filter((load) => number(load[key]));
  const text = terms.map((load) => `${LETTERS[load.type] ?? "?"} ${figure(number(load[key]))}`).join(" + ");
  return text && `${text} ${unit}`;
}

/** What has no arrow of its own, in a line at the top. */
function sideways(loads, more = []) {
  const pairs = [
    ["horizontal_kN", "H", "kN"],
    ["moment_kNm", "M", "kNm"],
  ];
  const said = pairs.flatMap(([key, symbol, unit]) =>
    ["x", "y"].map((axis, i) => {
      const text = listed(loads, `${key}[${i + 1}]`, unit);
      return text && `${symbol}${axis}: ${text}`;
    }),
  );
  return svg("text.load", { x: WIDTH / 2, y: 12 }, [...more, ...said].filter(Boolean).join("   ·   "));
}

function pointLoad(x, y, length, text) {
  return text && [arrow(x, y, length), svg("text.load", { x, y: y - length - 4 }, text)];
}

function windOf(given) {
  return given("wind_kPa") > 0 && `W ${figure(given("wind_kPa"))} kPa`;
}

function wall(texts, given, loads) {
  const [length, height] = [given("length_mm"), given("height_mm")];
  if (!(length > 0 && height > 0)) return null;
  const { x, y, box, sizes } = view(length, height, [48, 84, WIDTH - 76, HEIGHT - 124]);
  const openings = rowsOf(texts, "openings")
    .map((row) => ["left_mm", "bottom_mm", "width_mm", "height_mm"].map((key) => number(row[key])))
    .filter(([, , width, tall]) => width > 0 && tall > 0);
  const fits = ([x0, y0, w, t]) => x0 > 0 && y0 >= 0 && x0 + w < length && y0 + t < height;
  const [top, inside] = [y(height), openings.filter(fits)];
  const spread = loads.filter((load) => !load.position_mm?.trim());
  const along = [listed(loads, "line_kN_m", "kN/m"), listed(spread, "axial_kN", "kN")].filter(Boolean).join(", ");
  const places = new Set(loads.filter((load) => !spread.includes(load)).map((load) => number(load.position_mm)));
  const at = (place) => loads.filter((load) => !spread.includes(load) && number(load.position_mm) === place);
  const edges = { left: [0], right: [length], both: [0, length] }[texts.held_edges] ?? [];
  return [
    box("concrete", 0, 0, length, height),
    box("soil", 0, 0, length, Math.min(given("soil_height_mm"), height)),
    openings.map((opening) => box(fits(opening) ? "opening" : "astray", ...opening)),
    line("held", x(0), y(0), x(length), y(0)),
    texts.held_top !== "false" && line("held", x(0), top, x(length), top),
    edges.map((edge) => line("held", x(edge), y(0), x(edge), top)),
    along && [
      Array.from({ length: 13 }, (_, i) => arrow(x((length * i) / 12), top - 2, 16)),
      line("load", x(0), top - 18, x(length), top - 18),
      svg("text.load.start", { x: x(0), y: top - 23 }, along),
    ],
    [...places].map((place) => pointLoad(x(place), top - 2, 48, listed(at(place), "axial_kN", "kN"))),
    sideways(loads, [windOf(given)]),
    sizes(
      inside.flatMap(([x0, , w]) => [x0, x0 + w]),
      inside.flatMap(([, y0, , t]) => [y0, y0 + t]),
    ),
  ];
}

function column(texts, given, loads) {
  const [width, depth] = ["width_mm", "depth_mm"].map((key) => given("diameter_mm") || given(key));
  const height = given("height_mm");
  if (!(width > 0 && depth > 0 && height > 0)) return null;
  const { x, y, box, sizes } = view(width, height, [60, 76, 160, HEIGHT - 116]);
  const plan = view(width, depth, [330, 110, 130, 130]);
  const disc = { cx: plan.x(width / 2), cy: plan.y(depth / 2), r: (plan.scale * width) / 2 };
  return [
    box("concrete", 0, 0, width, height),
    line("held", x(0) - 16, y(0), x(width) + 16, y(0)),
    !["cantilever", "sway"].includes(texts.ends) && prop(x(width), y(height)),
    pointLoad(x(width / 2), y(height) - 2, 36, listed(loads, "axial_kN", "kN")),
    sideways(loads, [windOf(given)]),
    sizes(),
    given("diameter_mm") ? svg("circle.concrete", disc) : plan.box("concrete", 0, 0, width, depth),
    plan.sizes(),
  ];
}

function pad(texts, given, loads) {
  const pair = (key) => [given(`${key}[1]`), given(`${key}[2]`)];
  const [[length, width], [a, b], [ex, ey]] = ["size_mm", "column_mm", "column_offset_mm"].map(pair);
  const [thickness, depth] = [given("thickness_mm"), given("depth_mm")];
  if (!(length > 0 && width > 0 && thickness > 0)) return null;
  const [x0, y0, top] = [(length - a) / 2 + ex, (width - b) / 2 + ey, Math.max(depth, thickness) + 300];
  const fits = x0 >= 0 && y0 >= 0 && x0 + a <= length && y0 + b <= width;
  const [side, plan] = [view(length, top, [48, 90, 190, 180]), view(length, width, [310, 70, 195, 200])];
  return [
    side.box("soil", 0, 0, length, depth),
    side.box("concrete", 0, 0, length, thickness),
    side.box("opening", x0, thickness, a, top - thickness),
    pointLoad(side.x(x0 + a / 2), side.y(top) - 2, 36, listed(loads, "axial_kN", "kN")),
    chain([...new Set([0, thickness, depth])].sort((p, q) => p - q), (mm) => -side.y(mm), side.x(0) - 22, true),
    sideways(loads),
    plan.box("concrete", 0, 0, length, width),
    plan.box(fits ? "opening" : "astray", x0, y0, a, b),
    fits ? plan.sizes([x0, x0 + a], [y0, y0 + b]) : plan.sizes(),
  ];
}
