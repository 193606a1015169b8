// A traced search as something to move about in: its nodes, and which of them are open after any number of expansions.
//
// A *step* is a count of expansions. At step 0 only the start is open.

/**
 * @import { State, TraceEvent } from "./api.js"
 *
 * @typedef {object} SearchNode
 * @property {number} id
 * @property {SearchNode | undefined} parent
 * @property {number} g
 * @property {number | null} h
 * @property {number | null} priority
 * @property {State} state
 * @property {string} fate What became of it when it was generated.
 * @property {number} opened The step at which it was generated.
 * @property {number} left The step at which it left the open list, or Infinity.
 * @property {number} rank Its place among the nodes that the strategy took from the open list, or Infinity.
 *
 * @typedef {object} Expansion
 * @property {SearchNode} node
 * @property {SearchNode[]} successors
 * @property {{ node: SearchNode, fate: string }[]} skipped Nodes that were taken next, and not expanded.
 * @property {number} passStart The step at which the search last began at its root.
 */

/** The fates of the successors that go on the open list. */
export const KEPT = ["open", "reopened"];

/** The open list of these is a stack. Their priorities only order the successors of one node. */
const DEPTH_FIRST = ["dfs", "ids", "idastar", "dfbnb"];

export class History {
  /** @type {SearchNode[]} In the order of their generation. */
  nodes = [];
  /** @type {Expansion[]} */
  expansions = [];
  /** @type {Map<number, SearchNode>} */
  #byId = new Map();
  /** @type {Map<string, SearchNode>} The latest node of each state that was put on the open list in this pass. */
  #byState = new Map();
  #taken = 0;
  #isStack;

  /** @param {TraceEvent[]} events */
  constructor(events) {
    this.#isStack = DEPTH_FIRST.includes(events[0]?.strategy);
    for (const event of events) {
      if (event.event === "expand") this.#expand(event);
      else if (event.event === "generate") this.expansions.at(-1)?.successors.push(this.#add(event));
      else this.#skip(event);
    }
  }

  /** @param {TraceEvent} event */
  #add({ id, parent, g, h, priority, state, fate = "open" }) {
    const [opened, isKept] = [this.expansions.length, KEPT.includes(fate)];
    const [left, rank] = [isKept ? Infinity : opened, Infinity];
    /** @type {SearchNode} */
    const node = {
      id,
      parent: this.#byId.get(parent ?? -1),
      g,
      h,
      priority,
      state,
      fate,
      opened,
      left,
      rank,
    };
    this.nodes.push(node);
    this.#byId.set(id, node);
    if (isKept) {
      // A cheaper path to a state takes the place of the dearer one.
      const key = JSON.stringify(state);
      const earlier = this.#byState.get(key);
      if (earlier && earlier.g > g) earlier.left = Math.min(earlier.left, opened);
      this.#byState.set(key, node);
    }
    return node;
  }

  /** @param {TraceEvent} event */
  #expand(event) {
    const step = this.expansions.length;
    let [node, passStart] = [this.#byId.get(event.id), this.expansions.at(-1)?.passStart ?? 0];
    if (node && event.parent === null) {
      // The search begins again at its root, as IDA* does, and forgets what was open.
      for (const open of this.nodes.slice(this.nodes.lastIndexOf(node)))
        open.left = Math.min(open.left, step);
      this.#byState.clear();
      [node, passStart] = [undefined, step];
    } else if (node && node.left <= step) {
      // It was put back for a later weight.
      const since = node.left;
      node = Object.assign(this.#add(event), { opened: since, fate: "reopened" });
    }
    node ??= this.#add(event);
    node.priority ??= event.priority;
    this.#take(node, step + 1);
    this.expansions.push({ node, successors: [], skipped: [], passStart });
  }

  /** @param {TraceEvent} event */
  #skip({ id, h, fate = "" }) {
    const [node, step] = [this.#byId.get(id), this.expansions.length];
    if (!node || node.left <= step + 1) return;
    this.#take(node, step + 1);
    this.expansions.at(-1)?.skipped.push({ node, fate });
    if (fate !== "second-opinion") return;
    // It goes back on the list. Unless its priority is g + h, that is known only once it is expanded.
    const priority = node.priority === node.g + (node.h ?? 0) ? node.g + (h ?? 0) : null;
    const again = { ...node, h, priority, opened: step + 1, left: Infinity, rank: Infinity };
    this.nodes.push(again);
    this.#byId.set(id, again);
    this.#byState.set(JSON.stringify(node.state), again);
  }

  /**
   * @param {SearchNode} node
   * @param {number} step
   */
  #take(node, step) {
    node.left = step;
    node.rank = this.#taken++;
  }

  /**
   * The open list, in order. Among equal priorities that is the order in which the strategy really took the nodes.
   * @param {number} step
   */
  openAt(step) {
    const order = (/** @type {number} */ a, /** @type {number} */ b) => (a === b ? 0 : a - b);
    const place = (/** @type {SearchNode} */ node) =>
      this.#isStack ? -node.opened : (node.priority ?? Infinity);
    return this.nodes
      .filter((node) => node.opened <= step && step < node.left)
      .sort((a, b) => order(place(a), place(b)) || order(a.rank, b.rank) || (a.h ?? 0) - (b.h ?? 0));
  }

  /**
   * The nodes that have been expanded since the search last began at its root.
   * @param {number} step
   */
  closedAt(step) {
    return this.expansions.slice(this.expansions[step - 1]?.passStart ?? 0, step).map(({ node }) => node);
  }
}
