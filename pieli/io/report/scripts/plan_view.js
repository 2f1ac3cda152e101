// The storey plan in the model pane, to drag, zoom and click.

import { members, say } from "./data.js";
import { fill, h } from "./dom.js";
import { extentOf, fitted, placing, planPicture } from "./plan.js";
import { footprintOf } from "./solids.js";

const KEY_STEP = 40;
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** The same interface as `ModelView`. */
export class PlanView {
  #state = null;
  #view = null;
  #pending = false;

  constructor() {
    this.node = h("div.view.plan-view", { tabindex: 0, "aria-label": say("Plan") });
    this.node.addEventListener(
      "pointermove",
      (event) => event.buttons && this.#pan(event.movementX, event.movementY),
    );
    this.node.addEventListener("wheel", (event) => this.#onwheel(event), { passive: false });
    this.node.addEventListener("keydown", (event) => {
      if (!ARROWS[event.key]) return;
      event.preventDefault();
      this.#pan(...ARROWS[event.key].map((way) => way * KEY_STEP));
    });
    new ResizeObserver(() => this.frame()).observe(this.node);
  }

  show(state) {
    const moved = state.storey !== this.#state?.storey;
    this.#state = state;
    if (moved || !this.#view || [...state.chosen].some((member) => !this.#inSight(member))) this.frame();
    else this.#redraw();
  }

  /** Fit these members, or the whole storey. */
  frame(framed) {
    const size = [this.node.clientWidth, this.node.clientHeight];
    if (!this.#state || !size[0]) return;
    this.#view = fitted(extentOf(framed ?? this.#state.shown.filter((member) => member.status)), size);
    this.#redraw();
  }

  zoom(factor, [dx, dy] = [0, 0]) {
    const view = this.#view;
    const scale = Math.min(Math.max(view.scale * factor, 1e-5), 1);
    view.x += dx / view.scale - dx / scale;
    view.y -= dy / view.scale - dy / scale;
    view.scale = scale;
    this.#redraw();
  }

  memberAt(event) {
    const found = document.elementFromPoint(event.clientX, event.clientY)?.closest("[data-number]");
    return found && members[found.dataset.number];
  }

  #inSight(member) {
    const [x, y] = placing(this.#view)(footprintOf(member).box);
    return !Number.isFinite(x) || (x >= 0 && y >= 0 && x <= this.#view.width && y <= this.#view.height);
  }

  #onwheel(event) {
    event.preventDefault();
    const box = this.node.getBoundingClientRect();
    const from = [event.clientX - box.x - box.width / 2, event.clientY - box.y - box.height / 2];
    this.zoom(event.deltaY < 0 ? 1.15 : 1 / 1.15, from);
  }

  #pan(dx, dy) {
    this.#view.x -= dx / this.#view.scale;
    this.#view.y += dy / this.#view.scale;
    this.#redraw();
  }

  #redraw() {
    if (this.#pending) return;
    this.#pending = true;
    requestAnimationFrame(() => {
      this.#pending = false;
      fill(this.node, planPicture(this.#state.shown, this.#view, this.#state));
    });
  }
}
