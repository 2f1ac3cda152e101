// Tables of forces and moments in world axes: the balance of each load case, and an element's base forces.

import { badge } from "./badges.js";
import { caseName } from "./cases.js";
import { say } from "./data.js";
import { folded, h, section, table } from "./dom.js";
import { symbol } from "./formula.js";
import { fixed } from "./numbers.js";

const LEAST_SHOWN = 0.05;
const isShown = (value) => Math.abs(value) >= LEAST_SHOWN;

export function balanceSection(balance) {
  const rows = balance.flatMap((row) => {
    const [applied, supported] = [row.applied, row.supported].map(components);
    const difference = supported.map((value, i) => value - applied[i]);
    const line = (name, label, values) =>
      h(
        name ? "tr" : "tr.continued",
        h("td", name),
        h("td.quiet", label),
        cells(values).map((cell) => h("td.number", cell)),
      );
    return [
      line(caseName(row), say("Applied"), applied),
      line("", say("Supported"), supported),
      ...(difference.some(isShown) ? [line("", badge("not_checked", say("Difference")), difference)] : []),
    ];
  });
  return section(
    say("Balance of the load cases"),
    h("p.quiet", say("The sum of the loads, and the sum of what the supports receive."), " ", axes(balance)),
    h("div.wide", table("resultants.balance", [[say("Load case")], [""], ...columns()], rows)),
  );
}

/** A case that puts nothing on the base is left out. */
export function baseForces(forces, open) {
  const acting = forces.filter((force) => components(force).some(isShown));
  const rows = acting.map((force) => [caseName(force), ...cells(components(force))]);
  const content = () => [
    h("p.quiet", say("What it puts on what is under it."), " ", axes(acting)),
    h("div.wide", table("resultants.base-forces", [[say("Load case")], ...columns()], rows)),
  ];
  return acting.length > 0 && folded("particulars", say("Forces at the base, by load case"), content, open);
}

function components({ force_kN, moment_kNm }) {
  return [...force_kN, ...moment_kNm];
}

function cells(values) {
  return values.map((value) => (isShown(value) ? fixed(value, 1) : h("span.quiet", "–")));
}

function columns() {
  const along = (letter, unit) =>
    ["X", "Y", "Z"].map((axis) => [[symbol(`${letter}_${axis}`), `\u00a0${unit}`], "number"]);
  return [...along("F", "kN"), ...along("M", "kNm")];
}

/** The rows share the point that their moments are about. */
function axes([{ at_mm }]) {
  const [x, y, z] = at_mm.map((value) => fixed(value / 1000, 2));
  return [
    say("Characteristic and of the first order, in the model's axes with Z up."),
    " ",
    say("Moments are about X = {x} m, Y = {y} m, Z = {z} m.", { x, y, z }),
  ];
}
