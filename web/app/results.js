// What is known about the runs: the verdict, figures, chart, parts and plans of one, and a table of all.

import { byId, compact, grouped, html } from "../player/dom.js";
import { drawChart } from "./chart.js";
import { countsOf, duration, heuristicsOf, verdictOf } from "./verdict.js";

/**
 * @import { Parts, Solution } from "./api.js"
 * @import { Run } from "./run.js"
 */

/** @param {Run | undefined} run */
function figuresOf(run) {
  return {
    Cost: grouped(run?.now.cost),
    Bound: grouped(run?.now.lower_bound),
    Plans: grouped(run?.plans.length),
    Nodes: run?.now.expanded === undefined ? "–" : compact(run.now.expanded),
    Time: run ? duration(run.now.seconds) : "–",
    Memory: run?.peakMb ? `${grouped(Math.round(run.peakMb))} MB` : "–",
  };
}

/**
 * Leaves text that has not changed alone, so that screen readers do not repeat it.
 * @param {Element} element
 * @param {string} text
 */
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @param {Run | undefined} run */
export function showRun(run) {
  const ready = { tone: "", headline: "Ready", detail: "Choose a level, then press Start." };
  const { tone, headline, detail } = run ? verdictOf(run) : ready;
  byId("verdict", HTMLElement).dataset.tone = tone;
  setText(byId("headline", HTMLElement), headline);
  setText(byId("detail", HTMLElement), detail);
  const figures = Object.entries(figuresOf(run));
  byId("figures", HTMLElement).replaceChildren(
    ...figures.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value))),
  );
  drawChart(byId("chart", SVGElement), run);
  showParts(run?.parts ?? {});
  setText(byId("run-config", HTMLElement), run?.request.toml ?? "");
}

/** @param {Parts} parts */
function showParts(parts) {
  const rows = Object.entries(parts).map(([name, { calls, removed }]) =>
    html("tr", {}, ...[name, grouped(calls), grouped(removed)].map((text) => html("td", {}, text))),
  );
  byId("parts", HTMLElement).replaceChildren(...rows);
}

/**
 * Each element is made once and then kept, so that it holds the focus while a search goes on.
 * @type {WeakMap<Run | Solution, HTMLElement>}
 */
const elements = new WeakMap();

/**
 * Makes `parent` list `items`, the newest first.
 * @template {Run | Solution} Item
 * @param {HTMLElement} parent
 * @param {Item[]} items
 * @param {(item: Item, index: number) => HTMLElement} make
 */
function list(parent, items, make) {
  if (items.length === 0 || parent.lastChild !== elements.get(items[0])) parent.replaceChildren();
  return items.map((item, index) => {
    const element = elements.get(item) ?? make(item, index);
    elements.set(item, element);
    if (!element.isConnected) parent.prepend(element);
    return element;
  });
}

/**
 * @param {Solution[]} plans
 * @param {Solution | undefined} current
 * @param {(plan: Solution) => void} onChoice
 */
export function showPlans(plans, current, onChoice) {
  const items = list(byId("plans", HTMLElement), plans, (plan) => {
    const button = html(
      "button",
      { type: "button", title: "Play this plan" },
      `Cost ${grouped(plan.cost)}`,
      html("span", {}, duration(plan.seconds)),
      html("span", {}, countsOf(plan)),
      html("span", { class: "finder", title: `Found by ${plan.found_by}` }, plan.found_by),
    );
    button.addEventListener("click", () => onChoice(plan));
    return html("li", {}, button);
  });
  items.forEach((item, index) => {
    item.children[0].ariaCurrent = String(plans[index] === current);
  });
}

/**
 * The settings in which a run differs from others of the same strategy.
 * @param {Run} run
 * @param {Run[]} runs
 */
function distinction(run, runs) {
  const peers = runs.filter((other) => other.started?.strategy === run.started?.strategy);
  const written = (/** @type {Run} */ { started }, /** @type {string} */ key) =>
    JSON.stringify(started?.keys[key]);
  // These have a place of their own in the row.
  const isShown = (/** @type {string} */ key) => ["strategy", "strategy.name", "heuristic"].includes(key);
  return Object.keys(run.started?.keys ?? {})
    .filter((key) => !isShown(key) && peers.some((peer) => written(peer, key) !== written(run, key)))
    .map((key) => `${key.replace(/^(strategy|search|limits)\./, "")} = ${written(run, key)}`)
    .join(", ");
}

/**
 * @param {Run[]} runs
 * @param {Run | undefined} current
 * @param {(run: Run) => void} onChoice
 */
export function showRuns(runs, current, onChoice) {
  const rows = list(byId("runs", HTMLElement), runs, (run, index) => {
    const button = html("button", { type: "button", "aria-label": `Show run ${index + 1}` }, `${index + 1}`);
    const search = html("td", {}, html("span", { class: "what" }), html("span", { class: "with" }));
    const row = html(
      "tr",
      {},
      html("td", {}, button),
      search,
      ...Array.from({ length: 5 }, () => html("td")),
    );
    row.addEventListener("click", () => onChoice(run));
    return row;
  });
  runs.forEach((run, index) => {
    const [{ Cost, Bound, Nodes, Time }, { tone, headline }] = [figuresOf(run), verdictOf(run)];
    const { strategy = "", objective = "cost" } = run.started ?? {};
    const [, search, verdict, ...figures] = rows[index].children;
    const what = [strategy, run.request.from ? "from your solution" : distinction(run, runs)]
      .join(" ")
      .trim();
    const heuristics = run.result?.setup ? heuristicsOf(run.result.setup).join(", ") || "no heuristic" : "";
    setText(search.children[0], what);
    setText(search.children[1], heuristics);
    search.setAttribute("title", `${what}\n${heuristics}`);
    setText(verdict, headline.replace(/% of .*/, "%"));
    verdict.setAttribute("data-tone", tone);
    const cost = objective === "cost" || run.now.cost === null ? Cost : `${Cost} ${objective.split("-")[0]}`;
    [cost, Bound, Nodes, Time].forEach((text, column) => {
      setText(figures[column], text);
    });
    rows[index].ariaCurrent = String(run === current);
  });
}
