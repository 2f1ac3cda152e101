// The first screen: the verdict, what is worst, and what it all rests on.

import { badge, link, meter, sign } from "./badges.js";
import { bracingNote, stabilitySection } from "./buildings.js";
import { buildings, byMark, elements, grouped, report, say, sayPlural } from "./data.js";
import { bullets, h, joined, section, table } from "./dom.js";
import { severityBadge } from "./findings.js";
import { fixed } from "./numbers.js";
import { titleBlock } from "./paper.js";
import { filterAddress, onePerMark, worstFirst } from "./selection.js";
import { KINDS, STATUSES, TITLE, capitalised } from "./words.js";

const MOST = { worst: 5, reasons: 4, findings: 4, assumptions: 4 };
const BALANCE_TOLERANCE = 0.001;
const accepted = elements.filter((element) => element.accepted && element.status !== "pass");
/** What the engineer has accepted is no longer open, and has a section of its own. */
const byStatus = grouped(elements, (element) => (accepted.includes(element) ? "accepted" : element.status));
const count = (status) => byStatus.get(status)?.length ?? 0;

export function overviewPage() {
  if (report.review_only) return h("article.overview", heading(), findings(), assumptions());
  return h(
    "article.overview",
    heading(),
    h("div.pair", counts(), equilibrium()),
    stabilitySection(),
    worst(),
    acceptances(),
    h("div.pair", assumptions(), notCovered()),
    notChecked(),
    findings(),
  );
}

/** The overview without the extracts of what a printed document gives in full. */
export function summary() {
  if (report.review_only) return h("article.overview", heading());
  return h(
    "article.overview",
    heading(),
    h("div.pair", counts(), equilibrium()),
    stabilitySection(),
    worst(),
    acceptances(),
    notChecked(),
    notCovered(),
  );
}

function heading() {
  return h(
    "header",
    h("p.eyebrow", joined([say("Structural review"), report.code, report.files.join(", ")])),
    h("h1", TITLE),
    titleBlock(),
    report.review_only || !elements.length ? findingsVerdict() : verdict(),
    report.bar_account && h("p.callout.out_of_scope", report.bar_account),
    bracingNote(),
  );
}

/** Where no element has a verdict, the findings are all that there is. */
function findingsVerdict() {
  const open = report.findings.filter((finding) => !finding.waived);
  const errors = open.filter((finding) => finding.severity === "error").length;
  const text = say("Nothing is designed. Findings: {count}, of which errors: {errors}.", { count: open.length, errors });
  return h("p.lede", badge(errors ? "fail" : "not_checked", text));
}

function verdict() {
  const [failed, unchecked, passed] = ["fail", "not_checked", "pass"].map(count);
  const [unstable, unverified] = ["fail", "not_checked"].map(
    (status) => buildings.filter((building) => building.status === status).length,
  );
  const status = failed || unstable ? "fail" : unchecked || unverified ? "not_checked" : "pass";
  const sentences = [
    unstable > 0 &&
      sayPlural("One building fails as a whole.", "{count} buildings fail as wholes.", unstable),
    unverified > 0 &&
      sayPlural(
        "The stability of one building is not checked.",
        "The stability of {count} buildings is not checked.",
        unverified,
      ),
    failed > 0 && sayPlural("One element fails.", "{count} elements fail.", failed),
    unchecked > 0 && sayPlural("One element is not checked.", "{count} elements are not checked.", unchecked),
    accepted.length > 0 &&
      sayPlural("One element is accepted.", "{count} elements are accepted.", accepted.length),
    passed > 0 && sayPlural("One element passes.", "{count} elements pass.", passed),
  ];
  const text =
    status === "pass" && !accepted.length
      ? say("Every concrete wall, column and footing passes.")
      : joined(sentences, " ");
  return h("p.lede", badge(status, text));
}

function counts() {
  const statuses = Object.keys(STATUSES);
  const cell = (kind, status) => {
    const found = elements.filter((element) => element.kind === kind && element.status === status).length;
    return found ? h(`a.${status}`, { href: filterAddress({ kind, status }) }, found) : h("span.quiet", "–");
  };
  const columns = [[""], ...Object.values(KINDS).map((title) => [title, "number"])];
  const rows = statuses.map((status) => [
    badge(status),
    ...Object.keys(KINDS).map((kind) => cell(kind, status)),
  ]);
  columns[0] = [h("h2", say("Verdicts"))];
  return h("section", table("counts", columns, rows));
}

function equilibrium() {
  const { applied_kN, grounded_kN, unsupported_kN } = report.equilibrium;
  const gap = applied_kN - grounded_kN - unsupported_kN;
  const balanced = Math.abs(gap) <= BALANCE_TOLERANCE * Math.abs(applied_kN) + 0.05;
  const lost = unsupported_kN >= 0.05;
  const rows = [
    [say("Applied, characteristic"), fixed(applied_kN, 1)],
    [say("Reaches the ground"), fixed(grounded_kN, 1)],
    [
      lost ? badge("not_checked", say("Finds no support")) : say("Finds no support"),
      fixed(unsupported_kN, 1),
    ],
    [balanced ? badge("pass", say("Difference")) : badge("fail", say("Out of balance")), fixed(gap, 1)],
  ];
  return h("section", table("counts", [[h("h2", say("Vertical equilibrium"))], ["kN", "number"]], rows));
}

function worst() {
  const judged = onePerMark([...(byStatus.get("fail") ?? []), ...(byStatus.get("pass") ?? [])]).sort(
    worstFirst,
  );
  const row = (element) => {
    const same = byMark.get(element.mark)?.length ?? 1;
    const alike = same > 1 && say("{count} alike", { count: same });
    const where = h("span.quiet", " ", joined([element.storey, alike]));
    const governing = joined([capitalised(element.governing), element.governing_part], ", ");
    const reason = element.reason && h("p.reason", element.reason);
    return [sign(element.status), [link(element), where, reason], governing, meter(element)];
  };
  const columns = [["", "icon"], [""], ["", "governing"], ["", "utilisation"]];
  const all = more(filterAddress({}), say("All elements"));
  return (
    judged.length > 0 &&
    section([say("Worst elements"), all], table("worst", columns, judged.slice(0, MOST.worst).map(row)))
  );
}

function acceptances() {
  const rows = onePerMark(accepted).map((element) => [sign(element.status), link(element), element.accepted]);
  return rows.length > 0 && section(say("Accepted by the engineer"), table("", [["", "icon"], [""], [""]], rows));
}

function notChecked() {
  const unchecked = byStatus.get("not_checked") ?? [];
  const reasons = [...grouped(unchecked, (element) => element.reason)].sort(
    (a, b) => b[1].length - a[1].length,
  );
  const rows = reasons
    .slice(0, MOST.reasons)
    .map(([text, group]) => [
      h("a", { href: filterAddress({ status: "not_checked", text }) }, group.length),
      text,
    ]);
  const all = more(filterAddress({ status: "not_checked" }), say("All {count}", { count: unchecked.length }));
  return (
    rows.length > 0 &&
    section([say("The commonest reasons for not checking"), all], table("", [["", "tally"], [""]], rows))
  );
}

function findings() {
  const open = [...report.findings.entries()].filter(([, finding]) => finding.waived == null);
  const rows = open
    .slice(0, MOST.findings)
    .map(([number, finding]) => [
      h("a", { href: `#findings/${number}` }, finding.global_ids.length || "–"),
      finding.message,
      severityBadge(finding),
    ]);
  const all = more("#findings", say("All {count}", { count: open.length }));
  return (
    rows.length > 0 && section([say("Findings"), all], table("", [["", "tally"], [""], ["", "tight"]], rows))
  );
}

function assumptions() {
  const all = more("#basis", say("All {count}", { count: report.assumptions.length }));
  return section([say("Assumptions"), all], bullets(report.assumptions.slice(0, MOST.assumptions)));
}

function notCovered() {
  const unconfirmed = say("Code values used that no official text confirms: {count}.", {
    count: report.unconfirmed.length,
  });
  return section(
    say("Not covered"),
    h("p", `${capitalised(report.not_covered.join(", "))}.`),
    report.unconfirmed.length > 0 && h("p", h("a", { href: "#basis" }, unconfirmed)),
    h("p", h("b", say("A responsible engineer must review this design."))),
  );
}

function more(href, text) {
  return h("a.aside", { href }, text);
}
