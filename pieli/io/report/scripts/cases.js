// The load cases of the elastic analysis: their names, and a choice among them.

import { say } from "./data.js";
import { choice, fill, h, joined } from "./dom.js";
import { ACTIONS } from "./words.js";

/** The cases that Pieli names. Any other is as its load table wrote it. */
const OWN_CASES = new Map([
  ["permanent finishes", say("finishes")],
  ["wind roof up", say("lifting the roof")],
  ["wind roof down", say("pressing the roof")],
  ...["X", "Y"].flatMap((axis) => [
    [`wind -${axis}`, `−${axis}`],
    [`wind twist ${axis}`, say("twist {axis}", { axis })],
    [`imperfection permanent ${axis}`, `${axis} (G)`],
    [`imperfection variable ${axis}`, `${axis} (Q)`],
  ]),
]);

/** The name of anything that has an `action` and a `case`. */
export function caseName(item) {
  const variant = OWN_CASES.get(`${item.action} ${item.case}`) ?? item.case;
  return joined([ACTIONS[item.action] ?? item.action, variant], " ").join("");
}

/** The few that a printed document draws: the permanent load, and wind along each axis. */
export function principalCases(items) {
  const found = items.filter(
    (item) => item.action === "permanent" || (item.action === "wind" && /^\+[XY]$/.test(item.case)),
  );
  return found.length ? found : items.slice(0, 1);
}

/** A list of the items' cases, and below it what `content` makes of the chosen item. */
export function byCase(label, items, first, content) {
  const shown = h("div", content(first));
  const options = items.map((item, i) => [i, caseName(item)]);
  const select = choice(label, options, (i) => fill(shown, content(items[i])));
  select.value = items.indexOf(first);
  return [h("label.case", h("span.label", say("Load case")), select), shown];
}

/** For paper: what `content` makes of each item, under the name of its case. */
export function caseByCase(items, content) {
  return items.map((item) => h("div.printed-case", h("h3", caseName(item)), content(item)));
}
