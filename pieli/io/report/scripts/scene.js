// How the 3D view draws the one mesh: in layers, each member with a colour and a pattern of its own.

import { members } from "./data.js";
import { CHOSEN, paintOf } from "./paint.js";

const { BufferAttribute, BufferGeometry, DoubleSide, LineSegments, Mesh, Scene, ShaderMaterial } = libraries;

/** A member may be in several layers. THROUGH shows it behind others too. */
const [SOLID, GLASS, THROUGH] = [1, 2, 4];
const PATTERNS = { stripes: 1, dots: 2 };
const MOST_SEEN_THROUGH = 25;

const VERTEX_SHADER = `
  attribute vec3 paint;
  attribute vec2 look;
  uniform int layer;
  varying vec3 colour, seen;
  varying float pattern;
  void main() {
    colour = paint;
    pattern = look.y;
    seen = (modelViewMatrix * vec4(position, 1.0)).xyz;
    gl_Position = (int(look.x) & layer) == 0 ? vec4(2.0, 2.0, 2.0, 1.0) : projectionMatrix * vec4(seen, 1.0);
  }`;

const FACE_SHADER = `
  uniform float alpha, pixel;
  varying vec3 colour, seen;
  varying float pattern;
  void main() {
    vec3 normal = normalize(cross(dFdx(seen), dFdy(seen)));
    float light = 0.84 + 0.2 * dot(normal, normalize(vec3(-0.5, 0.75, 0.45)));
    vec2 at = vec2(gl_FragCoord.x + gl_FragCoord.y, gl_FragCoord.x - gl_FragCoord.y) / (8.0 * pixel);
    float stripes = 1.0 - smoothstep(0.1, 0.2, abs(fract(at.y) - 0.5));
    float dots = 1.0 - smoothstep(0.12, 0.24, length(fract(at) - 0.5));
    float ink = pattern > 1.5 ? dots : pattern > 0.5 ? stripes : 0.0;
    gl_FragColor = vec4(colour * light * (1.0 - 0.45 * ink), alpha);
  }`;

const EDGE_SHADER = `
  uniform float alpha;
  varying vec3 colour;
  void main() { gl_FragColor = vec4(colour * 0.42, alpha); }`;

export class Building {
  scene = new Scene();

  constructor({ faces, edges }) {
    this.buffers = [faces, edges].map(({ positions, starts }) => {
      const count = positions.length / 3;
      const geometry = new BufferGeometry()
        .setAttribute("position", new BufferAttribute(positions, 3))
        .setAttribute("paint", new BufferAttribute(new Uint8Array(3 * count), 3, true))
        .setAttribute("look", new BufferAttribute(new Uint8Array(2 * count), 2));
      return { geometry, starts };
    });
    this.#addLayer(SOLID, 1, 0.7, {});
    this.#addLayer(GLASS, 0.07, 0.16, { depthWrite: false });
    this.#addLayer(THROUGH, 0.5, 0.8, { depthWrite: false, depthTest: false });
  }

  /** Returns the members that a click can reach: those seen through the others, and the solid ones. */
  paint({ shown, chosen, matching, colouring }) {
    const layers = new Map();
    for (const member of shown) {
      const context = member.kind === "slab" || member.status === "out_of_scope";
      layers.set(member, chosen.has(member) || (matching ? matching.has(member) : !context) ? SOLID : GLASS);
    }
    const solid = shown.filter((member) => layers.get(member) === SOLID);
    const urgent = chosen.size
      ? solid.filter((member) => chosen.has(member))
      : solid.filter((member) => member.status === "fail");
    const through = urgent.length <= MOST_SEEN_THROUGH ? urgent : [];
    for (const member of through) layers.set(member, SOLID | THROUGH);
    for (const member of members) {
      const { colour, pattern } = paintOf(member, colouring);
      const picked = chosen.size === 1 && chosen.has(member);
      this.#write(member.number, picked ? CHOSEN : colour, [layers.get(member) ?? 0, PATTERNS[pattern] ?? 0]);
    }
    for (const { geometry } of this.buffers)
      geometry.attributes.paint.needsUpdate = geometry.attributes.look.needsUpdate = true;
    return { through, solid };
  }

  #write(number, colour, look) {
    const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
    for (const { geometry, starts } of this.buffers) {
      const { paint, look: looks } = geometry.attributes;
      for (let i = starts[number]; i < starts[number + 1]; i++) {
        for (let k = 0; k < 3; k++) paint.array[3 * i + k] = channels[k];
        for (let k = 0; k < 2; k++) looks.array[2 * i + k] = look[k];
      }
    }
  }

  #addLayer(layer, faceAlpha, edgeAlpha, options) {
    const material = (fragmentShader, alpha, more) =>
      new ShaderMaterial({
        vertexShader: VERTEX_SHADER,
        fragmentShader,
        uniforms: { layer: { value: layer }, alpha: { value: alpha }, pixel: { value: devicePixelRatio } },
        transparent: alpha < 1,
        ...options,
        ...more,
      });
    const behindEdges = {
      side: DoubleSide,
      forceSinglePass: true,
      polygonOffset: true,
      polygonOffsetFactor: 1,
      polygonOffsetUnits: 1,
    };
    const objects = [
      new Mesh(this.buffers[0].geometry, material(FACE_SHADER, faceAlpha, behindEdges)),
      new LineSegments(this.buffers[1].geometry, material(EDGE_SHADER, edgeAlpha, {})),
    ];
    for (const object of objects)
      this.scene.add(
        Object.assign(object, { renderOrder: this.scene.children.length, frustumCulled: false }),
      );
  }
}
