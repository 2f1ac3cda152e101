// Fields whose text outlives a reload until it is saved, each with room for what is wrong with it.

import { say } from "./data.js";
import { fill, h } from "./dom.js";
import { act, ask } from "./server.js";
import { ACTIONS, SOURCES } from "./words.js";

const WORDS = {
  ...ACTIONS,
  true: say("yes"),
  false: say("no"),
  rigid: say("a rigid base"),
  ground: say("the ground"),
  none: say("none"),
  left: say("left"),
  right: say("right"),
  both: say("both"),
  one: say("one"),
  all: say("all"),
  pinned: say("pinned at both ends"),
  fixed_pinned: say("fixed and pinned"),
  fixed: say("fixed"),
  hinged: say("hinged"),
  cantilever: say("cantilever"),
  sway: say("fixed, free to sway"),
};
const worded = (value) => (Object.hasOwn(WORDS, value) ? WORDS[value] : value);

/** Keeps what is typed in the input under this name, and puts back what was kept. */
export function drafted(name, input) {
  input.value = localStorage.getItem(name) ?? input.value;
  input.dataset.draft = name;
  input.addEventListener("input", () => localStorage.setItem(name, input.value));
  return input;
}

export function errorLine(key) {
  return h("p.error", { "data-for": key, role: "alert" });
}

/** Sends an action. Its errors go beside their fields, and only success forgets the drafts. */
export async function submit(form, action, order) {
  const drafts = [...form.querySelectorAll("[data-draft]")].map((input) => [input.dataset.draft, input.value]);
  // The page may be loaded again before the answer is handled.
  for (const [name] of drafts) localStorage.removeItem(name);
  const { errors } = await act(action, order);
  for (const [name, text] of errors ? drafts : []) localStorage.setItem(name, text);
  showErrors(form, errors);
  return !errors;
}

export function showErrors(form, errors) {
  for (const line of form.querySelectorAll("p.error")) line.textContent = errors?.[line.dataset.for] ?? "";
  for (const input of form.querySelectorAll("[name]")) input.ariaInvalid = errors?.[input.name] ? "true" : null;
  form.querySelector("[aria-invalid]")?.focus();
}

/** Fills a node with what `build` makes of the form of the project, or of the member with this key. */
export function withForm(key, build) {
  const node = h("div");
  ask(key ? `form?${new URLSearchParams({ key })}` : "form").then((form) =>
    fill(node, form.errors ? h("p.error", form.errors[""]) : build(form)),
  );
  return node;
}

/** `found` has what holds at present for fields that Pieli would otherwise fill from the model. */
export function settingsForm(key, groups, { found = {}, saved = () => {} } = {}) {
  const fields = groups.flatMap(([, group]) => group);
  const onsubmit = async (event) => {
    event.preventDefault();
    const entries = fields.map((field) => [field.key, form.elements[field.key].value, field.text]);
    const typed = Object.fromEntries(entries.filter(([, text, before]) => text !== before));
    if (await submit(form, "decide", { key, typed })) saved();
  };
  const row = (field) => fieldRow(field, `${key ?? "project"}/${field.key}`, found[field.key]);
  const form = h(
    "form.settings",
    { onsubmit },
    groups.map(([title, group]) => h("fieldset", title && h("legend", title), group.map(row))),
    errorLine(""),
    h("p.buttons", h("button.primary", say("Save and check"))),
  );
  return form;
}

/** Left empty, it shows what then holds. */
export function control(field, otherwise = worded(field.otherwise)) {
  return field.choices.length
    ? h(
        "select",
        { name: field.key },
        h("option", { value: "" }, otherwise && `(${otherwise})`),
        field.choices.map((value) => h("option", { value, selected: value === field.text }, worded(value))),
      )
    : h("input", { name: field.key, value: field.text, placeholder: otherwise, autocomplete: "off" });
}

function fieldRow(field, draft, found) {
  const input = control(field, String((!field.text && found) || worded(field.otherwise)));
  return h(
    "div.field",
    h("label", h("span", field.label, field.unit && `, ${field.unit}`), drafted(draft, input)),
    h(`span.source.${field.source}`, SOURCES[field.source]),
    errorLine(field.key),
  );
}
