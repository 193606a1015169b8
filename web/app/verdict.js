// A run in words.

import { counted, grouped } from "../player/dom.js";

/**
 * @import { Result, Setup, Solution } from "./api.js"
 * @import { Run } from "./run.js"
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

/** @param {string} text */
function capitalised(text) {
  return text.slice(0, 1).toUpperCase() + text.slice(1);
}

/** @param {string} note */
export function sentence(note) {
  return capitalised(note).replace(/\.?$/, ".");
}

/** @param {Solution} plan */
export function countsOf({ moves, pushes }) {
  return counted(moves, "move") + (pushes ? `, ${counted(pushes, "push", "pushes")}` : "");
}

/**
 * How near the optimum the best plan is proved to be. It is undefined while the bound is below half of the cost, where a
 * percentage tells nothing.
 * @param {Run} run
 */
function nearness({ now: { cost, lower_bound: bound }, started }) {
  if (cost === null || bound === null || cost > 2 * bound) return undefined;
  const [first, second] = (started?.objective ?? "cost").split("-");
  if (second && cost === bound) return `${first} proved, ${second} not`;
  // Rounded up, so that it stays true.
  const percent = cost === bound ? 0 : Math.ceil((1000 * (cost - bound)) / bound) / 10;
  return `within ${percent}% of ${second ? `the fewest ${first}` : "optimal"}`;
}

/**
 * @param {Run} run
 * @param {Result} result
 * @returns {Verdict}
 */
function finalVerdict(run, result) {
  const [first, second] = (run.started?.objective ?? "cost").split("-");
  const [stop, best] = [STOPS[result.stopped], run.plans.at(-1)];
  const proved = result.proved_by ? `Proved by ${result.proved_by}` : "Proved";
  const least = grouped(result.lower_bound);
  const bound = `${proved}: no plan ${second ? `has fewer ${first}` : "costs less"} than ${least}.`;
  const counts = second && best ? `The best plan has ${countsOf(best)}.` : "";
  const say = (/** @type {string[]} */ ...parts) =>
    [...parts, ...result.notes.map(sentence)].filter(Boolean).join(" ");
  switch (result.status) {
    case "optimal":
      return { tone: "good", headline: "Optimal", detail: say(bound, counts) };
    case "unsolvable":
      return { tone: "bad", headline: "Unsolvable", detail: say(`${proved}: the level has no plan.`) };
    case "solved":
      return {
        tone: "warm",
        headline: capitalised(nearness(run) ?? "solved"),
        detail: say(
          `${stop ?? "Finished"}. A cheaper plan may exist.`,
          counts,
          result.proved_by ? bound : "",
        ),
      };
    default:
      return {
        tone: "bad",
        headline: stop ?? "No plan",
        detail: say("No plan was found, but one may exist.", result.proved_by ? bound : ""),
      };
  }
}

/**
 * @param {Run} run
 * @returns {Verdict}
 */
export function verdictOf(run) {
  if (run.result) return finalVerdict(run, run.result);
  if (run.failure !== undefined) return { tone: "bad", headline: "Cut off", detail: run.failure };
  const near = nearness(run);
  return {
    tone: "running",
    headline: "Searching…",
    detail: near ? `So far, ${near}.` : "Stop keeps the best plan so far.",
  };
}

/**
 * A heuristic as a configuration writes it, in one line.
 * @param {any} estimate
 * @returns {string}
 */
function formula(estimate) {
  if (typeof estimate === "string") return estimate;
  if (estimate.name) return estimate.path?.replace(/^.*[\\/]/, "") ?? estimate.name;
  if (estimate.of) return `${estimate.scale} × ${formula(estimate.of)}`;
  const [[combinator, parts]] = Object.entries(estimate);
  return `${combinator}(${parts.map(formula).join(", ")})`;
}

/**
 * The heuristics that really ran, in any member.
 * @param {Setup | undefined} setup
 * @returns {string[]}
 */
export function heuristicsOf(setup) {
  const own = [setup?.heuristic, setup?.guide].filter(Boolean).map(formula);
  return [...new Set([...own, ...(setup?.members ?? []).flatMap(heuristicsOf)])];
}
