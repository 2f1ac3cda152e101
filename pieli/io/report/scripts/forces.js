// A part's design forces, and the rows that add up to each.

import { caseName } from "./cases.js";
import { say } from "./data.js";
import { folded, h, joined, table } from "./dom.js";
import { symbol } from "./formula.js";
import { figure, fixed, quantity } from "./numbers.js";
import { ANALYSES } from "./words.js";

export function designForces({ forces, sums }, open) {
  const items = Object.entries(forces).map(([key, value]) => given(key, value));
  const tables = () => [
    h("div.sums", sums.map((sum) => sumTable(sum, forces[sum.name]))),
    h("p.label", say("The effects include the building's second order, but not the member's own.")),
  ];
  return [
    items.length > 0 && h("p.givens", h("span.label", say("Design forces")), items),
    sums.length > 0 && folded("particulars.adding", say("How they add up"), tables, open),
  ];
}

/** A key ends in its unit: "N_Ed_kN", or per metre "V_Ed_kN_m". */
function labelAndUnit(key) {
  const [, name, unit = ""] = key.match(/^(.*?)(?:_((?:kNm?|[kM]Pa|mm)(?:(?:_per)?_m)?))?$/);
  return [name === "span" ? say("span") : symbol(name), unit.replace(/(_per)?_/, "/")];
}

function given(key, value) {
  const [label, unit] = labelAndUnit(key);
  return h("span.given", label, " = ", quantity(value, unit));
}

function sumTable({ name, combination, analysis, terms }, force) {
  const [label, unit] = labelAndUnit(name);
  const total = terms.reduce((sum, term) => sum + term.characteristic * term.factor, 0);
  const amount = (value) => fixed(value, 2);
  const rows = terms.map((term) => [
    caseName(term),
    amount(term.characteristic),
    `× ${figure(term.factor)}`,
    amount(term.characteristic * term.factor),
  ]);
  const columns = [
    [say("Load case")],
    [say("Characteristic"), "number"],
    [say("Factor"), "number"],
    [unit, "number"],
  ];
  const sum = total < 0 && force > 0 ? say("Sum, whose magnitude is taken") : say("Sum");
  return h(
    "figure.sum",
    h(
      "figcaption",
      force == null ? label : given(name, force),
      " ",
      joined([combination, ANALYSES[analysis]]),
    ),
    table("", columns, rows, [h("tr", h("td", { colspan: 3 }, sum), h("td.number", amount(total)))]),
  );
}
