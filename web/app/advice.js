// What the engine can tell a player about the present position.

import { counted, grouped } from "../player/dom.js";
import { JobSlot } from "./jobs.js";
import { heuristicsOf, sentence } from "./verdict.js";

/**
 * @import { SearchRequest } from "./api.js"
 * @import { Run } from "./run.js"
 * @typedef {{ tone: string, text: string, plan?: string }} Advice
 */

/** A hint waits so long for a better plan than the first. More gives better hints, later. */
const HINT_SECONDS = 0.7;

/** @param {Run} run One that ended with no plan. */
function withoutPlan({ result, failure }) {
  if (result?.status === "unsolvable") {
    return {
      tone: "bad",
      text: ["No, this position is lost.", ...result.notes.slice(0, 1).map(sentence)].join(" "),
    };
  }
  return {
    tone: "warm",
    text: failure ?? "The search has found neither a way to win from here, nor a proof that there is none.",
  };
}

export class Adviser {
  #plans = new JobSlot();
  #estimates = new JobSlot();

  /** The position has changed, so that nobody waits for the answers any more. */
  cancel() {
    this.#plans.cancel();
    this.#estimates.cancel();
  }

  /**
   * Whether the position can be won, and how. It is undefined if the question has been cancelled.
   * @param {SearchRequest} position
   * @param {boolean} isHint Whether the plan should be a good one.
   * @returns {Promise<Advice | undefined>}
   */
  async findPlan(position, isHint) {
    const run = await this.#plans.run({ ...position, task: "advice" }, (run) => {
      if (run.plans.length > 0 && (!isHint || run.now.seconds > HINT_SECONDS)) run.stop();
    });
    const best = run?.plans.at(-1);
    if (!run || !best) return run && withoutPlan(run);
    const length = counted(best.moves, "more move");
    const known =
      run.result?.status === "optimal"
        ? `An optimal plan from here has ${length}.`
        : `There is a way with ${length}.`;
    return { tone: "good", text: `${isHint ? "Follow the arrow." : "Yes."} ${known}`, plan: best.plan };
  }

  /**
   * The estimate of the configuration's heuristic, in words.
   * @param {SearchRequest} position
   */
  async estimate(position) {
    const run = await this.#estimates.run({ ...position, task: "estimate" });
    if (!run) return undefined;
    const [{ result, failure }, name] = [run, heuristicsOf(run.result?.setup)[0] ?? run.started?.heuristic];
    const h = run.nodes.find((node) => node.event === "expand")?.h;
    const label = name ? `Estimate of ${name}` : "Estimate";
    if (result?.stopped === "error" || !result) return `No estimate. ${failure ?? result?.notes[0]}`;
    if (h === undefined && result.status === "unsolvable") return `${label}: no way to win`;
    return h === undefined ? `${label}: none in time` : `${label}: ${grouped(h)}`;
  }
}
