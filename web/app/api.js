// Talking to the server.

/**
 * @import { Frame } from "../player/timeline.js"
 *
 * @typedef {{ name: string, bytes?: string, number: number }} Address
 *   A level of a file on the server, or of an upload with one character for each byte.
 * @typedef {{ name: string, summary: string }} Plugin
 *
 * @typedef {object} Catalog
 * @property {string[]} files
 * @property {number} largest_upload
 * @property {{ name: string, toml: string }[]} presets
 * @property {Record<string, { strategies: Plugin[], heuristics: Plugin[] }>} puzzles
 *
 * @typedef {object} Progress What every event of a search may carry.
 * @property {number} seconds
 * @property {number | null} cost
 * @property {number | null} lower_bound
 * @property {number} [expanded]
 * @property {number | null} [memory_mb]
 * @property {Parts} [parts]
 * @property {number[]} [explored] The squares of a maze that were first expanded since the last event.
 *
 * @typedef {object} Started
 * @property {"started"} event
 * @property {number} id
 * @property {string} objective
 * @property {string} strategy
 * @property {string} heuristic
 * @property {boolean} is_last Whether the configuration has no more strategies to run.
 *
 * @typedef {Record<string, { calls: number, removed: number }>} Parts
 *   What each heuristic, check and rule has done, by name.
 *
 * @typedef {Progress & { event: "snapshot" }} Snapshot
 * @typedef {Progress & { event: "solution", cost: number, plan: string, moves: number, pushes: number | null, found_by: string, frames: Frame[] | null }} Solution
 * @typedef {Progress & { event: "result", status: string, stopped: string, notes: string[], proved_by: string | null }} Result
 * @typedef {Started | Snapshot | Solution | Result} SearchEvent
 */

/**
 * @param {string} path
 * @param {object} body
 * @param {AbortSignal | null} signal
 */
async function send(path, body, signal = null) {
  const request = {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
    signal,
  };
  const response = await fetch(`/api/${path}`, request).catch(() => {
    throw new Error("The server does not answer. Is `anystar serve` still running?");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/**
 * @param {string} path
 * @param {object} body
 */
export async function ask(path, body = {}) {
  return (await send(path, body)).json();
}

/**
 * The server-sent events of a search. They are read with `fetch`, because an `EventSource` cannot post
 * the level, and would start the search again whenever it lost the connection.
 * @param {object} request
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<SearchEvent>}
 */
export async function* search(request, signal) {
  const reader = (await send("solve", request, signal)).body
    ?.pipeThrough(new TextDecoderStream())
    .getReader();
  let pending = "";
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    const messages = (pending + chunk.value).split("\n\n");
    pending = messages.pop() ?? "";
    for (const message of messages) yield JSON.parse(message.slice("data: ".length));
  }
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}
