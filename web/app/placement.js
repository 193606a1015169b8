// From a node of a trace to the squares of a scene's pieces. A state has the fields that scripts see, and a piece is
// recognised in them by where it stands at the start.

/**
 * @import { State } from "./api.js"
 * @import { SearchNode } from "./history.js"
 * @import { Scene } from "../player/timeline.js"
 */

export class Placement {
  #scene;
  #start;

  /**
   * @param {Scene} scene
   * @param {State} start
   */
  constructor(scene, start) {
    this.#scene = scene;
    this.#start = start;
    /** Whether its states can be drawn on the board. Others are shown as their fields. */
    this.isKnown = !scene.text && ["player", "cars", "tiles"].some((field) => Array.isArray(start[field]));
    /** Whether a state is a place on the board, so that the open and the closed ones can be coloured. */
    this.isPlace = this.isKnown && "player" in start && !("stones" in start);
  }

  /** @param {number[]} point */
  square([x, y]) {
    return y * this.#scene.width + x;
  }

  /**
   * By piece, with -1 for a dot that has been visited.
   * @param {SearchNode} node
   */
  squaresOf(node) {
    const { player, cars, tiles, dots } = node.state;
    const squaresIn = (/** @type {number[][]} */ points = []) => points.map((point) => this.square(point));
    const [stones, dotsLeft, carsAtStart] = [
      this.#stonesOf(node),
      new Set(squaresIn(dots)),
      squaresIn(this.#start.cars),
    ];
    return this.#scene.pieces.map(({ kind, square }) => {
      if (kind === "player") return this.square(player);
      if (kind === "dot") return dotsLeft.has(square) ? square : -1;
      if (kind === "car") return this.square(cars[carsAtStart.indexOf(square)]);
      if (kind === "tile") return tiles.indexOf(this.#start.tiles[square]);
      return stones.get(square) ?? square;
    });
  }

  /**
   * Where each stone that can move is, by its square at the start. A state sorts the stones that are alike, so they are
   * followed along the path to the node.
   * @param {SearchNode} node
   */
  #stonesOf(node) {
    const squaresIn = (/** @type {State} */ { stones = [] }) =>
      /** @type {number[][]} */ (stones).map((point) => this.square(point));
    const path = [];
    for (let on = /** @type {SearchNode | undefined} */ (node); on; on = on.parent) path.push(on.state);
    const first = squaresIn(this.#start);
    let now = first;
    for (const state of path.reverse()) {
      const [before, after] = [new Set(now), new Set(squaresIn(state))];
      const arrivals = [...after].filter((square) => !before.has(square));
      now = now.map((square) => (after.has(square) ? square : (arrivals.shift() ?? square)));
    }
    return new Map(first.map((square, stone) => [square, now[stone]]));
  }
}
