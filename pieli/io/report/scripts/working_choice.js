// How much of the working is printed.

import { say } from "./data.js";
import { choice } from "./dom.js";

export const WORKINGS = { governing: say("Governing and failing checks"), all: say("Every check") };

export function workingChoice() {
  return choice(say("Working shown for"), Object.entries(WORKINGS), () => {});
}
