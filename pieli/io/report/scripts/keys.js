// Keyboard shortcuts. Everything else is reached with Tab, as links, buttons and <details>.

import { addressOf } from "./badges.js";
import { filterAddress } from "./selection.js";

/** `neighbour(step)` gives the element before or after the open one. */
export function listenToKeys(neighbour, navigate) {
  const open = (step) => neighbour(step) && navigate(addressOf(neighbour(step)));
  const shortcuts = {
    "/": () => {
      navigate(filterAddress());
      document.getElementById("search").select();
    },
    j: () => open(1),
    k: () => open(-1),
    Escape: () => location.hash.startsWith("#element/") && navigate(filterAddress()),
  };
  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]")) return;
    const typing = event.target.matches("input:not([type=checkbox]), textarea, select");
    if (moveInList(event)) event.preventDefault();
    else if (!typing && Object.hasOwn(shortcuts, event.key)) {
      event.preventDefault();
      shortcuts[event.key]();
    }
  });
}

/** The arrows move between the search box and the rows, and Enter in the box opens the first row. */
function moveInList({ key, target }) {
  const stops = [...document.querySelectorAll("#search, main table.elements tbody a")];
  const place = stops.indexOf(target);
  if (place < 0) return false;
  if (key === "Enter" && place === 0) stops[1]?.click();
  const step = { ArrowDown: 1, ArrowUp: -1 }[key];
  if (step) stops[place + step]?.focus();
  return Boolean(step);
}
