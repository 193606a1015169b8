// One traced search at one step: its board, the last expansion, and the open list.

import { counted, grouped, html } from "../player/dom.js";
import { Stage } from "../player/stage.js";
import { History, KEPT } from "./history.js";
import { Placement } from "./placement.js";
import { heuristicsOf, verdictOf } from "./verdict.js";

/**
 * @import { SearchNode } from "./history.js"
 * @import { Run } from "./run.js"
 * @import { Scene } from "../player/timeline.js"
 */

/** The rows of a list that are shown at first, and that each click on its last row adds. */
const ROWS = 100;

/** @type {Record<string, string | undefined>} Any other fate is the name of the check or heuristic that found it dead. */
const FATES = {
  open: "opened",
  reopened: "opened again",
  duplicate: "dropped: a duplicate",
  cutoff: "dropped: past the strategy's limit",
  "best-plan": "dropped: cannot beat the best plan",
  "second-opinion": "put back with a higher h",
  unexpanded: "passed over",
  unexamined: "not looked at",
  goal: "a goal",
};

/** @param {string} fate */
function explain(fate) {
  return FATES[fate] ?? `dropped: ${fate.startsWith("bound.") ? "over" : "dead, by"} ${fate}`;
}

/**
 * @param {string} name
 * @param {string[]} headings
 */
function table(name, headings) {
  const [title, body] = [html("h3"), html("tbody")];
  const head = html("thead", {}, html("tr", {}, ...headings.map((heading) => html("th", {}, heading))));
  const element = html(
    "div",
    { class: name },
    title,
    html("div", { class: "scroller" }, html("table", {}, head, body)),
  );
  return { title, body, element };
}

export class SearchPane {
  #stage = new Stage();
  #status = html("p", { class: "status", role: "status" });
  #caption = html("p", { class: "caption" });
  #legend = html(
    "p",
    { class: "legend" },
    html("span", { class: "of-open" }, "open"),
    html("span", { class: "of-closed" }, "closed"),
  );
  #successors = table("successors", ["Node", "g", "h", "Fate"]);
  #open = table("open-list", ["Node", "g", "h", "Priority"]);
  #lists = html("div", { class: "lists" }, this.#successors.element, this.#open.element);
  /** @type {{ run: Run, history: History, placement: Placement } | undefined} */
  #traced;
  #step = 0;
  #rows = ROWS;

  /** @param {HTMLSelectElement} menu It chooses what is traced. */
  constructor(menu) {
    const header = html("header", {}, menu, this.#status, this.#legend);
    this.element = html(
      "section",
      { class: "pane" },
      header,
      this.#stage.element,
      this.#caption,
      this.#lists,
    );
  }

  /** The number of its expansions. */
  get length() {
    return this.#traced?.history.expansions.length ?? 0;
  }

  /**
   * Shows a level with no trace.
   * @param {Scene | undefined} scene
   * @param {string} status
   */
  clear(scene, status) {
    this.#traced = undefined;
    this.#stage.show(scene);
    this.#stage.board?.place(scene?.pieces.map((piece) => piece.square) ?? []);
    this.#status.textContent = status;
    this.#caption.textContent = "";
    this.#lists.hidden = this.#legend.hidden = true;
  }

  /**
   * @param {Scene} scene
   * @param {Run} run One that is over.
   */
  load(scene, run) {
    const [history, { headline, detail }] = [new History(run.nodes), verdictOf(run)];
    const { strategy, start = {} } = run.started ?? {};
    if (history.expansions.length === 0) {
      const own = `${strategy} has nodes of its own kind, which cannot be shown. Choose a textbook strategy, such as astar.`;
      return this.clear(
        scene,
        run.now.expanded && run.result?.stopped !== "error" ? own : `${headline}. ${detail}`,
      );
    }
    const placement = new Placement(scene, start);
    this.clear(placement.isKnown ? scene : { ...scene, text: [] }, "");
    this.#traced = { run, history, placement };
    this.#lists.hidden = false;
    this.#legend.hidden = !placement.isPlace;
  }

  /** @param {number} step Past its end, the search stays at its last expansion. */
  showStep(step) {
    if (!this.#traced) return;
    const { history, placement } = this.#traced;
    [this.#step, this.#rows] = [Math.min(step, this.length), ROWS];
    const [last, open] = [history.expansions[this.#step - 1], history.openAt(this.#step)];
    this.#status.textContent = this.#summary();
    this.#successors.title.textContent = last ? `Successors of node ${last.node.id}` : "Successors";
    this.#open.title.textContent = `Open list: ${counted(open.length, "node")}`;
    const fates = (last?.successors ?? []).map((node) => {
      const row = this.#row(node, explain(node.fate));
      row.classList.toggle("dropped", !KEPT.includes(node.fate));
      return row;
    });
    this.#successors.body.replaceChildren(...fates);
    this.#showOpen(open);
    if (placement.isPlace) {
      const squares = (/** @type {SearchNode[]} */ nodes) => [
        ...new Set(nodes.map(({ state }) => placement.square(state.player))),
      ];
      this.#stage.board?.shade({
        "closed-squares": squares(history.closedAt(this.#step)),
        "open-squares": squares(open),
      });
    }
    this.#showNode(last?.node ?? history.nodes[0]);
  }

  #summary() {
    const { run } = this.#traced ?? {};
    if (!run) return "";
    const name = [run.nodes[0].strategy, ...heuristicsOf(run.result?.setup).slice(0, 1)].join(" with ");
    const count = `${name}: ${grouped(this.#step)} of ${counted(this.length, "expansion")}.`;
    if (this.#step < this.length) return count;
    if (run.isCutShort)
      return `${count} The search was stopped at the limit of ${grouped(run.started?.most_nodes)} nodes.`;
    return `${count} ${verdictOf(run).headline}${run.now.cost === null ? "" : `, cost ${grouped(run.now.cost)}`}.`;
  }

  /** @param {SearchNode[]} open */
  #showOpen(open) {
    const { expansions = [] } = this.#traced?.history ?? {};
    // What the strategy is about to do with the first few.
    const best =
      this.#traced?.run.plans.findLast((plan) => (plan.expanded ?? 0) < this.#step)?.cost ?? Infinity;
    const late = (/** @type {SearchNode} */ { g, h }) =>
      g + (h ?? 0) >= best ? "g + h has reached the best plan" : undefined;
    const notes = new Map(expansions[this.#step - 1]?.skipped.map(({ node, fate }) => [node, explain(fate)]));
    notes.set(expansions[this.#step]?.node, "next");
    const rows = open
      .slice(0, this.#rows)
      .map((node) => this.#row(node, grouped(node.priority), notes.get(node) ?? late(node)));
    if (open.length > this.#rows) {
      const more = html("button", { type: "button" }, `${grouped(open.length - this.#rows)} more…`);
      more.addEventListener("click", () => {
        this.#rows += ROWS;
        this.#showOpen(open);
      });
      rows.push(html("tr", {}, html("td", { colspan: 4 }, more)));
    }
    this.#open.body.replaceChildren(...rows);
  }

  /**
   * @param {SearchNode} node
   * @param {string} last What stands in the last column.
   * @param {string} [note] What stands beside that.
   */
  #row(node, last, note) {
    const button = html("button", { type: "button", "aria-label": `Show node ${node.id}` }, String(node.id));
    const cells = [
      [button],
      [grouped(node.g)],
      [grouped(node.h)],
      [last, note ? html("small", {}, note) : ""],
    ];
    const row = html("tr", {}, ...cells.map((content) => html("td", {}, ...content)));
    row.addEventListener("click", () => {
      this.#lists.querySelector("[aria-current]")?.removeAttribute("aria-current");
      row.ariaCurrent = "true";
      this.#showNode(node);
    });
    return row;
  }

  /** @param {SearchNode} node */
  #showNode(node) {
    if (!this.#traced) return;
    const { board, text } = this.#stage;
    board?.place(this.#traced.placement.squaresOf(node));
    const fields = Object.entries(node.state).map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
    text?.element.replaceChildren(fields.join("\n"));
    const origin = node.parent ? `a successor of node ${node.parent.id}` : "the start";
    this.#caption.textContent = `Node ${node.id}, ${origin}: g = ${grouped(node.g)}, h = ${grouped(node.h)}`;
  }
}
