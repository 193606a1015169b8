// One search, as its events have told it, and its verdict in words.

import { grouped } from "../player/dom.js";
import { ask, messageOf, search } from "./api.js";

/**
 * @import { Address, Parts, Progress, Result, SearchEvent, Solution, Started } from "./api.js"
 * @typedef {{ tone: "running" | "good" | "warm" | "bad", headline: string, detail: string }} Verdict
 */

/** @type {Record<string, string | undefined>} */
const STOPS = {
  time: "Time limit",
  memory: "Memory limit",
  nodes: "Node limit",
  interrupt: "Stopped",
  first: "First plan",
  error: "Failed",
};

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds >= 1) return `${seconds.toFixed(seconds < 100 ? 1 : 0)} s`;
  return `${(seconds * 1000).toFixed(seconds < 0.01 ? 1 : 0)} ms`;
}

export class Run {
  /** @type {Started | undefined} */
  started;
  /** @type {Solution[]} */
  plans = [];
  /** @type {Progress[]} The moments at which the cost or the bound changed. */
  history = [];
  /** @type {Progress} */
  now = { seconds: 0, cost: null, lower_bound: null };
  /** @type {number[]} */
  explored = [];
  /** @type {Parts} */
  parts = {};
  /** @type {number | undefined} */
  peakMb;
  /** @type {Result | undefined} */
  result;
  /** @type {string | undefined} */
  failure;
  #connection = new AbortController();
  #shouldStop = false;

  /**
   * @param {string} toml
   * @param {number} turn Which of the configuration's strategies to run.
   */
  constructor(toml, turn) {
    this.toml = toml;
    this.turn = turn;
  }

  /** Whether the configuration's next strategy should follow. */
  get isFollowed() {
    return this.result !== undefined && !this.#shouldStop && !this.started?.is_last;
  }

  get isOver() {
    return this.result !== undefined || this.failure !== undefined;
  }

  /**
   * @param {Address} level
   * @param {() => void} onNews
   */
  async follow(level, onNews) {
    try {
      for await (const event of search(
        { level, toml: this.toml, turn: this.turn },
        this.#connection.signal,
      )) {
        this.#record(event);
        onNews();
      }
      if (!this.result) throw new Error("The server closed the connection.");
    } catch (error) {
      this.failure = this.#connection.signal.aborted ? "Another level was chosen." : messageOf(error);
    }
    onNews();
  }

  /** Ends the search as a deadline would: its result still arrives. */
  stop() {
    this.#shouldStop = true;
    if (this.started) ask("stop", { id: this.started.id }).catch(() => this.abandon());
  }

  /** Hangs up, which cancels the search. */
  abandon() {
    this.#connection.abort();
  }

  /** @param {SearchEvent} event */
  #record(event) {
    if (event.event === "started") {
      this.started = event;
      if (this.#shouldStop) this.stop();
      return;
    }
    const { seconds, cost, lower_bound, expanded = this.now.expanded, memory_mb, explored = [] } = event;
    const isNews = cost !== this.now.cost || lower_bound !== this.now.lower_bound;
    this.now = { seconds: Math.max(seconds, this.now.seconds), cost, lower_bound, expanded };
    if (isNews) this.history.push(this.now);
    if (memory_mb) this.peakMb = Math.max(this.peakMb ?? 0, memory_mb);
    if (explored.length > 0) this.explored = this.explored.concat(explored);
    if (event.parts) this.parts = event.parts;
    if (event.event === "solution") this.plans.push(event);
    if (event.event === "result") this.result = event;
  }

  /** How far above the optimum the best plan can be, rounded up so that it stays true. */
  get gap() {
    const { cost, lower_bound: bound } = this.now;
    if (cost === null || bound === null || (bound === 0 && cost > 0)) return undefined;
    return `${cost === bound ? 0 : Math.ceil((1000 * (cost - bound)) / bound) / 10}%`;
  }

  /** @returns {Verdict} */
  get verdict() {
    const { result, gap } = this;
    if (this.failure !== undefined && !result)
      return { tone: "bad", headline: "Cut off", detail: this.failure };
    if (!result)
      return {
        tone: "running",
        headline: "Searching…",
        detail: gap ? `So far, within ${gap} of optimal.` : "Stop keeps the best plan so far.",
      };
    const notes = result.notes.map((note) => `${note[0].toUpperCase()}${note.slice(1).replace(/\.?$/, ".")}`);
    const say = (/** @type {string} */ first) => [first, ...notes].join(" ");
    const stop = STOPS[result.stopped];
    const proved = result.proved_by ? `Proved by ${result.proved_by}` : "Proved";
    const bound = `${proved}: no plan costs less than ${grouped(result.lower_bound)}.`;
    if (result.proved_by && ["solved", "unknown"].includes(result.status)) notes.unshift(bound);
    switch (result.status) {
      case "optimal":
        return {
          tone: "good",
          headline: "Optimal",
          detail: say(bound),
        };
      case "unsolvable":
        return { tone: "bad", headline: "Unsolvable", detail: say(`${proved}: the level has no plan.`) };
      case "solved":
        return {
          tone: "warm",
          headline: gap ? `Within ${gap} of optimal` : "Solved",
          detail: say(`${stop ?? "Finished"}. A cheaper plan may exist.`),
        };
      default:
        return {
          tone: "bad",
          headline: stop ?? "No plan",
          detail: say("No plan was found, but one may exist."),
        };
    }
  }
}
