// The first page: the models, and the few settings that matter most.

import { say } from "./data.js";
import { fill, h, section } from "./dom.js";
import { settingsForm, withForm } from "./forms.js";
import { act, ask, poll, watch } from "./server.js";

export function projectPage(note) {
  const saved = () => history.replaceState(null, "", "#overview");
  return h(
    "article",
    h("h1", say("Project")),
    note && h("p.callout.not_checked", note),
    section(say("Models"), models()),
    h("p", h("a", { href: "member" }, say("Check one wall, column or pad without a model"))),
    section(
      say("Basis of design"),
      h("p.quiet", say("An empty field keeps the value shown in it. Your answers are saved in pieli.toml.")),
      withForm(null, ({ groups }) => settingsForm(null, groups, { saved })),
    ),
  );
}

function models() {
  const [list, error] = [h("ul.models"), h("p.error", { role: "alert" })];
  const add = async (files) => {
    const errors = [];
    for (const file of [...files]) {
      error.textContent = "";
      zone.ariaBusy = "true";
      const answer = await ask(`models/${encodeURIComponent(file.name)}`, { method: "PUT", body: file });
      errors.push(answer.errors?.[""]);
    }
    zone.ariaBusy = null;
    error.textContent = errors.filter(Boolean).join(" ");
    await poll();
  };
  const picker = h("input.unseen", {
    type: "file",
    multiple: true,
    accept: ".ifc,.ifczip",
    onchange: () => add(picker.files).then(() => (picker.value = "")),
  });
  const zone = h("label.drop", picker, say("Drop IFC files here, or click to choose them."));
  const node = h("div", list, zone, error);
  // A file that is dropped beside the zone would otherwise replace the page.
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    event.preventDefault();
    if (node.isConnected) add(event.dataTransfer.files);
  };
  const item = (text) =>
    h("li", text, " ", h("button.link", { onclick: () => act("drop", { text }) }, say("Leave out")));
  return watch(node, (state) => fill(list, (state.models ?? []).map(item)));
}
