// The model pane beside every page: the 3D view or a storey plan, with their controls.

import { addressOf, badge } from "./badges.js";
import { elements, members, say, storeys } from "./data.js";
import { choice, fill, h, joined } from "./dom.js";
import { createModelView } from "./model_view.js";
import { ratio } from "./numbers.js";
import { legend } from "./paint.js";
import { PlanView } from "./plan_view.js";
import { worstFirst } from "./selection.js";
import { memberName, storeyName } from "./words.js";

const ALL = "";
const CLICK_WITHIN = 4;
const ZOOM_KEYS = { "+": 1.25, "=": 1.25, "-": 0.8 };

export class Pane {
  #views = { model: createModelView(), plan: new PlanView() };
  #mode = this.#views.model ? "model" : "plan";
  /** For each view, a place in `storeys` as a string. A plan always has one. */
  #storey = { model: ALL, plan: String(storeys.indexOf([...elements].sort(worstFirst)[0].storey)) };
  #colouring = "status";
  #chosen = new Set();
  #matching = null;
  #stage = h("div.stage");
  #tip = h("div.tip", { hidden: true });
  #legend = h("div");

  constructor() {
    const tab = (mode, text) =>
      h(
        "button",
        { disabled: !this.#views[mode], onclick: () => this.#change(() => (this.#mode = mode)) },
        text,
      );
    this.tabs = { model: tab("model", "3D"), plan: tab("plan", say("Plan")) };
    const levels = [[ALL, say("All storeys")], ...storeys.map((name, i) => [i, storeyName(name)])];
    this.storeyChoice = choice(say("Storey shown"), levels, (value) => this.showStorey(value));
    const colourings = [
      ["status", say("By verdict")],
      ["utilisation", say("By utilisation")],
    ];
    const colouring = choice(say("Colouring"), colourings, (value) =>
      this.#change(() => (this.#colouring = value)),
    );
    this.zoomButton = h("button", { onclick: () => this.#view.frame([...this.#chosen]) }, say("Zoom to it"));
    const fit = h("button", { onclick: () => this.#view.frame() }, say("Fit"));
    this.node = h(
      "aside.pane",
      { "aria-label": say("Model") },
      h(
        "div.tools",
        h("div.tabs", Object.values(this.tabs)),
        this.storeyChoice,
        colouring,
        h("span.spring"),
        this.zoomButton,
        fit,
      ),
      this.#stage,
      h(
        "footer",
        this.#legend,
        !this.#views.model && h("p.quiet", say("This browser has no WebGL, so there is no 3D view.")),
      ),
    );
    this.#listen();
  }

  /** Mark the `chosen` members, and fade those that are not among the `matching`, if given. */
  show({ chosen = [], matching = null }) {
    this.#change(() => {
      this.#chosen = new Set(chosen);
      this.#matching = matching && new Set(matching);
      const level = String(storeys.indexOf(chosen[0]?.storey));
      if (level === "-1") return;
      const inSight = (mode) => chosen.some((member) => member.storey === storeys[this.#storey[mode]]);
      if (!inSight("plan")) this.#storey.plan = level;
      if (this.#storey.model !== ALL && !inSight("model")) this.#storey.model = level;
    });
  }

  showStorey(level, mode = this.#mode) {
    this.#change(() => {
      if (storeys[level] !== undefined) this.#storey.plan = level;
      if (mode === "model") this.#storey.model = level;
    });
  }

  get #view() {
    return this.#views[this.#mode];
  }

  #change(apply) {
    apply();
    const storey = this.#storey[this.#mode];
    for (const [mode, tab] of Object.entries(this.tabs))
      tab.setAttribute("aria-pressed", mode === this.#mode);
    this.storeyChoice.options[0].disabled = this.#mode === "plan";
    this.storeyChoice.value = storey;
    this.zoomButton.hidden = !this.#chosen.size;
    fill(this.#legend, legend(this.#colouring));
    if (!this.#view.node.isConnected) fill(this.#stage, this.#view.node, this.#tip);
    const shown = storey === ALL ? members : members.filter((member) => member.storey === storeys[storey]);
    this.#view.show({
      shown,
      storey,
      chosen: this.#chosen,
      matching: this.#matching,
      colouring: this.#colouring,
    });
  }

  #listen() {
    let pressed = null;
    const on = (type, listener) => this.#stage.addEventListener(type, listener);
    on("pointerdown", (event) => {
      pressed = event.isPrimary && event.button === 0 && !event.target.closest("a") ? event : null;
    });
    on("pointerup", (event) => {
      const still =
        pressed &&
        Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) <= CLICK_WITHIN;
      const member = still && this.#view.memberAt(event);
      if (member) location.assign(addressOf(member));
    });
    on("pointermove", (event) => this.#hover(event, !event.buttons && this.#view.memberAt(event)));
    on("pointerleave", (event) => this.#hover(event, null));
    on(
      "keydown",
      (event) =>
        ZOOM_KEYS[event.key] && !event.ctrlKey && !event.metaKey && this.#view.zoom(ZOOM_KEYS[event.key]),
    );
  }

  #hover(event, member) {
    this.#tip.hidden = !member;
    this.#stage.classList.toggle("pointing", Boolean(member));
    if (!member) return;
    const verdict =
      member.status &&
      h(
        "div",
        joined([
          badge(member.status),
          member.status !== "not_checked" && ratio(member.utilisation),
          member.governing,
        ]),
      );
    fill(this.#tip, h("div", h("b", member.mark), " ", memberName(member)), verdict);
    const box = this.#stage.getBoundingClientRect();
    const left = Math.min(event.clientX - box.x + 14, box.width - this.#tip.offsetWidth - 6);
    const top = Math.min(event.clientY - box.y + 16, box.height - this.#tip.offsetHeight - 6);
    this.#tip.style.cssText = `left: ${left}px; top: ${top}px`;
  }
}
