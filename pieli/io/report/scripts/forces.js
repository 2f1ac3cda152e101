// A part's design forces, and the rows that add up to each.

import { caseName } from "./cases.js";
import { grouped, say } from "./data.js";
import { folded, h, joined, table } from "./dom.js";
import { symbol } from "./formula.js";
import { figure, fixed, quantity } from "./numbers.js";
import { ACTIONS, ANALYSES } from "./words.js";

export function designForces({ forces, sums }, open) {
  const items = Object.entries(forces).map(([key, value]) => given(key, value));
  const adding = () => [h("div.wide", sumTable(sums)), remark(sums, forces)];
  return [
    items.length > 0 && h("p.givens", h("span.label", say("Design forces")), items),
    sums.length > 0 && folded("particulars.adding", say("How they add up"), adding, open),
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

/** A column for each force and a row for each load case, in which a cell is an effect times its factor. */
function sumTable(sums) {
  const order = Object.keys(ACTIONS);
  const terms = sums.flatMap((sum) => sum.terms.map((term) => ({ ...term, sum })));
  terms.sort((a, b) => order.indexOf(a.action) - order.indexOf(b.action));
  const written = (term) =>
    h("div.term", fixed(term.characteristic, 2), h("span.factor", `×\u202f${figure(term.factor)}`));
  const rows = [...grouped(terms, caseName)].map(([name, own]) => [
    name,
    ...sums.map((sum) => own.filter((term) => term.sum === sum).map(written)),
  ]);
  const totals = sums.map((sum) => h("div.term", fixed(totalOf(sum), 2), h("span.factor")));
  const columns = [[say("Effect × factor")], ...sums.map((sum) => [heading(sum), "number"])];
  return table("sums", columns, rows, [[say("Sum"), ...totals]]);
}

/** The factors below it are the combination, so it gives only the name before the colon. */
function heading({ name, combination, analysis }) {
  const [label, unit] = labelAndUnit(name);
  const source = [combination.includes(":") && combination.split(":")[0], ANALYSES[analysis]];
  return h("div", { title: combination }, h("p.force", label, ` ${unit}`), joined(source, ", "));
}

function remark(sums, forces) {
  const turned = sums.some((sum) => totalOf(sum) < 0 && forces[sum.name] > 0);
  const sentences = [
    say("The effects include the building's second order, but not the member's own."),
    turned && say("Where only its size matters, a design force drops the sign of its sum."),
  ];
  return h("p.label", joined(sentences, " "));
}

function totalOf({ terms }) {
  return terms.reduce((total, term) => total + term.characteristic * term.factor, 0);
}
