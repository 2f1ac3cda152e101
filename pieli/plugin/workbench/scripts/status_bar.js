// The strip under every page: progress, errors, and what can be done next.

import { say } from "./data.js";
import { fill, h } from "./dom.js";
import { act, watch } from "./server.js";

const STAGES = {
  Opening: say("Opening the models"),
  Reading: say("Reading the models"),
  Analysing: say("Analysing"),
  Designing: say("Designing"),
};

/** `summary(state)` gives what it says while nothing is in hand. */
export function statusBar(summary) {
  const [text, meter] = [h("span.spring", { role: "status" }), h("progress")];
  const button = (action, label) => {
    const onclick = async () => {
      const { errors } = await act(action);
      if (errors) fill(text, h("span.error", errors[""]));
    };
    return h("button", { onclick }, label);
  };
  const cancel = button("cancel", say("Cancel"));
  const undo = button("undo", say("Undo"));
  const check = button("check", say("Check again"));
  return watch(h("footer.bench", meter, text, cancel, undo, check), (state) => {
    const [stage, done, total] = state.progress ?? [];
    meter.hidden = cancel.hidden = !state.progress;
    check.hidden = Boolean(state.progress) || !state.revision;
    undo.disabled = !state.can_undo;
    if (done) Object.assign(meter, { max: total, value: done });
    else meter.removeAttribute("value");
    if (state.progress) fill(text, `${STAGES[stage] ?? say("Checking")}…`);
    else if (state.error) fill(text, h("span.error", state.error));
    else if (state.is_stale && state.revision) fill(text, h("b", say("The results are not up to date.")));
    else fill(text, summary(state));
  });
}
