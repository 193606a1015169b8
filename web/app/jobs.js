// The short searches behind a trace, an estimate or a hint. They run one at a time, since the server allows two searches at
// once and the other place is the main search's.

import { Run } from "./run.js";

/** @import { SearchRequest } from "./api.js" */

let lastJob = Promise.resolve();

/** A place for one job, where a new one takes over from the one before. */
export class JobSlot {
  /** @type {Run | undefined} */
  #wanted;

  /**
   * Gives the finished run, or undefined if it is no longer wanted.
   * @param {SearchRequest} request
   * @param {(run: Run) => void} onNews
   */
  async run(request, onNews = () => {}) {
    this.cancel();
    const run = new Run(request);
    this.#wanted = run;
    lastJob = lastJob.then(() => (this.#wanted === run ? run.follow(() => onNews(run)) : undefined));
    await lastJob;
    return this.#wanted === run ? run : undefined;
  }

  cancel() {
    this.#wanted?.stop();
    this.#wanted = undefined;
  }
}
