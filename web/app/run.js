// One search, as its events have told it.

import { messageOf } from "./api.js";
import { backend } from "./backend.js";

/** @import { Parts, Progress, Result, Search, SearchEvent, SearchRequest, Solution, Started, TraceEvent } from "./api.js" */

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
  /** @type {TraceEvent[]} */
  nodes = [];
  /** Whether the trace has reached its limit, and so lacks the last nodes. */
  isCutShort = false;
  /** @type {Parts} */
  parts = {};
  /** @type {number | undefined} */
  peakMb;
  /** @type {Result | undefined} */
  result;
  /** @type {string | undefined} */
  failure;
  /** @type {Search | undefined} */
  #search;
  #isStopped = false;

  /** @param {SearchRequest} request */
  constructor(request) {
    this.request = request;
  }

  /** Whether the configuration's next strategy should follow. */
  get isFollowed() {
    return this.result !== undefined && !this.#isStopped && !this.started?.is_last;
  }

  get isOver() {
    return this.result !== undefined || this.failure !== undefined;
  }

  /** Searches to the end. */
  async follow(onNews = () => {}) {
    this.#search = backend.search(this.request, (event) => {
      this.#record(event);
      onNews();
    });
    await this.#search.ended.catch((error) => (this.failure ??= messageOf(error)));
    onNews();
  }

  /** Ends the search as a deadline would: its result still arrives. */
  stop() {
    if (!this.#isStopped && !this.isOver) this.#search?.stop();
    this.#isStopped = true;
  }

  abandon() {
    this.failure = "Another level was chosen.";
    this.#search?.abandon();
  }

  /** @param {SearchEvent} event */
  #record(event) {
    if (event.event === "started") {
      this.started = event;
    } else if (event.event === "nodes") {
      this.nodes = this.nodes.concat(event.nodes);
      this.isCutShort = event.is_full;
    } else {
      this.#recordProgress(event);
      if (event.event === "solution") this.plans.push(event);
      if (event.event === "result") this.result = event;
    }
  }

  /** @param {Progress} progress */
  #recordProgress({
    seconds,
    cost,
    lower_bound,
    expanded = this.now.expanded,
    memory_mb,
    explored = [],
    parts,
  }) {
    const isNews = cost !== this.now.cost || lower_bound !== this.now.lower_bound;
    this.now = { seconds: Math.max(seconds, this.now.seconds), cost, lower_bound, expanded };
    if (isNews) this.history.push(this.now);
    if (memory_mb) this.peakMb = Math.max(this.peakMb ?? 0, memory_mb);
    if (explored.length > 0) this.explored = this.explored.concat(explored);
    if (parts) this.parts = parts;
  }
}
