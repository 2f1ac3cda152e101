// Which elements the list shows, and in what order.

import { elements, grouped, storeys } from "./data.js";
import { NOUNS, STATUSES } from "./words.js";

const GRAVITY = Object.keys(STATUSES);
const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });
const levels = new Map(storeys.map((name, level) => [name, level]));

const fullestFirst = (a, b) => (b.utilisation ?? -1) - (a.utilisation ?? -1);
export const worstFirst = (a, b) =>
  GRAVITY.indexOf(a.status) - GRAVITY.indexOf(b.status) || fullestFirst(a, b);

const ORDERS = {
  status: worstFirst,
  mark: (a, b) => a.number - b.number,
  name: (a, b) => collator.compare(a.name, b.name),
  storey: (a, b) => levels.get(a.storey) - levels.get(b.storey),
  governing: (a, b) => !a.governing - !b.governing || collator.compare(a.governing, b.governing),
  utilisation: fullestFirst,
};

export const NO_FILTER = { text: "", status: "", kind: "", storey: "", order: "status", reversed: "" };

/** Every value is a string, as in the page's address. `storey` is a place in `storeys`. */
export const filter = { ...NO_FILTER };

export function filterAddress(values = filter) {
  const query = new URLSearchParams(
    Object.entries(values).filter(([key, value]) => value !== NO_FILTER[key]),
  );
  return `#elements${query.size ? "?" : ""}${query}`;
}

export function listed(by = filter) {
  const terms = by.text.toLowerCase().split(/\s+/).filter(Boolean);
  const compare = Object.hasOwn(ORDERS, filter.order) ? ORDERS[filter.order] : worstFirst;
  const found = elements.filter(
    (element) =>
      (!by.status || element.status === by.status) &&
      (!by.kind || element.kind === by.kind) &&
      (!by.storey || element.storey === storeys[by.storey]) &&
      terms.every((term) => matches(element, term)),
  );
  return found.sort(filter.reversed ? (a, b) => compare(b, a) : compare);
}

/** Of each mark, its worst element. */
export function onePerMark(chosen) {
  const groups = grouped(chosen, (element) => element.mark || element.key);
  return [...groups.values()].map((group) => group.sort(worstFirst)[0]);
}

/** A term that is a mark finds that mark alone: W-1 is not W-12. */
function matches(element, term) {
  if (/^[wcf]-\d+$/.test(term) && element.mark.toLowerCase().startsWith(term)) {
    return element.mark.length === term.length;
  }
  const { mark, name, storey, global_id, kind, governing, reason } = element;
  element.words ??= [mark, name, storey, global_id, NOUNS[kind], governing, reason].join("\n").toLowerCase();
  return element.words.includes(term);
}
