// The printed calculation document, which is built when the browser is about to print.

import { printedAnalysis } from "./analysis.js";
import { basisPage } from "./basis.js";
import { buildings, elements, members, report, say, storeys } from "./data.js";
import { choice, fill, h, section } from "./dom.js";
import { elementPage } from "./element.js";
import { findingsPage } from "./findings.js";
import { elementTable } from "./list.js";
import { summary } from "./overview.js";
import { legend } from "./paint.js";
import { contents, letterhead, printOnDemand } from "./paper.js";
import { extentOf, fitted, planPicture } from "./plan.js";
import { listed, onePerMark, worstFirst } from "./selection.js";
import { memberName, storeyName } from "./words.js";
import { WORKINGS } from "./working_choice.js";

/** Beyond this many calculations a browser takes minutes to lay the pages out. */
const MOST_UNASKED = 150;
const PLAN_WIDTH = 780;

const inScope = (chosen) => chosen.filter((element) => element.status !== "out_of_scope");
const marks = onePerMark(inScope(elements));

const SCOPES = {
  marks: { title: say("The worst element of each mark"), of: () => marks },
  worst: {
    title: say("The {count} worst marks", { count: MOST_UNASKED }),
    of: () => [...marks].sort(worstFirst).slice(0, MOST_UNASKED),
  },
  listed: { title: say("The elements in the list, as it is filtered"), of: () => inScope(listed()) },
  none: { title: say("No calculations"), of: () => [] },
};
if (marks.length <= MOST_UNASKED) delete SCOPES.worst;

/** `current` gives the member whose page is open, if any: printing then gives its calculation alone. */
export function setUpPrinting(current) {
  const options = { scope: SCOPES.worst ? "worst" : "marks", working: "governing" };
  printOnDemand(() => (current() ? single(current(), options) : wholeDocument(options)));

  const field = (label, key, entries) => {
    const select = choice(label, entries, (value) => (options[key] = value));
    return h("label", label, Object.assign(select, { value: options[key] }));
  };
  const dialog = h("dialog");
  const print = () => {
    dialog.close();
    window.print();
  };
  const ask = () => {
    const scopes = Object.entries(SCOPES).map(([key, { title, of }]) => [key, `${title} (${of().length})`]);
    fill(
      dialog,
      h("h2", current() ? say("Print this calculation") : say("Print the calculation document")),
      !current() && field(say("Calculations"), "scope", scopes),
      field(say("Working shown for"), "working", Object.entries(WORKINGS)),
      h(
        "p.buttons",
        h("button", { onclick: () => dialog.close() }, say("Cancel")),
        h("button.primary", { onclick: print }, say("Print")),
      ),
    ).showModal();
  };
  document.body.append(dialog);
  return h("button", { onclick: ask }, say("Print…"));
}

function calculation(member, working) {
  const title = [member.mark, memberName(member), member.storey].filter(Boolean).join(" · ");
  return { title, page: elementPage(member, { opened: working, printed: true }) };
}

function single(member, { working }) {
  const { title, page } = calculation(member, working);
  page.append(section(say("Not covered"), h("p.sentence", `${report.not_covered.join(", ")}.`)));
  return [{ title, page: [letterhead(), page] }];
}

function wholeDocument({ scope, working }) {
  const chosen = SCOPES[scope].of().toSorted((a, b) => a.number - b.number);
  const titled = (title, ...content) => ({ title, page: h("article", h("h1", title), content) });
  const chapters = [
    { title: say("Overview"), page: summary() },
    { title: say("Basis of design"), page: basisPage() },
    buildings.length > 0 && { title: say("Analysis"), page: printedAnalysis() },
    { title: say("Findings"), page: findingsPage(null, true) },
    titled(say("Storey plans"), storeys.map(storeyPlan)),
    titled(say("Elements"), elementTable(inScope(elements))),
    ...chosen.map((element) => calculation(element, working)),
  ].filter(Boolean);
  const extent = `${say("Calculations")}: ${SCOPES[scope].title.toLowerCase()} (${chosen.length}). ${say("Working shown for")}: ${WORKINGS[working].toLowerCase()}.`;
  chapters[0].page.append(contents(chapters), h("p", chosen.length > 0 && extent));
  return chapters;
}

function storeyPlan(storey) {
  const shown = members.filter((member) => member.storey === storey);
  if (!shown.some((member) => member.mark && member.prisms.length)) return null;
  const extent = extentOf(shown.filter((member) => member.status));
  const height = Math.round(
    Math.min(Math.max((PLAN_WIDTH * (extent[3] - extent[1])) / (extent[2] - extent[0]), 200), 900),
  );
  const picture = planPicture(shown, fitted(extent, [PLAN_WIDTH, height]), { colouring: "status" });
  return h("section.storey-plan", h("h2", storeyName(storey)), picture, legend("status"));
}
