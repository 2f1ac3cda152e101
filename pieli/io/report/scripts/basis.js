// The page of what the results rest on, and of how to use the report.

import { badge } from "./badges.js";
import { report, say } from "./data.js";
import { bullets, folded, h, section, table } from "./dom.js";
import { capitalised } from "./words.js";

export function basisPage() {
  const meanings = [
    [badge("pass"), say("Every check that applies was made and holds.")],
    [badge("fail"), say("A check does not hold. Do not build from its drawing.")],
    [badge("not_checked"), say("It is or may be load-bearing concrete, and something stopped a check.")],
    [badge("out_of_scope"), say("It is known not to be load-bearing concrete.")],
  ];
  const licences = () => h("pre", document.getElementById("licences").textContent);
  return h(
    "article",
    h("h1", say("Basis of design")),
    report.assumptions.length > 0 && section(say("Assumptions"), bullets(report.assumptions)),
    report.unconfirmed.length > 0 &&
      section(
        say("Unconfirmed code values"),
        h("p.quiet", say("Compare these with the official text. A check that uses one is marked †.")),
        bullets(report.unconfirmed),
      ),
    section(say("Not covered"), h("p", `${capitalised(report.not_covered.join(", "))}.`)),
    section(say("Verdicts"), table("", [["", "tight"], [""]], meanings)),
    h(
      "div.control",
      section(say("Keyboard"), keys()),
      folded("particulars", say("Licences of the bundled libraries"), licences),
    ),
  );
}

function keys() {
  const rows = [
    [["/"], say("Search the elements")],
    [["↓", "↑"], say("Move along the list")],
    [["J", "K"], say("Open the next or the previous element")],
    [["Esc"], say("Go back to the list")],
    [["←", "→", "+", "−"], say("Move and zoom the model; with Shift, the arrows turn it")],
  ];
  return table(
    "",
    [["", "tight"], [""]],
    rows.map(([names, action]) => [names.map((name) => h("kbd", name)), action]),
  );
}
