// The workbench while there are no results to show.

import { report, say } from "./data.js";
import { h } from "./dom.js";
import { projectPage } from "./project_page.js";
import { poll } from "./server.js";
import { statusBar } from "./status_bar.js";

const note =
  report.revision > 0 && say("The model has no load-bearing concrete walls, columns or footings, so nothing was checked.");
document.body.prepend(
  h("div.start", h("header.top", h("span.brand", "Pieli")), h("main", projectPage(note))),
  statusBar((state) => !state.models?.length && say("Add a model to begin.")),
);
poll();
