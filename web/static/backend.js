// The engine as WebAssembly. One worker answers the calls, and each search has another to itself.

/** @import { Backend, Progress, Result, SearchEvent } from "../app/api.js" */

/**
 * A search looks at its limits between steps, and a script or a large table can make one step long. So long after Stop
 * or the deadline, the worker is ended from outside. The page has every plan by then, and loses only the last counts.
 */
const STOP_GRACE_MS = 120;
const DEADLINE_GRACE_MS = 500;
/** A worker cannot give memory back, so one that has taken more is not used again. */
const MOST_IDLE_MB = 256;

/** Not `compileStreaming`, which needs a host that knows the media type of WebAssembly. */
const compiled = fetch(new URL("anystar.wasm", import.meta.url)).then(async (response) => {
  if (!response.ok) throw new Error(`The engine cannot be loaded: ${response.url} gives ${response.status}.`);
  return WebAssembly.compile(await response.arrayBuffer());
});

async function newWorker() {
  const module = await compiled;
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.postMessage({ module });
  return worker;
}

/** @type {Promise<Worker> | undefined} */
let answerer;
/** @type {Promise<Worker>[]} */
const idle = [];
/** Calls are made one at a time, so that each answer is known to be that of the last. */
let lastCall = Promise.resolve();

/**
 * @param {string} call
 * @param {object} request
 */
async function callWorker(call, request) {
  answerer ??= newWorker();
  const worker = await answerer;
  const { answer, error, is_broken } = await new Promise((resolve) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = () => resolve({ error: "The engine cannot be loaded.", is_broken: true });
    worker.postMessage({ call, request: JSON.stringify(request) });
  });
  if (is_broken) {
    worker.terminate();
    answerer = undefined;
  }
  if (error) throw new Error(error);
  return answer;
}

class WorkerSearch {
  #worker = idle.pop() ?? newWorker();
  #onEvent;
  /** @type {Progress | undefined} The latest figures, once the search has started. */
  #progress;
  #began = performance.now();
  /** @type {number[]} */
  #timers = [];
  #isOver = false;
  /** @type {(error?: Error) => void} */
  #settle = () => {};
  /** @type {Promise<void>} */
  ended = new Promise((resolve, reject) => {
    this.#settle = (error) => (error ? reject(error) : resolve());
  });

  /**
   * @param {object} request
   * @param {(event: SearchEvent) => void} onEvent
   */
  constructor(request, onEvent) {
    this.#onEvent = onEvent;
    const begin = (/** @type {Worker} */ worker) => {
      if (this.#isOver) return;
      worker.onmessage = ({ data }) => this.#receive(data);
      worker.onerror = () => this.#end(false, new Error("The engine cannot be loaded."));
      worker.postMessage({ call: "solve", request: JSON.stringify(request) });
    };
    this.#worker.then(begin, (error) => this.#end(false, error));
  }

  stop() {
    if (this.#isOver) return;
    this.#worker.then((worker) => worker.postMessage({ call: "stop" }));
    this.#cutOffAfter(STOP_GRACE_MS, "interrupt");
  }

  abandon() {
    this.#end(false, new Error("The search was abandoned."));
  }

  /** @param {SearchEvent | { error: string }} message */
  #receive(message) {
    if (this.#isOver) return;
    if ("error" in message) {
      if (this.#progress) this.#cutOff("error", [message.error]);
      else this.#end(false, new Error(message.error));
      return;
    }
    if (message.event === "started") {
      this.#began = performance.now();
      this.#progress = { seconds: 0, cost: null, lower_bound: null };
      // A timer cannot wait for more than 24 days.
      const limit = 1000 * (message.time_limit ?? Infinity) + DEADLINE_GRACE_MS;
      if (limit < 2 ** 31) this.#cutOffAfter(limit, "time");
    } else if (message.event !== "nodes") {
      this.#progress = message;
    }
    if (message.event === "result") this.#end((message.memory_mb ?? 0) < MOST_IDLE_MB);
    this.#onEvent(message);
  }

  /**
   * @param {number} milliseconds
   * @param {string} stopped
   */
  #cutOffAfter(milliseconds, stopped) {
    this.#timers.push(window.setTimeout(() => this.#cutOff(stopped, []), milliseconds));
  }

  /**
   * Gives the result that the worker no longer can. It claims nothing but what the worker has already proved.
   * @param {string} stopped
   * @param {string[]} notes
   */
  #cutOff(stopped, notes) {
    const { cost = null, lower_bound = null } = this.#progress ?? {};
    const [seconds, status] = [
      (performance.now() - this.#began) / 1000,
      cost === null ? "unknown" : "solved",
    ];
    /** @type {Result} */
    const result = { event: "result", status, stopped, notes, seconds, cost, lower_bound, proved_by: null };
    this.#end(false);
    this.#onEvent(result);
  }

  /**
   * @param {boolean} keepsWorker
   * @param {Error} [error]
   */
  #end(keepsWorker, error) {
    if (this.#isOver) return;
    this.#isOver = true;
    this.#timers.forEach(clearTimeout);
    if (keepsWorker) idle.push(this.#worker);
    else
      this.#worker.then(
        (worker) => worker.terminate(),
        () => {},
      );
    this.#settle(error);
  }
}

/** @type {Backend} */
export const backend = {
  ask(call, request = {}) {
    const answer = lastCall.then(() => callWorker(call, request));
    lastCall = answer.catch(() => {});
    return answer;
  },
  search: (request, onEvent) => new WorkerSearch(request, onEvent),
  // There is no connection to lose.
  watchConnection() {},
};
