// The page that lists the elements, to search, filter and sort.

import { addressOf, badge, link, meter } from "./badges.js";
import { elements, say, sayPlural, storeys } from "./data.js";
import { choice, fill, h, joined } from "./dom.js";
import { NO_FILTER, filter, filterAddress, listed } from "./selection.js";
import { KINDS, STATUSES, capitalised, memberName, storeyName } from "./words.js";

const ROWS_AT_A_TIME = 200;
const COLUMNS = {
  mark: say("Mark"),
  name: say("Name"),
  storey: say("Storey"),
  status: say("Verdict"),
  governing: say("Governing check"),
  utilisation: say("Utilisation"),
};

/** `onchange` gets the elements that the filter lets through. */
export function listPage(onchange) {
  const found = h("div");
  const change = (values) => {
    Object.assign(filter, values);
    history.replaceState(null, "", filterAddress());
    show();
  };
  const controls = filterControls(change);
  const count = h("span.count", { role: "status" });
  const show = () => {
    const chosen = listed();
    for (const [key, control] of Object.entries(controls)) control.value = filter[key];
    fill(count, say("{count} of {total}", { count: chosen.length, total: elements.length }));
    fill(found, hiddenByFilters(chosen, change), chosen.length ? pagedTable(chosen, change) : nothingFound(change));
    onchange(chosen);
  };
  show();
  return h(
    "article",
    h("h1.unseen", say("Elements")),
    h("div.filters", Object.values(controls), count),
    found,
  );
}

/** All the rows at once, for printing. */
export function elementTable(chosen) {
  const headings = Object.entries(COLUMNS).map(([key, title]) => h(`th.${key}`, title));
  return h("table.elements", h("thead", h("tr", headings)), h("tbody", chosen.map(row)));
}

function filterControls(change) {
  const select = (key, all, options) =>
    choice(all, [["", all], ...options], (value) => change({ [key]: value }));
  const hint = say("Search by mark, name, GlobalId or reason");
  const oninput = (event) => change({ text: event.target.value });
  return {
    text: h("input", { type: "search", id: "search", placeholder: hint, "aria-label": hint, oninput }),
    status: select("status", say("All verdicts"), Object.entries(STATUSES)),
    kind: select("kind", say("All kinds"), Object.entries(KINDS)),
    storey: select(
      "storey",
      say("All storeys"),
      storeys.map((name, i) => [i, storeyName(name)]),
    ),
  };
}

function pagedTable(chosen, change) {
  const body = h("tbody");
  const more = h("button.more", { onclick: () => addRows().querySelector("a").focus() });
  const addRows = () => {
    const rows = chosen.slice(body.rows.length, body.rows.length + ROWS_AT_A_TIME).map(row);
    body.append(...rows);
    more.hidden = body.rows.length === chosen.length;
    fill(more, say("Show more ({count} left)", { count: chosen.length - body.rows.length }));
    return rows[0];
  };
  addRows();
  const headings = Object.keys(COLUMNS).map((key) => sortingHeading(key, change));
  return [h("table.elements", h("thead", h("tr", headings)), body), more];
}

function sortingHeading(key, change) {
  const sorted = filter.order === key;
  const descending = (key === "utilisation") !== Boolean(filter.reversed);
  const onclick = () => {
    change({ order: key, reversed: sorted && !filter.reversed ? "1" : "" });
    document.querySelector(`main th.${key} button`).focus();
  };
  const attributes = { "aria-sort": sorted && (descending ? "descending" : "ascending") };
  return h(`th.${key}`, attributes, h("button", { onclick }, COLUMNS[key]));
}

function row(element) {
  const governing = joined([capitalised(element.governing), element.governing_part], ", ");
  const explained = element.status === "not_checked" || element.status === "out_of_scope";
  const onclick = (event) => event.target.closest("a") || location.assign(addressOf(element));
  return h(
    "tr",
    { onclick },
    h("td.mark", link(element, element.mark || "–")),
    h("td.name", memberName(element)),
    h("td.storey", element.storey),
    h("td.status", badge(element.status)),
    explained
      ? h("td.reason", { colspan: 2 }, element.reason)
      : [h("td.governing", governing), h("td.utilisation", meter(element))],
  );
}

/** A search says what a filter, which may have been set long before, keeps from it. */
function hiddenByFilters(chosen, change) {
  const unfiltered = { status: "", kind: "", storey: "" };
  const count = filter.text.trim() ? listed({ ...filter, ...unfiltered }).length - chosen.length : 0;
  const text = sayPlural("The filters hide one match.", "The filters hide {count} matches.", count);
  const show = h("button.link", { onclick: () => change(unfiltered) }, say("Search everything"));
  return count > 0 && h("p.callout.not_checked", text, " ", show);
}

function nothingFound(change) {
  const clear = h("button", { onclick: () => change(NO_FILTER) }, say("Clear the filters"));
  return h("p.empty", say("No element matches."), " ", clear);
}
