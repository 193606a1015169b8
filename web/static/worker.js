// Runs the engine off the page's thread. `web/engine/src/lib.rs` is the other side.

/**
 * @typedef {object} Engine
 * @property {WebAssembly.Memory} memory
 * @property {(nameLength: number, length: number) => void} answer
 * @property {(length: number) => void} start
 * @property {() => number} step
 * @property {() => void} stop
 *
 * @typedef {{ module: WebAssembly.Module } | { call: string, request: string }} Order
 */

/** @type {Engine} */
let engine;
/** @type {Uint8Array} The call that the engine is about to read. */
let bytes;
/** Orders are obeyed in turn, and the first makes the engine. */
let obeyed = Promise.resolve();

const imports = {
  now: () => performance.now(),
  read_call: (/** @type {number} */ target) => new Uint8Array(engine.memory.buffer).set(bytes, target >>> 0),
  post: (/** @type {number} */ start, /** @type {number} */ length) => {
    const { buffer } = engine.memory;
    const message = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, start >>> 0, length)));
    postMessage({ ...message, memory_mb: buffer.byteLength / 2 ** 20 });
  },
};

/** @param {unknown} error */
function fail(error) {
  postMessage({ error: `The engine has failed, perhaps for want of memory: ${error}`, is_broken: true });
}

/** Between two steps the worker must take its messages. A message to itself waits for that, and a timer 4 ms more. */
const turns = new MessageChannel();
turns.port1.onmessage = () => {
  try {
    if (engine.step()) turns.port2.postMessage(null);
  } catch (error) {
    fail(error);
  }
};

/** @param {Order} order */
async function obey(order) {
  if ("module" in order) {
    const { exports } = await WebAssembly.instantiate(order.module, { worker: imports });
    engine = /** @type {any} */ (exports);
  } else if (order.call === "stop") {
    engine.stop();
  } else if (order.call === "solve") {
    bytes = new TextEncoder().encode(order.request);
    engine.start(bytes.length);
    turns.port2.postMessage(null);
  } else {
    bytes = new TextEncoder().encode(order.call + order.request);
    engine.answer(order.call.length, bytes.length);
  }
}

addEventListener("message", ({ data }) => {
  obeyed = obeyed.then(() => obey(data)).catch(fail);
});
