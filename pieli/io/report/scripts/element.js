// The page of one member: a calculation that can be read from top to bottom.

import { badge, chips, meter, sign } from "./badges.js";
import { bracingNote, buildingNote } from "./buildings.js";
import { designedAs, governingCheck, partSection } from "./checks.js";
import { byMark, detailsOf, report, say } from "./data.js";
import { elasticSection } from "./diagrams.js";
import { bullets, facts, h, joined, section, table } from "./dom.js";
import { pictures } from "./elevation.js";
import { severityBadge } from "./findings.js";
import { inputsSection } from "./inputs.js";
import { depictionOf } from "./kinds.js";
import { loadsSection } from "./loads.js";
import { fixed, quantity, ratio } from "./numbers.js";
import { NOUNS, memberName, storeyName } from "./words.js";

const MOST_ALIKE = 40;

/** Which checks show their working: the element's governing one, each part's, or all. Failures always do. */
const OPENED = {
  worst: (check, part, parts) => check === governingCheck(parts.flatMap(({ checks }) => checks)),
  governing: (check, part) => check.status === "fail" || check === governingCheck(part.checks),
  all: () => true,
};

export function elementPage(member, { opened = "worst", printed = false, extra = null } = {}) {
  const details = detailsOf(member);
  const page = h("article.element");
  const onpart = (id) => {
    const target = [...page.querySelectorAll("section.part")].find((node) => node.dataset.part === id);
    target.focus({ preventScroll: true });
    target.scrollIntoView();
  };
  const { parts, geometry } = details;
  const calculation = (part) => partSection(part, (check) => OPENED[opened](check, part, parts));
  const sections = [
    heading(member, details),
    extra,
    geometry && pictures(member, details, onpart),
    parts.length > 1 && partTable(parts, onpart),
    proposal(details),
    findings(member),
    loadsSection(member, details),
    elasticSection(details, printed),
    parts.length > 0 && section([say("Checks"), foldAll(page)], parts.map(calculation)),
    inputsSection(details.inputs),
    details.assumptions?.length > 0 && section(say("Assumptions"), bullets(details.assumptions)),
    details.evidence.length > 0 &&
      section(say("How it was recognised"), table("evidence", [[""], [""]], details.evidence)),
    alike(member),
  ];
  page.append(...sections.filter(Boolean));
  return page;
}

function heading(member, details) {
  const { specification: built, drawing } = details;
  const href = drawing && `./${drawing.split("/").map(encodeURIComponent).join("/")}`;
  return h(
    "header",
    h(
      "p.eyebrow",
      joined([
        NOUNS[member.kind],
        member.global_id && storeyName(member.storey),
        details.ifc_class,
        member.global_id && h("code", member.global_id),
        report.files.length > 1 && details.file,
      ]),
    ),
    h(
      "div.title",
      h("h1", member.mark && [h("b", member.mark), " "], memberName(member)),
      member.status &&
        h(
          "p.verdict",
          badge(member.status),
          member.status !== "not_checked" && h("b", ratio(member.utilisation)),
        ),
    ),
    member.reason && h(`p.callout.${member.status}`, member.reason),
    member.accepted && h("p.callout.pass", say("Accepted by the engineer: {reason}", { reason: member.accepted })),
    details.whose_bars && h("p.callout.out_of_scope", details.whose_bars),
    member.mark && [buildingNote(member), bracingNote()],
    !member.status &&
      h("p.callout.out_of_scope", say("It is not checked. It is here for its part in the load path.")),
    facts([
      [say("Size, mm"), sizeOf(member, details)],
      built ? [say("Concrete"), `${built.concrete}, ${built.exposure}`] : [say("Material"), details.material],
      [say("Bars from"), details.bars_from],
      [say("Reinforcing steel"), built?.steel],
      [say("Nominal cover"), built && quantity(built.cover_mm, "mm")],
      [say("Drawing"), href && h("a", { href }, drawing.split("/").at(-1))],
    ]),
  );
}

function sizeOf(member, { geometry, thickness_mm }) {
  if (!geometry) return thickness_mm && fixed(thickness_mm);
  if (geometry.round) return `Ø${fixed(geometry.length_mm)} × ${fixed(geometry.height_mm)}`;
  const { sizes } = depictionOf(member);
  return sizes.map((size) => fixed(geometry[size])).join(" × ");
}

function partTable(parts, onpart) {
  const columns = [
    ["", "icon"],
    [say("Part"), "tight"],
    [say("Designed as"), "tight"],
    [say("Bars")],
    [say("Governing check")],
    [say("Utilisation"), "utilisation"],
  ];
  const row = (part) => [
    sign(part.status),
    h("button.link", { onclick: () => onpart(part.id) }, `${NOUNS[part.role]} ${part.id}`),
    designedAs(part).toLowerCase(),
    part.reinforcement,
    governingCheck(part.checks)?.name,
    meter(part),
  ];
  return h("div.wide", table("parts", columns, parts.map(row)));
}

function foldAll(page) {
  const onclick = () => {
    const checks = [...page.querySelectorAll("details.check")];
    const open = checks.some((check) => !check.open);
    for (const check of checks) check.open = open;
  };
  return h("button.link.aside", { onclick }, say("Open or close all"));
}

function proposal({ proposal: footing, proposed_bars }) {
  if (!footing) return null;
  const sizes = footing.form === "strip" ? [Math.min(...footing.size_mm)] : footing.size_mm;
  return section(
    say("Proposed footing"),
    h(
      "p.quiet",
      say("The smallest footing that passes. It is not in the model, the verdict or the schedule."),
    ),
    facts([
      [NOUNS[footing.form], `${[...sizes, footing.thickness_mm].map((size) => fixed(size)).join(" × ")} mm`],
      ...(footing.piles_mm?.length ? [[say("Piles"), `${footing.piles_mm.length}`]] : []),
      [say("Bars"), proposed_bars],
      [say("Utilisation"), ratio(footing.utilisation)],
    ]),
  );
}

function findings(member) {
  const rows = [...report.findings.entries()]
    .filter(([, finding]) => finding.members.includes(member))
    .map(([number, finding]) => [
      severityBadge(finding),
      h("a.subtle", { href: `#findings/${number}` }, finding.message),
    ]);
  return rows.length > 0 && section(say("Findings"), table("", [["", "tight"], [""]], rows));
}

function alike(member) {
  const others = (byMark.get(member.mark) ?? []).filter((other) => other !== member);
  const label = (other) => joined([storeyName(other.storey), ratio(other.utilisation)]);
  const count = others.length - MOST_ALIKE;
  const rest = count > 0 && h("p.quiet", say("… and {count} more", { count }));
  return (
    others.length > 0 &&
    section(say("Others with this mark and drawing"), chips(others.slice(0, MOST_ALIKE), label), rest)
  );
}
