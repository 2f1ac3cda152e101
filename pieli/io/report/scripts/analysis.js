// The page of the analysis of whole buildings: each one's verdict, its model, and how its forces are shared.

import { analyticalModel } from "./analytical_picture.js";
import { AnalyticalView, printedModel } from "./analytical_view.js";
import { badge, link, sign } from "./badges.js";
import { addressOfBuilding, bracingNote, buildingFacts } from "./buildings.js";
import { checkLines } from "./checks.js";
import { analysisOf, buildings, report, say } from "./data.js";
import { folded, h, section, table } from "./dom.js";
import { inputsSection } from "./inputs.js";
import { fixed } from "./numbers.js";
import { balanceSection } from "./resultants.js";
import { shearSection } from "./storey_shears.js";

const MOST_UNFOLDED = 5;

export function analysisPage(building) {
  const chip = (other) =>
    h(
      "a.chip",
      { href: addressOfBuilding(other), "aria-current": other === building && "page" },
      sign(other.status),
      other.name,
    );
  return page([
    buildings.length > 1 && h("nav.chips", { "aria-label": say("Buildings") }, buildings.map(chip)),
    buildingSections(building, false),
  ]);
}

export function printedAnalysis() {
  return page(buildings.map((building) => buildingSections(building, true)));
}

function page(content) {
  return h(
    "article.analysis",
    h("h1", say("Analysis")),
    bracingNote(),
    content,
    report.balance.length > 0 && balanceSection(report.balance),
  );
}

function buildingSections(building, printed) {
  const details = analysisOf(building);
  const model = details.members.length > 0 && analyticalModel(details);
  const isOpen = (check) => printed || check.status === "fail";
  return [
    h(
      "section.building",
      h("div.title", h("h2", building.name), badge(building.status)),
      building.reason && h(`p.callout.${building.status}`, building.reason),
      buildingFacts(building),
      checkLines(details.checks, isOpen),
    ),
    model &&
      section(
        say("Analytical model"),
        printed ? printedModel(model, details.shapes) : new AnalyticalView(model, details.shapes).node,
      ),
    model &&
      neededJoints(
        model.joints.filter((joint) => joint.type === "needed"),
        printed,
      ),
    details.storey_shears.length > 0 && shearSection(details.storey_shears, printed),
    inputsSection(details.inputs),
  ];
}

/** One row for each pair of members. */
function neededJoints(joints, printed) {
  const pairs = new Map(joints.map((joint) => [joint.members.map((member) => member?.number).join(), joint]));
  const named = (member) => (member ? [link(member), " ", h("span.quiet", member.storey)] : "–");
  const row = ({ members, ends }) => [
    named(members[0]),
    members.length > 1 ? named(members[1]) : say("The ground"),
    fixed((ends[0][2] + ends[1][2]) / 2000, 2),
  ];
  const columns = [[say("Member")], [say("Is fixed to")], [say("Level, m"), "number tight"]];
  const listing = () => table("needed", columns, [...pairs.values()].map(row));
  const all = say("All {count}", { count: pairs.size });
  return (
    pairs.size > 0 &&
    section(
      say("Joints that are fixed by need"),
      h("p.quiet", say("These would be hinges, but the structure cannot stand unless they carry a moment.")),
      printed || pairs.size <= MOST_UNFOLDED ? listing() : folded("particulars", all, listing),
    )
  );
}
