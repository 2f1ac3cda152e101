// One wall, column or pad without a model: its form, its sketch, and its calculation.

import { caseChapters, caseSheet } from "./case_sheet.js";
import { elements, report, say } from "./data.js";
import { h, joined } from "./dom.js";
import { patterns } from "./figure.js";
import { addressOfMember, memberForm } from "./member_form.js";
import { printOnDemand } from "./paper.js";
import { workingChoice } from "./working_choice.js";
import { NOUNS } from "./words.js";

function memberLinks() {
  const saved = report.members.map((name) =>
    h("a", { href: addressOfMember(name), "aria-current": name === report.saved && "page" }, name),
  );
  const fresh = ["wall", "column", "pad"].map((kind) =>
    h(
      "a",
      { href: `member?kind=${kind}`, "aria-current": !report.saved && kind === report.kind && "page" },
      `+ ${NOUNS[kind]}`,
    ),
  );
  return h("nav", saved, fresh);
}

function calculation(sheet) {
  const file = (suffix, text) => {
    const href = `member.${suffix}?${new URLSearchParams({ name: report.saved })}`;
    return h("a", { href, download: `${report.saved}.${suffix}` }, text);
  };
  const drawn = elements[0].utilisation != null;
  const working = workingChoice();
  printOnDemand(() => caseChapters(working.value));
  return h(
    "div.answer",
    { id: "answer" },
    h("p.callout.not_checked.outdated", say("The results are not up to date.")),
    h(
      "p.buttons",
      joined([drawn && file("dxf", "DXF"), drawn && file("pdf", "PDF"), file("html", say("Calculation"))]),
      h("span.spring"),
      working,
      h("button", { onclick: () => print() }, say("Print…")),
    ),
    caseSheet(sheet, { opened: "worst" }),
  );
}

const bar = h("header.top", h("a.brand", { href: "./" }, "Pieli"), memberLinks());
const main = h("main.member", memberForm(), report.cases.map(calculation));
document.title = [report.saved, say("One member")].filter(Boolean).join(" · ");
document.body.prepend(patterns(), h("div.screen.alone", bar, main));
if (location.hash) main.querySelector(".answer")?.scrollIntoView();
