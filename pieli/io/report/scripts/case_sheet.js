// One case of `pieli calc`: what was given, and its calculation.

import { badge } from "./badges.js";
import { checkLines, stepRows } from "./checks.js";
import { checkFrom, elements, report, say } from "./data.js";
import { bullets, h, joined, section, table } from "./dom.js";
import { elementPage } from "./element.js";
import { figure } from "./numbers.js";
import { contents, letterhead } from "./paper.js";
import { capitalised } from "./words.js";

const titleOf = ({ name, member }) => [elements[member]?.mark, name].filter(Boolean).join(" ");

/** `opened` and `printed` are as for an element's page. */
export function caseSheet(sheet, options) {
  const notes = sheet.notes.length > 0 && section(say("Notes"), bullets(sheet.notes));
  if (sheet.member === undefined) return h("article.element", heading(sheet), given(sheet), answer(sheet), notes);
  const page = elementPage(elements[sheet.member], { ...options, extra: given(sheet) });
  page.querySelector(".eyebrow").append(` · ${sheet.code}`);
  const uncovered = section(say("Not covered"), h("p", `${capitalised(sheet.not_covered.join(", "))}.`));
  page.append(...[notes, uncovered].filter(Boolean));
  return page;
}

/** All the cases, for `printOnDemand`. */
export function caseChapters(opened) {
  const chapters = report.cases.map((sheet) => ({
    title: titleOf(sheet),
    page: caseSheet(sheet, { opened, printed: true }),
  }));
  if (chapters.length === 1) return [{ ...chapters[0], page: [letterhead(), chapters[0].page] }];
  const first = { title: say("Calculations") };
  first.page = [letterhead(), h("article", h("h1", first.title), contents([first, ...chapters]))];
  return [first, ...chapters];
}

function heading({ name, kind, code, status, not_checked }) {
  return h(
    "header",
    h("p.eyebrow", joined([h("code", kind), code])),
    h("div.title", h("h1", name), status && h("p.verdict", badge(status))),
    not_checked.map((reason) => h("p.callout.not_checked", reason)),
  );
}

/** Numbers keep every digit that was typed. */
function written(value) {
  if (Array.isArray(value)) return value.map(written).join("; ");
  return typeof value === "number" ? String(value).replace(".", report.decimal_mark) : String(value ?? "");
}

function keyed(pairs) {
  return h(
    "dl.keyed",
    pairs.map(([key, text]) => h("div", h("dt", h("code", key)), h("dd", text))),
  );
}

function given(sheet) {
  const list = ([name, rows]) => {
    const keys = [...new Set(rows.flatMap(Object.keys))];
    const columns = [name, ...keys].map((key) => [h("code", key)]);
    const cells = rows.map((row, i) => [i + 1, ...keys.map((key) => written(row[key]))]);
    return h("div.wide", table("listed", columns, cells));
  };
  return section(say("Given"), keyed(sheet.given.map(([key, value]) => [key, written(value)])), sheet.lists.map(list));
}

function answer(sheet) {
  const [steps, values] = [stepRows(checkFrom(sheet.working).steps), Object.entries(sheet.values)];
  return [
    values.length > 0 && section(say("Results"), keyed(values.map(([key, value]) => [key, figure(value)]))),
    steps.some(Boolean) && section(say("Working"), h("div.working", steps)),
    sheet.checks.length > 0 &&
      section(
        say("Checks"),
        checkLines(sheet.checks.map(checkFrom), () => true),
      ),
  ];
}
