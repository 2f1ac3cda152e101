// Talking to the server, and telling the page when its state has changed.

import { report, say } from "./data.js";

const BUSY_PAUSE_MS = 200;
const IDLE_PAUSE_MS = 1500;
const listeners = new Set();
let timer = null;
let known = "";
let latest = null;

/** Calls back now and at each change, for as long as the node is in the page. */
export function watch(node, show) {
  listeners.add({ node, show });
  if (latest) show(latest);
  return node;
}

/** The answer. One that has `errors` gives them by the field's key, or under "" for the whole. */
export async function ask(path, options) {
  try {
    const response = await fetch(path, options);
    if (response.ok) return await response.json();
  } catch {
    // It is gone, which the same sentence covers.
  }
  return { errors: { "": say("The workbench has stopped. Run pieli open again, and use its new link.") } };
}

export async function act(action, order = {}) {
  const answer = await ask(`do/${action}`, { method: "POST", body: JSON.stringify(order) });
  await poll();
  return answer;
}

export async function poll() {
  const answer = await ask("state");
  clearTimeout(timer);
  if (!answer.errors && answer.revision !== report.revision) return location.reload();
  const state = answer.errors ? { ...latest, progress: null, error: answer.errors[""] } : answer;
  if (JSON.stringify(state) !== known) {
    [latest, known] = [state, JSON.stringify(state)];
    for (const listener of listeners) {
      if (listener.node.isConnected) listener.show(state);
      else listeners.delete(listener);
    }
  }
  if (!answer.errors) timer = setTimeout(poll, state.progress ? BUSY_PAUSE_MS : IDLE_PAUSE_MS);
}
