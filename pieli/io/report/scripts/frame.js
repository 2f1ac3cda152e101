// The frame of the report, and the page that each address shows.

import { analysisPage } from "./analysis.js";
import { addressOf } from "./badges.js";
import { basisPage } from "./basis.js";
import { worstBuildingsFirst } from "./buildings.js";
import { buildings, elements, findMember, members, report, say } from "./data.js";
import { fill, h } from "./dom.js";
import { elementPage } from "./element.js";
import { patterns } from "./figure.js";
import { findingsPage } from "./findings.js";
import { listenToKeys } from "./keys.js";
import { listPage } from "./list.js";
import { overviewPage } from "./overview.js";
import { Pane } from "./pane.js";
import { setUpPrinting } from "./print.js";
import { NO_FILTER, filter, filterAddress, listed } from "./selection.js";
import { TITLE } from "./words.js";

const main = h("main", { tabindex: -1 });
const pane = new Pane();
const scrolled = new Map();
let current = null;
let address = null;
let underHeading = () => null;

const tabs = {
  overview: h("a", { href: "#overview" }, say("Overview")),
  elements: h("a", { href: "#elements" }, say("Elements"), h("span.count", elements.length)),
  analysis: h("a", { href: "#analysis" }, say("Analysis")),
  findings: h("a", { href: "#findings" }, say("Findings"), h("span.count", report.findings.length)),
  basis: h("a", { href: "#basis" }, say("Basis of design")),
};

const PAGES = {
  overview: () => showing({}, overviewPage()),
  basis: () => showing({}, basisPage()),
  elements(query) {
    const given = new URLSearchParams(query);
    for (const key in NO_FILTER) filter[key] = given.get(key) ?? NO_FILTER[key];
    return listPage((found) => {
      address = tabs.elements.hash = filterAddress();
      if (filter.storey) pane.showStorey(filter.storey, "plan");
      pane.show({ matching: found.length < elements.length ? found : null });
    });
  },
  analysis(number) {
    const building = buildings.find((other) => String(other.number) === number) ?? worstBuildingsFirst[0];
    const own = buildings.length > 1 && building.members.map((member) => members[member]);
    return showing({ matching: own?.length ? own : null }, analysisPage(building));
  },
  findings(number) {
    const finding = number ? report.findings[Number(number)] : null;
    return showing({ chosen: finding?.members, matching: finding?.members }, findingsPage(finding));
  },
  element(name) {
    current = findMember(new URLSearchParams(`name=${name}`).get("name"));
    if (!current) return showing({}, h("article", h("p.empty", say("This report has no such element."))));
    return showing({ chosen: [current] }, [stepper(), elementPage(current, { extra: underHeading(current) })]);
  },
};

if (!buildings.length) {
  delete tabs.analysis;
  delete PAGES.analysis;
}

function showing(inModel, page) {
  pane.show(inModel);
  return page;
}

function neighbour(step) {
  const order = listed();
  return order[order.indexOf(current) + step];
}

function stepper() {
  const step = (by, text) =>
    neighbour(by) ? h("a", { href: addressOf(neighbour(by)) }, text) : h("span.quiet", text);
  return h(
    "nav.stepper",
    h("a", { href: filterAddress() }, `← ${say("Elements")}`),
    h("span.spring"),
    step(-1, say("Previous")),
    step(1, say("Next")),
  );
}

function route() {
  if (location.hash === address) return;
  const [, wanted, argument] = location.hash.match(/^#?(\w*)[/?]?(.*)$/);
  const name = Object.hasOwn(PAGES, wanted) ? wanted : "overview";
  const left = current;
  scrolled.set(address, [main.scrollTop, scrollY]);
  [address, current] = [location.hash, null];
  fill(main, PAGES[name](argument));
  for (const [key, tab] of Object.entries(tabs)) tab.ariaCurrent = key.startsWith(name) ? "page" : null;
  // On a narrow screen the whole window scrolls, with the model under the page.
  const [own, whole] = scrolled.get(address) ?? [0, 0];
  main.scrollTop = own;
  scrollTo(0, name === "element" ? 0 : whole);
  main.querySelector(".finding[aria-current]")?.scrollIntoView({ block: "nearest" });
  // Back in the list, the keyboard goes on from the element that was open.
  const row =
    name === "elements" &&
    left &&
    [...main.querySelectorAll("tbody a")].find((a) => a.hash === addressOf(left));
  if (!pane.node.contains(document.activeElement)) (row || main).focus({ preventScroll: !row });
}

function navigate(hash) {
  location.assign(hash);
  route();
}

/** `more` has further `pages` by their address, each with a tab if it has a title, and `underHeading(member)`. */
export function showReport(more = {}) {
  for (const [name, { title, page, href = `#${name}` }] of Object.entries(more.pages ?? {})) {
    if (page) PAGES[name] = () => showing({}, page());
    if (title) tabs[name] = h("a", { href }, title);
  }
  underHeading = more.underHeading ?? underHeading;
  const bar = h(
    "header.top",
    h("a.brand", { href: "#overview" }, "Pieli"),
    h("nav", Object.values(tabs)),
    h("span.project", TITLE),
    setUpPrinting(() => current),
  );
  document.body.prepend(patterns(), h("div.screen", bar, main, pane.node));
  addEventListener("hashchange", route);
  listenToKeys(neighbour, navigate);
  route();
}
