// The 3D view: camera, controls, picking, and labels on the worst elements.

import { addressOf } from "./badges.js";
import { say } from "./data.js";
import { fill, h } from "./dom.js";
import { buildMesh, firstHit } from "./mesh.js";
import { tagOf } from "./paint.js";
import { Building } from "./scene.js";
import { worstFirst } from "./selection.js";

const { Box3, OrbitControls, PerspectiveCamera, Raycaster, Vector2, Vector3, WebGLRenderer } = libraries;
const FIELD_OF_VIEW = 28;
const MOST_PINS = 8;

/** Null where the browser has no WebGL. */
export function createModelView() {
  const canvas = h("canvas", { tabindex: 0, role: "img", "aria-label": say("3D view") });
  const context = canvas.getContext("webgl2", { antialias: true, alpha: false });
  return context && new ModelView(canvas, context);
}

class ModelView {
  #mesh = buildMesh();
  #building = new Building(this.#mesh);
  #camera = new PerspectiveCamera(FIELD_OF_VIEW);
  #pins = h("div.pins");
  #state = null;
  #moved = false;
  #pending = false;
  #renderer;
  #controls;
  #reachable;

  constructor(canvas, context) {
    this.node = h("div.view.model-view", canvas, this.#pins);
    this.#renderer = new WebGLRenderer({ canvas, context });
    this.#renderer.setClearColor(0xf7f7f5);
    this.#camera.up.set(0, 0, 1);
    this.#camera.position.set(-0.62, -1, 0.68);
    this.#controls = Object.assign(new OrbitControls(this.#camera, canvas), {
      zoomToCursor: true,
      keyRotateSpeed: 12,
      keyPanSpeed: 30,
    });
    this.#controls.listenToKeyEvents(canvas);
    this.#controls.addEventListener("change", () => this.#redraw());
    this.#controls.addEventListener("start", () => (this.#moved = true));
    canvas.addEventListener("webglcontextrestored", () => this.#redraw());
    new ResizeObserver(() => this.#resize()).observe(this.node);
  }

  /** `state` holds the members `shown`, `chosen` and `matching`, the `colouring` and the `storey`. */
  show(state) {
    const changed = state.storey !== this.#state?.storey;
    this.#state = state;
    this.#reachable = this.#building.paint(state);
    const failed = this.#reachable.solid.filter((member) => member.status === "fail");
    this.pinned = (state.chosen.size ? [...state.chosen] : failed.sort(worstFirst)).slice(0, MOST_PINS);
    if (changed) this.frame();
    this.#redraw();
  }

  /** Fit these members, or all that is shown, seen from the present direction. */
  frame(framed) {
    this.#moved = Boolean(framed);
    const boxes = (framed ?? this.#state.shown.filter((member) => member.status))
      .map((member) => this.#mesh.boxes[member.number])
      .filter((box) => !box.isEmpty());
    if (!boxes.length) return;
    const centre = boxes.reduce((all, box) => all.union(box), new Box3()).getCenter(new Vector3());
    const back = this.#camera.position.clone().sub(this.#controls.target).normalize();
    const right = new Vector3().crossVectors(this.#camera.up, back).normalize();
    const up = new Vector3().crossVectors(back, right);
    const spread = (framed ? 0.55 : 0.9) * Math.tan((FIELD_OF_VIEW * Math.PI) / 360);
    let distance = 5;
    for (const { min, max } of boxes) {
      for (let i = 0; i < 8; i++) {
        const corner = new Vector3((i & 1 ? max : min).x, (i & 2 ? max : min).y, (i & 4 ? max : min).z).sub(
          centre,
        );
        const aside = Math.max(Math.abs(corner.dot(right)) / this.#camera.aspect, Math.abs(corner.dot(up)));
        distance = Math.max(distance, corner.dot(back) + aside / spread);
      }
    }
    this.#controls.target.copy(centre);
    this.#camera.position.copy(centre).addScaledVector(back, distance);
    this.#controls.update();
  }

  zoom(factor) {
    this.#moved = true;
    this.#camera.position.lerp(this.#controls.target, 1 - 1 / factor);
    this.#controls.update();
  }

  memberAt({ clientX, clientY }) {
    const box = this.node.getBoundingClientRect();
    const caster = new Raycaster();
    caster.setFromCamera(
      new Vector2((2 * (clientX - box.x)) / box.width - 1, 1 - (2 * (clientY - box.y)) / box.height),
      this.#camera,
    );
    const { through, solid } = this.#reachable;
    const rest = this.#state.shown.filter((member) => member.status);
    const unchosen = through.filter((member) => !this.#state.chosen.has(member));
    return [unchosen, solid, rest].reduce(
      (hit, candidates) => hit ?? firstHit(caster.ray, candidates, this.#mesh),
      null,
    );
  }

  #resize() {
    const { clientWidth: width, clientHeight: height } = this.node;
    if (!width || !height) return;
    this.#renderer.setDrawingBufferSize(width, height, devicePixelRatio);
    this.#camera.aspect = width / height;
    if (!this.#moved) this.frame();
    this.#redraw();
  }

  #redraw() {
    if (this.#pending) return;
    this.#pending = true;
    requestAnimationFrame(() => {
      this.#pending = false;
      const distance = this.#camera.position.distanceTo(this.#controls.target);
      Object.assign(this.#camera, {
        near: distance / 50,
        far: distance * 50 + 1000,
      }).updateProjectionMatrix();
      this.#renderer.render(this.#building.scene, this.#camera);
      this.#placePins();
    });
  }

  #placePins() {
    const taken = [];
    const pin = (member) => {
      const box = this.#mesh.boxes[member.number];
      const seen = box.getCenter(new Vector3()).setZ(box.max.z).project(this.#camera);
      const [x, y] = [
        ((1 + seen.x) / 2) * this.node.clientWidth,
        ((1 - seen.y) / 2) * this.node.clientHeight,
      ];
      if (
        box.isEmpty() ||
        Math.abs(seen.z) > 1 ||
        taken.some(([u, v]) => Math.abs(u - x) < 90 && Math.abs(v - y) < 24)
      )
        return null;
      taken.push([x, y]);
      const attributes = {
        href: addressOf(member),
        class: member.status,
        style: `left: ${x}px; top: ${y}px`,
      };
      return h("a.pin", attributes, tagOf(member, true));
    };
    fill(this.#pins, this.pinned.map(pin));
  }
}
