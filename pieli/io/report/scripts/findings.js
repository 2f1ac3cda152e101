// The page of findings about the model.

import { chips } from "./badges.js";
import { report, say, sayPlural } from "./data.js";
import { bullets, folded, h, joined } from "./dom.js";
import { SEVERITIES } from "./words.js";

const MOST_SHOWN = 300;

/** `open` is the finding that the model shows, if any. */
export function findingsPage(open, printed = false) {
  const entries = report.findings.map((finding, number) => entry(finding, number, finding === open, printed));
  return h(
    "article",
    h("h1", say("Findings")),
    entries.length ? entries : h("p.empty", say("The review of the model found nothing to act on.")),
  );
}

export function severityBadge(finding) {
  const waived = finding.waived != null;
  return h(
    `span.severity.${waived ? "waived" : finding.severity}`,
    waived ? say("Waived") : SEVERITIES[finding.severity],
  );
}

function entry(finding, number, open, printed) {
  const count = finding.global_ids.length;
  const elements = sayPlural("One element", "{count} elements", count);
  const show = h("a.control", { href: `#findings/${number}` }, say("Show in the model"));
  const particulars = () => [
    !printed && chips(finding.members.slice(0, MOST_SHOWN)),
    bullets(printed ? finding.details : shortened(finding.details, MOST_SHOWN)),
  ];
  return h(
    "section.finding",
    { "aria-current": open && "true" },
    severityBadge(finding),
    h(
      "div",
      h("p", finding.message),
      finding.waived != null && h("p.reason", finding.waived),
      h(
        "p.quiet",
        joined([h("code", finding.code), count > 0 && elements]),
        " ",
        finding.members.length > 0 && show,
      ),
      printed
        ? particulars()
        : count + finding.details.length > 0 && folded("particulars", say("Particulars"), particulars, open),
    ),
  );
}

function shortened(lines, most) {
  const count = lines.length - most;
  return count > 0 ? [...lines.slice(0, most), say("… and {count} more", { count })] : lines;
}
