// The cases of `pieli calc` as a file of their own.

import { caseChapters, caseSheet } from "./case_sheet.js";
import { report, say } from "./data.js";
import { h } from "./dom.js";
import { patterns } from "./figure.js";
import { letterhead, printOnDemand } from "./paper.js";
import { workingChoice } from "./working_choice.js";

const working = workingChoice();
const bar = h(
  "header.top",
  h("span.brand", "Pieli"),
  h("span.spring"),
  report.elements.length > 0 && working,
  h("button", { onclick: () => print() }, say("Print…")),
);
const sheets = report.cases.map((sheet) => caseSheet(sheet, { opened: "governing" }));
document.title = [report.project, say("Calculations")].filter(Boolean).join(" · ");
document.body.prepend(patterns(), h("div.screen.alone", bar, h("main", letterhead(), sheets)));
printOnDemand(() => caseChapters(working.value));
