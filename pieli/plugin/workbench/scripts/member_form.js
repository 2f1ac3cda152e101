// The form of one member. What is typed is one flat object, by keys such as "loads[2].axial_kN".

import { report, say } from "./data.js";
import { fill, h, table } from "./dom.js";
import { control, errorLine, showErrors } from "./forms.js";
import { rowsOf, withRows } from "./member_rows.js";
import { memberSketch } from "./member_sketch.js";
import { ask } from "./server.js";

const DRAFT = `member/${report.kind}/${report.saved}`;

export function addressOfMember(name) {
  return `member?${new URLSearchParams({ name })}`;
}

export function memberForm() {
  const draft = localStorage.getItem(DRAFT);
  const [form, sketch] = [h("form.member"), h("figure.sketch")];
  const typed = () => Object.fromEntries(new FormData(form));
  const changed = () => {
    localStorage.setItem(DRAFT, JSON.stringify(typed()));
    form.classList.add("changed");
    fill(sketch, memberSketch(report.kind, typed()));
  };
  const build = (texts) => {
    const rebuild = (edit) => {
      build(edit(typed()));
      changed();
    };
    const name = { key: "name", label: say("Name"), choices: [], otherwise: "" };
    const groups = report.form.groups.map(([title, fields], i) =>
      h(
        "fieldset",
        h("legend", title),
        (i ? fields : [name, ...fields]).map((field) => fieldRow(field, texts)),
      ),
    );
    const lists = report.form.lists.map((list) => listOf(list, texts, rebuild));
    fill(
      form,
      h("div.beside", h("div", groups[0], lists.slice(0, -1)), sketch),
      lists.at(-1),
      groups.slice(1),
      errorLine(""),
      h("p.buttons", h("button.primary", say("Save and check"))),
    );
    fill(sketch, memberSketch(report.kind, typed()));
  };
  form.oninput = changed;
  form.onsubmit = async (event) => {
    event.preventDefault();
    const order = { key: report.saved, text: report.kind, typed: typed() };
    form.ariaBusy = "true";
    const { errors } = await ask("do/member", { method: "POST", body: JSON.stringify(order) });
    form.ariaBusy = null;
    showErrors(form, errors);
    if (errors) return;
    localStorage.removeItem(DRAFT);
    history.replaceState(null, "", `${addressOfMember(order.typed.name.trim())}#answer`);
    location.reload();
  };
  build(draft ? JSON.parse(draft) : report.texts);
  form.classList.toggle("changed", Boolean(draft));
  showErrors(form, { "": report.error });
  return form;
}

const labelOf = ({ label, unit }) => [label, unit].filter(Boolean).join(/^[xy],/.test(unit) ? " " : ", ");

function fieldRow(field, texts) {
  const input = control({ ...field, text: texts[field.key] ?? "" });
  return h("div.field", h("label", h("span", labelOf(field)), input), errorLine(field.key));
}

function listOf([list, title, columns], texts, rebuild) {
  const button = (text, change) => {
    const onclick = () => rebuild((now) => withRows(now, list, change(rowsOf(now, list))));
    return h("button.link", { type: "button", onclick }, text);
  };
  const keyOf = (i, column) => `${list}[${i + 1}]${column ? `.${column.key}` : ""}`;
  const cell = (row, i, column) => {
    const input = control({ ...column, key: keyOf(i, column), text: row[column.key] ?? "" });
    return Object.assign(input, { ariaLabel: `${labelOf(column)} ${i + 1}` });
  };
  const rows = rowsOf(texts, list);
  const cells = rows.map((row, i) => [
    i + 1,
    ...columns.map((column) => cell(row, i, column)),
    button(say("Remove"), (all) => all.toSpliced(i, 1)),
  ]);
  const headings = [["", "tight"], ...columns.map((column) => [labelOf(column), column.key]), ["", "tight"]];
  return h(
    "fieldset.list",
    { name: list },
    h(
      "legend",
      title,
      " ",
      button(say("Add"), (all) => [...all, { [columns[0].key]: "" }]),
    ),
    rows.length > 0 && h("div.wide", table("", headings, cells)),
    rows.map((_, i) => [null, ...columns].map((column) => errorLine(keyOf(i, column)))),
  );
}
