// The values that a calculation rests on, and where each came from.

import { say } from "./data.js";
import { h, section, table } from "./dom.js";
import { quantity } from "./numbers.js";
import { SOURCES } from "./words.js";

export function inputsSection(inputs = []) {
  const row = ([name, value, unit, source]) => [
    name,
    typeof value === "number" ? quantity(value, unit) : `${value} ${unit}`,
    h(`span.source.${source}`, SOURCES[source]),
  ];
  const columns = [[say("Input")], [say("Value")], [say("Comes from"), "tight"]];
  return inputs.length > 0 && section(say("Inputs"), table("inputs", columns, inputs.map(row)));
}
