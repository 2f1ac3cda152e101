// The analytical model on the Analysis page: to turn, zoom and click on screen, and as still pictures on paper.

import {
  JOINTS,
  SHADES,
  VIEWS,
  analyticalPicture,
  jointSample,
  magnification,
} from "./analytical_picture.js";
import { addressOf } from "./badges.js";
import { caseName, principalCases } from "./cases.js";
import { grouped, members, report, say, shapeOf } from "./data.js";
import { choice, fill, h } from "./dom.js";
import { figure, quantity } from "./numbers.js";
import { storeyName } from "./words.js";

const PRINTED = { model: [780, 440], shape: [380, 250] };
const CLICK_WITHIN = 4;
const RADIANS_PER_PIXEL = 0.008;
const KEY_STEP = 16;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ZOOM_KEYS = { "+": 1.4, "=": 1.4, "-": 1 / 1.4 };

/** `cases` are those that have a deflected shape. */
export function printedModel(model, cases) {
  const deflected = (item) => {
    const shape = shapeOf(item);
    const picture = analyticalPicture(model, VIEWS.oblique, PRINTED.shape, { shape });
    return h("figure", picture, h("figcaption", h("b", caseName(item)), h("br"), shapeCaption(model, shape)));
  };
  return [
    h("figure", analyticalPicture(model, VIEWS.oblique, PRINTED.model), jointLegend(model)),
    h("div.shapes", principalCases(cases).map(deflected)),
  ];
}

export class AnalyticalView {
  #model;
  #view = { ...VIEWS.oblique, zoom: 1, shift: [0, 0] };
  #shown = { shape: null, storey: null, types: new Set(Object.keys(JOINTS)) };
  #stage = h("div.analytical-stage", { tabindex: 0, role: "group", "aria-label": say("Analytical model") });
  #key = h("div");
  #pending = false;

  constructor(model, cases) {
    this.#model = model;
    const help = say("Drag to turn it, and with Shift to move it. A click opens a member.");
    this.node = h("figure", this.#controls(cases), this.#stage, this.#key, h("figcaption", help));
    this.#showShape(null);
    this.#listen();
    new ResizeObserver(() => this.#redraw()).observe(this.#stage);
  }

  #controls(cases) {
    const shapes = [
      ["", say("Joints")],
      ...cases.map((item, i) => [i, `${say("Deflected")}: ${caseName(item)}`]),
    ];
    const used = new Set(this.#model.bodies.flatMap((body) => body.member?.storey ?? []));
    const storeys = [...new Set([...report.storeys, ...used])].filter((name) => used.has(name));
    const levels = [["", say("All storeys")], ...storeys.map((name, i) => [i, storeyName(name)])];
    const titles = { oblique: "3D", above: say("Plan"), front: say("Front"), side: say("Side") };
    const preset = ([name, title]) =>
      h("button", { onclick: () => this.#look({ ...VIEWS[name], zoom: 1, shift: [0, 0] }) }, title);
    const zoom = (text, label, key) =>
      h("button", { "aria-label": label, onclick: () => this.#zoom(ZOOM_KEYS[key]) }, text);
    return h(
      "div.tools",
      choice(say("Joints or a deflected shape"), shapes, (i) => this.#showShape(cases[i])),
      choice(say("Storey of the analytical model"), levels, (i) => {
        this.#shown.storey = storeys[i];
        this.#redraw();
      }),
      h("span.spring"),
      h("div.tabs", Object.entries(titles).map(preset)),
      h("div.tabs", zoom("−", say("Zoom out"), "-"), zoom("+", say("Zoom in"), "+")),
    );
  }

  #showShape(item) {
    const shape = item && shapeOf(item);
    const { types } = Object.assign(this.#shown, { shape });
    const toggle = (type) => {
      const onchange = () => {
        if (!types.delete(type)) types.add(type);
        this.#redraw();
      };
      return h("input", { type: "checkbox", checked: types.has(type), onchange });
    };
    fill(this.#key, shape ? shapeLegend(this.#model, shape) : jointLegend(this.#model, toggle));
    this.#redraw();
  }

  #listen() {
    const on = (type, listener) => this.#stage.addEventListener(type, listener);
    let last = null;
    let dragged = false;
    on("pointerdown", (event) => ([last, dragged] = [event, false]));
    on("pointermove", (event) => {
      if (!last || !event.buttons) return;
      const moved = [event.clientX - last.clientX, event.clientY - last.clientY];
      if (!dragged && Math.hypot(...moved) <= CLICK_WITHIN) return;
      this.#stage.setPointerCapture(event.pointerId);
      [last, dragged] = [event, true];
      this.#drag(moved, event.shiftKey);
    });
    on("click", (event) => {
      const member = !dragged && members[event.target.dataset.number];
      if (member) location.assign(addressOf(member));
    });
    on("keydown", (event) => {
      const [arrow, factor] = [ARROWS[event.key], ZOOM_KEYS[event.key]];
      if (event.ctrlKey || event.metaKey || event.altKey || !(arrow || factor)) return;
      event.preventDefault();
      if (factor) this.#zoom(factor);
      else this.#drag([arrow[0] * KEY_STEP, arrow[1] * KEY_STEP], event.shiftKey);
    });
  }

  /** It is never seen from below, since its layers are drawn from the bottom up. */
  #drag([dx, dy], moves) {
    const { turn, tilt, shift } = this.#view;
    if (moves) return this.#look({ shift: [shift[0] + dx, shift[1] + dy] });
    const tilted = Math.min(Math.max(tilt + dy * RADIANS_PER_PIXEL, 0), Math.PI / 2);
    return this.#look({ turn: turn + dx * RADIANS_PER_PIXEL, tilt: tilted });
  }

  #zoom(factor) {
    const zoom = Math.max(this.#view.zoom * factor, 1);
    this.#look({ zoom, shift: this.#view.shift.map((by) => (zoom > 1 ? (by * zoom) / this.#view.zoom : 0)) });
  }

  #look(view) {
    Object.assign(this.#view, view);
    this.#redraw();
  }

  #redraw() {
    if (this.#pending) return;
    this.#pending = true;
    requestAnimationFrame(() => {
      this.#pending = false;
      const size = [this.#stage.clientWidth, this.#stage.clientHeight];
      if (size[0]) fill(this.#stage, analyticalPicture(this.#model, this.#view, size, this.#shown));
    });
  }
}

/** `toggle` makes the control that shows or hides a type. */
function jointLegend(model, toggle) {
  const byType = grouped(model.joints, (joint) => joint.type);
  const entry = ([type, { title }]) =>
    byType.has(type) &&
    h("li", h("label", toggle?.(type), jointSample(type), title, h("span.quiet", byType.get(type).length)));
  return h("ul.legend.joints", Object.entries(JOINTS).map(entry));
}

function shapeLegend(model, shape) {
  const shades = SHADES.map((colour) => h("span.shade", { style: `background: ${colour}` }));
  return h(
    "p.shape-key",
    h("span", shapeCaption(model, shape)),
    h("span.spring"),
    "0",
    h("span", shades),
    greatest(shape),
  );
}

function shapeCaption(model, shape) {
  const values = { greatest: greatest(shape), times: figure(magnification(model, shape)) };
  return say("The greatest displacement is {greatest}, drawn {times} times its size.", values);
}

function greatest(shape) {
  return quantity(Number(shape.greatest_mm.toPrecision(3)), "mm");
}
