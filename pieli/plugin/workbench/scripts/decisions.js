// What the engineer can do about one member: try a remedy, change its inputs, or accept it.

import { detailsOf, say } from "./data.js";
import { folded, h } from "./dom.js";
import { drafted, errorLine, settingsForm, submit, withForm } from "./forms.js";

export function decisions(member) {
  const details = detailsOf(member);
  const isOpen = ["fail", "not_checked"].includes(member.status) && !member.accepted;
  return h(
    "section.decisions",
    withForm(member.key, ({ groups, remedies }) => [
      !member.accepted && remedies.map((text) => oneButton(member, "remedy", say("Try it"), text)),
      member.accepted && oneButton(member, "withdraw", say("Withdraw the acceptance")),
      isOpen && folded("accept", say("Accept it"), () => acceptance(member, details.parts)),
      groups[0][1].length > 0 &&
        folded("inputs", say("Change its inputs"), () =>
          settingsForm(member.key, groups, { found: present(member, details) }),
        ),
    ]),
  );
}

function oneButton({ key }, action, label, text = "") {
  const onsubmit = (event) => {
    event.preventDefault();
    submit(form, action, { key, text });
  };
  const form = h("form.remedy", { onsubmit }, h("button", label), " ", text, errorLine(""));
  return form;
}

function acceptance({ key }, parts) {
  const open = parts.filter((part) => part.status !== "pass");
  const reason = drafted(`${key}/reason`, h("textarea", { name: "reason", rows: 2 }));
  const which = h(
    "select",
    h("option", { value: "" }, say("The whole element")),
    open.map(({ id }) => h("option", id)),
  );
  const onsubmit = (event) => {
    event.preventDefault();
    submit(form, "accept", { key, part: which.value || null, text: reason.value });
  };
  const form = h(
    "form.acceptance",
    { onsubmit },
    h("label", say("Reason"), reason),
    errorLine("reason"),
    h("p.quiet", say("Its verdict stays. The acceptance lapses if the member or its forces change.")),
    errorLine(""),
    h("p.buttons", open.length > 1 && which, h("button.primary", say("Accept"))),
  );
  return form;
}

function present({ kind }, { geometry: size, specification: built, thickness_mm }) {
  const sizes = {
    wall: { thickness: size?.thickness_mm },
    column: size?.round ? { diameter: size.length_mm } : { width: size?.length_mm, depth: size?.thickness_mm },
    footing: { length: size?.length_mm, width: size?.thickness_mm, thickness: size?.height_mm },
    slab: { thickness: thickness_mm },
  };
  return {
    ...Object.fromEntries(Object.entries(sizes[kind] ?? {}).map(([name, mm]) => [`geometry.${name}_mm`, mm])),
    "concrete.strength_class": built?.concrete,
    "concrete.exposure": built?.exposure,
    "concrete.cover_mm": built?.cover_mm,
  };
}
