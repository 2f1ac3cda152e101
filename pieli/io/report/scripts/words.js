// What the results' keywords are called.

import { report, say } from "./data.js";

export const TITLE = report.project || report.files.join(", ") || "Pieli";

/** The gravest first. */
export const STATUSES = {
  fail: say("Fails"),
  not_checked: say("Not checked"),
  pass: say("Passes"),
  out_of_scope: say("Out of scope"),
};

const kinds = Object.entries(report.kinds);

/** The kinds of element, in the plural. */
export const KINDS = Object.fromEntries(kinds.map(([kind, [, plural]]) => [kind, plural]));

/** Members, the roles of parts, and what a part is designed as. */
export const NOUNS = {
  ...Object.fromEntries(kinds.map(([kind, [title]]) => [kind, title])),
  slab: say("Slab"),
  beam: say("Beam"),
  pile: say("Pile"),
  pier: say("Pier"),
  lintel: say("Lintel"),
  sill: say("Sill"),
  panel: say("Panel"),
  deep_beam: say("Deep beam"),
  pad: say("Pad footing"),
  strip: say("Strip footing"),
  pile_cap: say("Pile cap"),
  ground_beam: say("Ground beam"),
  raft: say("Raft"),
};

export const ACTIONS = {
  permanent: say("Permanent"),
  imposed: say("Imposed"),
  snow: say("Snow"),
  roof: say("Roof maintenance"),
  earth: say("Earth pressure"),
  wind: say("Wind"),
  imperfection: say("Imperfection"),
  relief: say("Imposed, taken off"),
};

export const ANALYSES = { statics: say("statics"), elastic: say("elastic") };

export const SOURCES = { model: say("Model"), settings: say("Settings"), default: say("Default") };

export const SEVERITIES = { error: say("Error"), warning: say("Warning"), info: say("Note") };

export function storeyName(storey) {
  return storey || say("No storey");
}

export function memberName(member) {
  return member.name || NOUNS[member.kind] || member.global_id;
}

export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
