// Typeset formulas such as "α_cc·f_ck/γ_c", and put their numbers in.

import { h } from "./dom.js";
import { figure, quantity } from "./numbers.js";

const SYMBOL = String.raw`\p{L}[\p{L}0-9′']*(?:_[\p{L}0-9]+(?:,[\p{L}0-9]+)*[′']?)?`;
const CONSTANT = String.raw`[0-9]+(?:[.,][0-9]+)*(?: (?:mm|m|MPa|kPa|kN|%)(?![\p{L}_]))?`;
const TOKEN = new RegExp(`${CONSTANT}|${SYMBOL}|.`, "gu");
const FUNCTIONS = /^(min|max|sin|cos|tan|cot|atan|arctan|exp|ln|log|abs)$/;
const SPACED = { "·": "\u200a·\u200a\u200b", "/": "\u200a/\u200a" };

export function symbol(name) {
  const [base, ...lower] = name.split("_");
  return h("span.math", h("i", base), lower.length > 0 && h("sub", lower.join(",")));
}

/** Some steps are explained in prose, such as "by strain compatibility". */
export function inSymbols({ formula, prose }) {
  if (prose)
    return h(
      "span.prose",
      formula.match(TOKEN).map((token) => (/._/.test(token) ? symbol(token) : token)),
    );
  return typeset(formula.match(TOKEN), symbol);
}

/** The formula with the value of each symbol in `known`, or null where that would add nothing. */
export function inNumbers({ formula, prose }, known) {
  const tokens = formula.match(TOKEN);
  if (prose || tokens.length === 1 || !tokens.some((token) => known.has(token))) return null;
  return typeset(tokens, (name, next) => {
    const step = known.get(name);
    if (!step) return symbol(name);
    const number = figure(step.value);
    const value = [number, step.unit && h("span.unit", quantity(step.value, step.unit).slice(number.length))];
    const raised = /^[²³⁴^]/.test(next) && (step.unit || number.includes("×"));
    return step.value < 0 || raised ? ["(", value, ")"] : value;
  });
}

function typeset(tokens, write) {
  const nodes = [];
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i];
    if (token === "^") {
      const end = tokens[i + 1] === "(" ? closing(tokens, i + 1) : i + 1;
      nodes.push(
        h("sup", typeset(end > i + 1 ? tokens.slice(i + 2, end) : tokens.slice(end, end + 1), write)),
      );
      i = end;
    } else if (/^\p{L}/u.test(token) && !FUNCTIONS.test(token)) {
      nodes.push(write(token, tokens[i + 1] ?? ""));
    } else {
      nodes.push(SPACED[token] ?? token);
    }
  }
  return h("span.math", nodes);
}

function closing(tokens, opening) {
  let depth = 0;
  for (let i = opening; i < tokens.length; i++) {
    depth += (tokens[i] === "(") - (tokens[i] === ")");
    if (depth === 0) return i;
  }
  return tokens.length;
}
