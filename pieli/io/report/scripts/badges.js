// The small things that stand for a verdict or a member on every page.

import { h } from "./dom.js";
import { ratio } from "./numbers.js";
import { STATUSES, memberName } from "./words.js";

/** Each status has a sign of its own, so that none depends on colour. */
export const SIGNS = { pass: "✓", fail: "✕", not_checked: "?", out_of_scope: "–" };

export function sign(status) {
  return h(`span.sign.${status}`, { role: "img", "aria-label": STATUSES[status] }, SIGNS[status]);
}

export function badge(status, text = STATUSES[status]) {
  return h(`span.badge.${status}`, h(`span.sign.${status}`, { "aria-hidden": "true" }, SIGNS[status]), text);
}

/** A utilisation as a number and a bar that is full at 1. */
export function meter({ utilisation, status }) {
  if (utilisation == null) return null;
  const bar = h("span.bar", h("span", { style: `width: ${Math.min(utilisation, 1) * 100}%` }));
  return h(`span.meter.${status}`, bar, h("span.value", ratio(utilisation)));
}

export function addressOf(member) {
  return `#element/${encodeURIComponent(member.key)}`;
}

export function link(member, ...content) {
  const label = content.length ? content : [member.mark && [h("b", member.mark), " "], memberName(member)];
  return h("a", { href: addressOf(member) }, label);
}

/** Links to many members in little room. */
export function chips(members, label = (member) => member.mark || memberName(member)) {
  const chip = (member) => {
    const title = `${memberName(member)}, ${member.storey}`;
    return h(
      "a.chip",
      { href: addressOf(member), title },
      member.status && sign(member.status),
      label(member),
    );
  };
  return h("p.chips", members.map(chip));
}
