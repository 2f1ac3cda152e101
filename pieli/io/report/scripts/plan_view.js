// The storey plan in the model pane, to drag, zoom and click.

import { members, say } from "./data.js";
import { fill, h } from "./dom.js";
import { extentOf, fitted, placing, planPicture } from "./plan.js";
import { worstFirst } from "./selection.js";
import { footprintOf } from "./solids.js";

const KEY_STEP = 40;
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** The same interface as `ModelView`. */
export class PlanView {
  #state = null;
  #view = null;
  #pending = false;
  #pointers = new Map();

  constructor() {
    this.node = h("div.view.plan-view", { tabindex: 0, "aria-label": say("Plan") });
    this.node.addEventListener("pointerdown", (event) => {
      if (event.isPrimary) this.#pointers.clear();
      this.#pointers.set(event.pointerId, [event.clientX, event.clientY]);
    });
    this.node.addEventListener("pointermove", (event) => this.#onmove(event));
    for (const type of ["pointerup", "pointercancel"])
      addEventListener(type, (event) => this.#pointers.delete(event.pointerId));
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

  /** The wall or column under the pointer, else the one whose mark is, else the gravest one near it, else whatever lies there. */
  memberAt(event) {
    const hits = document.elementsFromPoint(event.clientX, event.clientY).filter((hit) => hit.closest("[data-number]"));
    const memberOf = (hit) => members[hit.closest("[data-number]").dataset.number];
    const among = (selector) => hits.filter((hit) => hit.matches(selector)).map(memberOf);
    const isUpright = (member) => ["wall", "column"].includes(member.kind);
    return (
      among(".cut, .gap").find(isUpright) ??
      among(".mark")[0] ??
      among(".reach").filter(isUpright).sort(worstFirst)[0] ??
      hits.map(memberOf)[0]
    );
  }

  /** One pointer drags the plan, and two also zoom it by their distance. */
  #onmove(event) {
    const before = this.#pointers.get(event.pointerId);
    if (!before || !event.buttons) return;
    const now = [event.clientX, event.clientY];
    const other = [...this.#pointers.values()].find((point) => point !== before);
    this.#pointers.set(event.pointerId, now);
    if (!other) return this.#pan(now[0] - before[0], now[1] - before[1]);
    const apart = (point) => Math.max(Math.hypot(point[0] - other[0], point[1] - other[1]), 1);
    this.zoom(apart(now) / apart(before), this.#fromMiddle(other));
  }

  #fromMiddle([x, y]) {
    const box = this.node.getBoundingClientRect();
    return [x - box.x - box.width / 2, y - box.y - box.height / 2];
  }

  #inSight(member) {
    const [x, y] = placing(this.#view)(footprintOf(member).box);
    return !Number.isFinite(x) || (x >= 0 && y >= 0 && x <= this.#view.width && y <= this.#view.height);
  }

  #onwheel(event) {
    event.preventDefault();
    this.zoom(event.deltaY < 0 ? 1.15 : 1 / 1.15, this.#fromMiddle([event.clientX, event.clientY]));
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
