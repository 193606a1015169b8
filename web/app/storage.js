// What the browser keeps for the next visit. It may refuse, as in a private window or when it is full, and the page then
// goes on without.

/** Several sites can share one host, and so its storage. */
const PREFIX = `anystar:${location.pathname.replace(/index\.html$/, "")}:`;

/**
 * @param {string} key
 * @returns {any} It is undefined if nothing is kept.
 */
export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? "");
  } catch {
    return undefined;
  }
}

/**
 * @param {string} key
 * @param {unknown} value
 * @returns {boolean} Whether it is kept.
 */
export function remember(key, value) {
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
