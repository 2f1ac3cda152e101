// How the walls and columns of each storey share its horizontal force.

import { link } from "./badges.js";
import { byCase, caseByCase, principalCases } from "./cases.js";
import { grouped, members, say, sayPlural } from "./data.js";
import { folded, h, section, table } from "./dom.js";
import { fixed } from "./numbers.js";
import { memberName, storeyName } from "./words.js";

const MOST = { inBar: 12, listed: 40, printed: 8 };
/** Members with less of a storey's force share one row. */
const LEAST_LISTED = 0.01;
/** Of the longest bar: a shorter piece has no room for its mark. */
const LEAST_LABELLED = 0.09;
const LEAST_SHOWN = 0.05;

export function shearSection(shears, printed) {
  const cases = [...grouped(shears, (shear) => `${shear.action} ${shear.case}`).values()].map((storeys) => ({
    action: storeys[0].action,
    case: storeys[0].case,
    storeys: storeys.toSorted((a, b) => b.level_mm - a.level_mm),
  }));
  const content = ({ storeys }) => h("div.storeys", storeyLines(storeys, printed));
  const first = cases.find((item) => item.action === "wind") ?? cases[0];
  return section(
    say("Storey shear"),
    h("p.quiet", say("The characteristic horizontal force above each level, and the members that carry it.")),
    printed
      ? caseByCase(principalCases(cases), content)
      : byCase(say("Load case of the storey shear"), cases, first, content),
  );
}

/** From the top down. The storey with the greatest force is open. */
function storeyLines(storeys, printed) {
  const greatest = storeys.reduce((a, b) => (Math.abs(b.total_kN) > Math.abs(a.total_kN) ? b : a));
  return storeys.map((shear) => {
    const shares = shear.shares
      .map(([number, force]) => ({ member: members[number], force }))
      .sort((a, b) => Math.abs(b.force) - Math.abs(a.force));
    const summary = [
      h(
        "span.name",
        storeyName(shear.storey),
        " ",
        h("span.quiet", `${fixed(shear.level_mm / 1000, 2)}\u00a0m`),
      ),
      bar(shares, shear.total_kN, Math.abs(shear.total_kN / greatest.total_kN) || 0),
      h("span.number", `${fixed(shear.total_kN, 1)}\u00a0kN`),
    ];
    const content = () => shareTable(shares, shear.total_kN, printed ? MOST.printed : MOST.listed);
    return folded("shear", summary, content, printed || shear === greatest);
  });
}

/** As long as the storey's force, and divided among the members that resist it. */
function bar(shares, total, length) {
  const resisting = shares.filter(({ force }) => force * total > 0);
  const whole = Math.max(Math.abs(sumOf(resisting)), Math.abs(total));
  const piece = ({ member, force }) =>
    h(
      "span",
      {
        style: `width: ${(100 * Math.abs(force)) / whole}%`,
        title: `${member.mark || memberName(member)}: ${fixed(force, 1)} kN`,
      },
      (length * Math.abs(force)) / whole > LEAST_LABELLED && member.mark,
    );
  return h("span.shares", { style: `width: ${100 * length}%` }, resisting.slice(0, MOST.inBar).map(piece));
}

function shareTable(shares, total, most) {
  const row = (label, force) => [
    label,
    fixed(force, 1),
    Math.abs(total) >= LEAST_SHOWN && `${fixed((100 * force) / total)}\u00a0%`,
  ];
  const listed = shares
    .slice(0, most)
    .filter(({ force }) => Math.abs(force) >= LEAST_LISTED * Math.abs(total));
  const rest = shares.slice(listed.length);
  const elsewhere = total - sumOf(shares);
  const rows = [
    ...listed.map(({ member, force }) => row(link(member), force)),
    rest.length > 0 && row(sayPlural("One other member", "{count} other members", rest.length), sumOf(rest)),
    Math.abs(elsewhere) >= LEAST_SHOWN && row(say("Not through these members"), elsewhere),
  ];
  const columns = [[say("Member")], ["kN", "number"], [say("Share"), "number"]];
  return table("", columns, rows.filter(Boolean), [row(say("Total"), total)]);
}

function sumOf(shares) {
  return shares.reduce((sum, { force }) => sum + force, 0);
}
