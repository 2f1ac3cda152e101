// Build DOM nodes. Strings become text nodes, so no name from a model is ever parsed as markup.

/** An HTML element: h("td.number", { title }, ...children). The attributes may be left out. */
export function h(name, ...content) {
  const [tag, ...classes] = name.split(".");
  return filled(document.createElement(tag), classes, content);
}

/** An SVG element, likewise. */
export function svg(name, ...content) {
  const [tag, ...classes] = name.split(".");
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), classes, content);
}

/** Replace a node's children. Arrays are flattened and empty values skipped. */
export function fill(node, ...children) {
  node.replaceChildren();
  return filled(node, [], children);
}

/** Columns are [title, class]. A row is an array of cell contents, or a ready <tr>. */
export function table(name, columns, rows, footer = []) {
  const cell = (tag, content, i) => h(tag, { class: columns[i][1] }, content);
  const row = (cells) =>
    cells instanceof Node
      ? cells
      : h(
          "tr",
          cells.map((content, i) => cell("td", content, i)),
        );
  return h(
    name ? `table.${name}` : "table",
    columns.some(([title]) => title) &&
      h(
        "thead",
        h(
          "tr",
          columns.map(([title], i) => cell("th", title, i)),
        ),
      ),
    h("tbody", rows.map(row)),
    footer.length > 0 && h("tbody.totals", footer.map(row)),
  );
}

export function section(title, ...content) {
  return h("section", h("h2", title), ...content);
}

export function bullets(sentences) {
  return h(
    "ul.bullets",
    sentences.map((sentence) => h("li", sentence)),
  );
}

/** A definition list of the [term, value] pairs that have a value. */
export function facts(pairs) {
  return h(
    "dl.facts",
    pairs.map(([term, value]) => value && h("div", h("dt", term), h("dd", value))),
  );
}

/** A <details> whose content is built when it is first opened. */
export function folded(name, summary, content, open = false) {
  const node = h(`details.${name}`, { open }, h("summary", summary), open && content());
  node.addEventListener("toggle", () => node.children.length === 1 && filled(node, [], [content()]));
  return node;
}

/** A <select> of [value, label] options. */
export function choice(label, options, onchange) {
  return h(
    "select",
    { "aria-label": label, onchange: (event) => onchange(event.target.value) },
    options.map(([value, text]) => h("option", { value }, text)),
  );
}

/** The items that are not empty, with a separator between them. */
export function joined(items, separator = " · ") {
  return items.filter(Boolean).flatMap((item, i) => (i ? [separator, item] : [item]));
}

function filled(node, classes, content) {
  const attributes = content[0]?.constructor === Object ? content.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (name === "style") node.style.cssText = value;
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  node.classList.add(...classes);
  for (const child of content.flat(Infinity)) if (child || child === 0) node.append(child);
  return node;
}
