// The engine behind `anystar serve`. `web/build` puts `static/backend.js` in the place of this file.

/** @import { Backend, SearchEvent } from "./api.js" */

const RETRY_MS = 1000;
const NO_ANSWER = "The server does not answer. Start `anystar serve` again, and this page will go on.";

/** @type {(problem: string | undefined) => void} */
let onConnection = () => {};
let isLost = false;

/**
 * @param {string} call
 * @param {object} request
 * @param {AbortSignal | null} signal
 */
function post(call, request, signal = null) {
  const headers = { "Content-Type": "application/json" };
  return fetch(`api/${call}`, { method: "POST", headers, body: JSON.stringify(request), signal });
}

async function awaitServer() {
  isLost = true;
  onConnection(NO_ANSWER);
  while (isLost) {
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    isLost = await post("stop", { id: 0 }).then(
      (response) => !response.ok,
      () => true,
    );
  }
  onConnection(undefined);
}

/**
 * Puts one plain message in the place of each browser's own for a broken connection.
 * @param {unknown} error
 * @returns {never}
 */
function lost(error) {
  if (error instanceof DOMException && error.name === "AbortError") throw error;
  if (!isLost) awaitServer();
  throw new Error("The server does not answer.");
}

/** @type {typeof post} */
async function send(call, request, signal) {
  const response = await post(call, request, signal).catch(lost);
  if (!response.ok) throw new Error(await response.text().catch(lost));
  return response;
}

/**
 * Reads the server-sent events of a search. An `EventSource` cannot post the level, and would start the search again
 * whenever it lost the connection.
 * @param {Response} response
 * @param {(event: SearchEvent) => void} onEvent
 */
async function readEvents(response, onEvent) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (;;) {
    const text = (await reader?.read().catch(lost))?.value ?? lost("the events end before the result");
    pending += text;
    // One event of a trace can take hundreds of chunks.
    if (!text.includes("\n")) continue;
    const messages = pending.split("\n\n");
    pending = messages.pop() ?? "";
    for (const message of messages) {
      const event = JSON.parse(message.slice("data: ".length));
      onEvent(event);
      if (event.event === "result") return;
    }
  }
}

/** @type {Backend} */
export const backend = {
  async ask(call, request = {}) {
    return (await send(call, request)).json().catch(lost);
  },

  search(request, onEvent) {
    const connection = new AbortController();
    /** @type {(id: number) => void} */
    let onId = () => {};
    const id = new Promise((resolve) => (onId = resolve));
    const ended = send("solve", request, connection.signal).then((response) =>
      readEvents(response, (event) => {
        if (event.event === "started") onId(event.id);
        onEvent(event);
      }),
    );
    return {
      ended,
      stop: () => id.then((id) => send("stop", { id })).catch(() => {}),
      // Hanging up cancels the search.
      abandon: () => connection.abort(),
    };
  },

  watchConnection(listener) {
    onConnection = listener;
  },
};
