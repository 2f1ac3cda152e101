// A part's checks: a line for each, which opens to clause, formula, numbers and result.

import { badge, meter, sign } from "./badges.js";
import { chart } from "./chart.js";
import { say } from "./data.js";
import { folded, h, joined } from "./dom.js";
import { designForces } from "./forces.js";
import { inNumbers, inSymbols, symbol } from "./formula.js";
import { figure, quantity, ratio } from "./numbers.js";
import { ANALYSES, NOUNS, capitalised } from "./words.js";

/** A detailing rule governs only when it fails. */
export function governingCheck(checks) {
  const counted = checks.filter((check) => !check.detailing || check.status === "fail");
  return counted.reduce(
    (worst, check) => (check.utilisation > worst.utilisation ? check : worst),
    counted[0],
  );
}

export function designedAs(part) {
  return part.designed_as ? NOUNS[part.designed_as] : say("Detailed only");
}

/** `isOpen` tells which of the checks show their working at first. */
export function partSection(part, isOpen) {
  const member = designedAs(part).toLowerCase();
  const how = part.designed_as !== part.role && say("designed as: {member}", { member });
  return h(
    "section.part",
    { "data-part": part.id, tabindex: -1 },
    h(
      "h3",
      sign(part.status),
      `${NOUNS[part.role]} ${part.id}`,
      h("span.quiet", joined([part.designed_as && how, part.reinforcement])),
    ),
    part.reason && h(`p.callout.${part.status}`, part.reason),
    designForces(part, part.checks.some(isOpen)),
    checkLines(part.checks, isOpen),
    part.charts.length > 0 && h("div.charts", part.charts.map(chart)),
  );
}

/** A line for each check, the detailing rules last. */
export function checkLines(checks, isOpen) {
  const line = (check) => folded("check", summaryLine(check, distinction(check, checks)), () => working(check), isOpen(check));
  return checks.length > 0 && [headings(), checks.toSorted((a, b) => a.detailing - b.detailing).map(line)];
}

function headings() {
  const titles = [say("Check"), say("Clause"), say("Demand"), say("Capacity"), say("Utilisation")];
  return h(
    "div.check-headings",
    { "aria-hidden": "true" },
    titles.map((title) => h("span", title)),
  );
}

/** Of a check that has a namesake: as much of its note as tells them apart. */
function distinction(check, checks) {
  const sentencesOf = ({ note }) => note.split(/\.(?: +|$)/).filter(Boolean);
  const own = sentencesOf(check);
  const namesakes = checks.filter((other) => other !== check && other.name === check.name).map(sentencesOf);
  const shared = namesakes.map((other) => [...own, null].findIndex((sentence, i) => sentence !== other[i]));
  return own.slice(0, Math.max(-1, ...shared) + 1).join(". ");
}

function summaryLine(check, which) {
  // A detailing rule that holds is no measure of how full the part is, so it gets no bar.
  const quiet = check.detailing && check.status === "pass";
  return [
    h(
      "span.name",
      capitalised(check.name),
      check.unconfirmed.length > 0 && h("sup", "†"),
      check.analysis && [" ", h("span.analysis-name", ANALYSES[check.analysis])],
      which && h("span.which", which),
    ),
    h("span.clause", check.clause),
    h("span.number", figure(check.demand)),
    h("span.number", quantity(check.capacity, check.unit)),
    h("span.outcome", quiet ? h("span.quiet", say("detailing")) : meter(check), sign(check.status)),
  ];
}

const row = (label, ...content) => h("div.row", h("span.label", label), h("div", ...content));

/** The inputs, and then a line for each formula. */
export function stepRows(all) {
  // A symbol that stands twice has the value that it was last given.
  const knownTo = (step) => new Map([...all, ...all.slice(0, all.indexOf(step))].map((own) => [own.symbol, own]));
  const givens = all.filter((step) => !step.formula);
  const given = (step) => h("span.given", symbol(step.symbol), " = ", quantity(step.value, step.unit));
  const steps = all.filter((step) => step.formula).map((step) => stepRow(step, knownTo(step)));
  return [
    givens.length > 0 && row(say("Inputs"), h("p.givens", givens.map(given))),
    steps.length > 0 && row(say("Working"), h("table.steps", h("tbody", steps))),
  ];
}

function working(check) {
  return h(
    "div.working",
    check.combination && row(say("Combination"), check.combination),
    stepRows(check.steps),
    row(say("Result"), result(check)),
    check.note && row(say("Note"), check.note),
    check.unconfirmed.length > 0 &&
      row(
        "†",
        h("a", { href: "#basis" }, say("It uses unconfirmed code values")),
        ": ",
        h("code", check.unconfirmed.join(", ")),
      ),
  );
}

function stepRow(step, known) {
  const numbers = inNumbers(step, known);
  const equals = (...content) => h("span.equals", "= ", ...content);
  const value = equals(h("b", quantity(step.value, step.unit)));
  const terms = step.prose
    ? [value, inSymbols(step)]
    : [equals(inSymbols(step)), numbers && equals(h("span.numbers", numbers)), value];
  return h("tr", h("th", symbol(step.symbol)), h("td", joined(terms, " ")));
}

function result(check) {
  const side = (value) => quantity(value, check.unit);
  const holds = check.status === "pass";
  const comparison = h("b", `${side(check.demand)} ${holds ? "≤" : ">"} ${side(check.capacity)}`);
  const utilisation = ratio(check.utilisation);
  const verdict = holds
    ? say("Holds, at {utilisation}", { utilisation })
    : say("Fails, at {utilisation}", { utilisation });
  return h("p.result", comparison, badge(check.status, verdict));
}
