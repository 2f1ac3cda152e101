// What is printed: chapters that each start a page, name themselves on every page, and count their own pages.

import { report, say } from "./data.js";
import { facts, fill, h, section, table } from "./dom.js";
import { TITLE } from "./words.js";

const quoted = (text) => `"${CSS.escape(text)}"`;

export function titleBlock() {
  const block = report.title_block;
  return facts([
    [say("Project number"), block.number],
    [say("Design office"), block.company],
    [say("Designer"), block.designer],
    [say("Checked by"), block.checker],
    [say("Date"), block.date],
    [say("Revision"), block.revision],
  ]);
}

/** For the top of a calculation that is printed alone. */
export function letterhead(code = report.code) {
  const named = facts([
    [say("Project"), report.project],
    [say("Design code"), code],
    [say("Models"), report.files.join(", ")],
  ]);
  named.append(...titleBlock().children);
  return h("div.letterhead", named);
}

/** A browser does not tell on which page of the whole a chapter falls, so pages go by chapter: 4-1, 4-2. */
export function contents(chapters) {
  const rows = chapters.map(({ title }, i) => [title, `${i + 1}-1`]);
  return section(say("Contents"), table("contents", [[""], [say("Page"), "number"]], rows));
}

/** `build` gives the chapters, each a `title` and a `page`, when the browser is about to print. */
export function printOnDemand(build) {
  const [paper, style] = [h("div.paper"), h("style")];
  const setMargin = (name, text) => document.documentElement.style.setProperty(name, quoted(text));
  const { number, date, revision } = report.title_block;
  setMargin("--running-title", [TITLE, number, report.code, date, revision].filter(Boolean).join(" · "));
  const review = say("A responsible engineer must review this design.");
  setMargin("--running-note", report.bracing ? `${say("Braced by others.")} ${review}` : review);
  addEventListener("beforeprint", () => {
    const chapters = build();
    style.textContent = chapters.map((chapter, i) => pageRule(chapter, i + 1, chapters.length > 1)).join("\n");
    fill(
      paper,
      chapters.map(({ page }, i) => h("div.chapter", { style: `page: chapter${i + 1}` }, page)),
    );
  });
  addEventListener("afterprint", () => fill(paper));
  document.body.append(paper, style);
}

function pageRule({ title }, number, isOneOfMany) {
  const name = `chapter${number}`;
  const own = `@bottom-right { content: "${number}-" counter(${name}) " (" counter(page) " / " counter(pages) ")"; }`;
  return `@page ${name} { counter-increment: ${name}; @top-right { content: ${quoted(title)}; } ${isOneOfMany ? own : ""} }`;
}
