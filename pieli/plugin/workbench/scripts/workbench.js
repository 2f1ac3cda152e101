// The report, with the pages and forms that change the settings.

import { link, meter, sign } from "./badges.js";
import { elements, findMember, say, sayPlural } from "./data.js";
import { decisions } from "./decisions.js";
import { fill, h, joined, table } from "./dom.js";
import { errorLine, submit } from "./forms.js";
import { showReport } from "./frame.js";
import { projectPage } from "./project_page.js";
import { poll, watch } from "./server.js";
import { statusBar } from "./status_bar.js";

function changesPage() {
  const node = h("div");
  const row = ({ key, before }) => {
    const element = findMember(key);
    const now = [sign(element.status), meter(element), element.accepted && say("Accepted")];
    const renamed = before?.mark && before.mark !== element.mark;
    const was = renamed && h("span.quiet", " ", say("(was {mark})", { mark: before.mark }));
    return [[link(element), was], element.storey, before && [sign(before.status), meter(before)], now];
  };
  const columns = [[say("Element")], [say("Storey")], [say("Before"), "outcome"], [say("After"), "outcome"]];
  watch(node, ({ changes }) =>
    fill(node, changes.length ? table("", columns, changes.map(row)) : h("p.empty", say("Nothing has changed."))),
  );
  return h("article", h("h1", say("Changes since the check before")), node);
}

function outputsPage() {
  const onsubmit = (event) => {
    event.preventDefault();
    submit(form, "write");
  };
  const form = h("form", { onsubmit }, h("p", h("button.primary", say("Write the outputs"))), errorLine(""));
  const list = h("ul.bullets");
  const item = (name) =>
    h("li", h("a", { href: `outputs/${name.split("/").map(encodeURIComponent).join("/")}`, download: "" }, name));
  watch(list, ({ outputs, progress }) => {
    const names = (outputs ?? []).filter((name) => !name.includes("/"));
    form.hidden = Boolean(outputs || progress);
    fill(list, outputs && [...names, "drawings.zip"].map(item));
  });
  return h("article", h("h1", say("Outputs")), h("p.quiet", say("They are written in pieli-out.")), form, list);
}

function summary({ changes }) {
  const open = (status) => elements.filter((element) => element.status === status && !element.accepted).length;
  const [failed, unchecked] = ["fail", "not_checked"].map(open);
  return joined([
    failed
      ? h("a", { href: "#elements?status=fail" }, sayPlural("One open failure", "{count} open failures", failed))
      : say("No open failure"),
    unchecked > 0 &&
      h("a", { href: "#elements?status=not_checked" }, say("{count} not checked", { count: unchecked })),
    changes.length > 0 &&
      h("a", { href: "#changes" }, sayPlural("One element has changed", "{count} elements have changed", changes.length)),
  ]);
}

showReport({
  pages: {
    project: { title: say("Project"), page: () => projectPage() },
    outputs: { title: say("Outputs"), page: outputsPage },
    member: { title: say("One member"), href: "member" },
    changes: { page: changesPage },
  },
  underHeading: decisions,
});
document.body.append(statusBar(summary));
poll();
