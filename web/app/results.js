// What is known about the runs: the verdict, figures, chart, parts and plans of one, and a table of all.

import { byId, compact, grouped, html } from "../player/dom.js";
import { drawChart } from "./chart.js";
import { duration } from "./run.js";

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
  const { tone, headline, detail } = run?.verdict ?? ready;
  byId("verdict", HTMLElement).dataset.tone = tone;
  setText(byId("headline", HTMLElement), headline);
  setText(byId("detail", HTMLElement), detail);
  const figures = Object.entries(figuresOf(run));
  byId("figures", HTMLElement).replaceChildren(
    ...figures.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value))),
  );
  drawChart(byId("chart", SVGElement), run);
  showParts(run?.parts ?? {});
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
    const facts = [
      html(
        "span",
        {},
        `${grouped(plan.moves)} moves${plan.pushes ? `, ${grouped(plan.pushes)} pushes` : ""}`,
      ),
      html("span", { class: "finder", title: `Found by ${plan.found_by}` }, plan.found_by),
      html("span", {}, duration(plan.seconds)),
    ];
    const button = html(
      "button",
      { type: "button", title: "Play this plan" },
      `Cost ${grouped(plan.cost)}`,
      ...facts,
    );
    button.addEventListener("click", () => onChoice(plan));
    return html("li", {}, button);
  });
  items.forEach((item, index) => {
    item.children[0].ariaCurrent = String(plans[index] === current);
  });
}

/**
 * @param {Run[]} runs
 * @param {Run | undefined} current
 * @param {(run: Run) => void} onChoice
 */
export function showRuns(runs, current, onChoice) {
  const rows = list(byId("runs", HTMLElement), runs, (run, index) => {
    const button = html("button", { type: "button", "aria-label": `Show run ${index + 1}` }, `${index + 1}`);
    const row = html("tr", {}, html("td", {}, button), ...Array.from({ length: 8 }, () => html("td")));
    row.addEventListener("click", () => onChoice(run));
    return row;
  });
  runs.forEach((run, index) => {
    const [{ Cost, Bound, Nodes, Time, Memory }, { tone, headline }] = [figuresOf(run), run.verdict];
    const { strategy = "", heuristic = "", objective = "cost" } = run.started ?? {};
    const cost = objective === "cost" || run.now.cost === null ? Cost : `${Cost} ${objective.split("-")[0]}`;
    [strategy, heuristic || "default", headline, cost, Bound, Nodes, Time, Memory].forEach((text, column) => {
      setText(rows[index].children[column + 1], text);
    });
    rows[index].children[3].setAttribute("data-tone", tone);
    rows[index].ariaCurrent = String(run === current);
  });
}
