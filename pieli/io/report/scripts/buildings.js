// What every page says of the buildings as wholes.

import { badge, sign } from "./badges.js";
import { buildings, report, say } from "./data.js";
import { facts, h, joined, section, table } from "./dom.js";
import { fixed } from "./numbers.js";
import { worstFirst } from "./selection.js";
import { STATUSES } from "./words.js";

const MOST_LISTED = 3;

export const worstBuildingsFirst = buildings.toSorted(worstFirst);

export function addressOfBuilding(building) {
  return `#analysis/${building.number}`;
}

export function bracingNote() {
  return report.bracing && h("p.callout.not_checked.bracing", report.bracing);
}

/** On a member's page, where the building that it is part of does not pass. */
export function buildingNote(member) {
  const building = buildings.find(
    (other) => other.status !== "pass" && other.members.includes(member.number),
  );
  if (!building) return null;
  const text =
    building.status === "fail"
      ? say("The building that it is part of fails as a whole.")
      : say("The stability of the building that it is part of is not checked.");
  return h("p.building-note", h("a", { href: addressOfBuilding(building) }, badge(building.status, text)));
}

export function buildingFacts(building) {
  return facts(
    figuresOf(building).concat([[say("Unknowns"), building.unknowns > 0 && fixed(building.unknowns)]]),
  );
}

/** For the first screen: the worst buildings, each with its verdict. */
export function stabilitySection() {
  const row = (building) => {
    const figures = figuresOf(building).map(([term, value]) => value && `${term} ${value}`);
    return [
      sign(building.status),
      [
        h("a", { href: addressOfBuilding(building) }, building.name),
        " ",
        h("span.quiet", joined(figures)),
        building.reason && h("p.reason", building.reason),
      ],
      STATUSES[building.status],
    ];
  };
  const all =
    buildings.length > MOST_LISTED &&
    h("a.aside", { href: "#analysis" }, say("All {count}", { count: buildings.length }));
  const rows = worstBuildingsFirst.slice(0, MOST_LISTED).map(row);
  const columns = [["", "icon"], [""], ["", "tight"]];
  return rows.length > 0 && section([say("Overall stability"), all], table("stability", columns, rows));
}

function figuresOf({ sway_mm, amplification }) {
  return [
    [say("Sway"), sway_mm != null && `${fixed(sway_mm, 1)}\u00a0mm`],
    [say("Amplification"), amplification != null && fixed(amplification, 2)],
  ];
}
