// From a key or a tap to the text of a move. Whether the move is legal is for the engine to say.

/**
 * @import { Scene } from "../player/timeline.js"
 * @typedef {[number, number]} Offset So many squares to the right, and so many down.
 */

/** @type {Record<string, Offset>} The last four are the diagonals of a grid. */
export const OFFSETS = {
  ArrowLeft: [-1, 0],
  ArrowUp: [0, -1],
  ArrowRight: [1, 0],
  ArrowDown: [0, 1],
  q: [-1, -1],
  e: [1, -1],
  z: [-1, 1],
  c: [1, 1],
};

/** @param {Offset} offset It is empty unless the offset is along a row or a column. */
function letterOf([right, down]) {
  if ((right === 0) === (down === 0)) return "";
  return right === 0 ? (down < 0 ? "u" : "d") : right < 0 ? "l" : "r";
}

export class PlayInput {
  #scene;
  /** The index of the car that the keys drive. */
  car = 0;

  /** @param {Scene} scene */
  constructor(scene) {
    this.#scene = scene;
    this.kind = scene.pieces[0]?.kind ?? "player";
  }

  /**
   * The move of the player, the chosen car or a tile by this offset.
   * @param {Offset} offset
   */
  spell([right, down]) {
    const distance = Math.max(Math.abs(right), Math.abs(down));
    if (this.#scene.puzzle === "grid") return `${["N", "", "S"][down + 1]}${["W", "", "E"][right + 1]}1`;
    // A plan names the way of the blank, which goes against the tile.
    if (this.kind === "tile") return letterOf([-right, -down]).repeat(distance);
    const letter = letterOf([right, down]);
    if (this.kind === "car")
      return letter && `${this.#scene.pieces[this.car].label}${letter.toUpperCase()}${distance}`;
    return letter;
  }

  /**
   * The squares that a car covers.
   * @param {number} car
   * @param {number[]} squares Those of all the pieces.
   */
  squaresOfCar(car, squares) {
    const { length = 0, horizontal } = this.#scene.pieces[car];
    return Array.from({ length }, (_, part) => squares[car] + part * (horizontal ? 1 : this.#scene.width));
  }

  /**
   * The moves that a tap on a square asks for. A tap on a car only chooses it.
   * @param {number} target
   * @param {number[]} squares Those of all the pieces.
   */
  tap(target, squares) {
    if (this.kind === "tile") {
      const blank = this.#scene.floor.find((square) => !squares.includes(square)) ?? target;
      return this.spell(this.#offset(target, blank));
    }
    if (this.kind !== "car") return this.#walk(target, squares);
    const car = squares.findIndex((_, car) => this.squaresOfCar(car, squares).includes(target));
    if (car >= 0) this.car = car;
    const own = this.squaresOfCar(this.car, squares);
    return car >= 0 ? "" : this.spell(this.#offset(target < own[0] ? own[0] : own[own.length - 1], target));
  }

  /**
   * @param {number} from
   * @param {number} to
   * @returns {Offset}
   */
  #offset(from, to) {
    const { width } = this.#scene;
    return [(to % width) - (from % width), Math.floor(to / width) - Math.floor(from / width)];
  }

  /**
   * One step to a neighbour, which may be a push, or else a shortest walk that touches no stone.
   * @param {number} target
   * @param {number[]} squares
   */
  #walk(target, squares) {
    const { width, floor, pieces, puzzle } = this.#scene;
    const direct = this.#offset(squares[0], target);
    const isNeighbour = Math.max(...direct.map(Math.abs)) === 1;
    if (isNeighbour && this.spell(direct)) return this.spell(direct);
    const free = new Set(floor);
    for (const square of squares.filter((_, piece) => pieces[piece].kind === "stone")) free.delete(square);
    // A map is visited in the order of its entries, so it is also the queue of a breadth-first search.
    const onward = new Map(free.has(target) ? [[target, target]] : []);
    for (const square of onward.keys()) {
      for (const next of [square - 1, square + 1, square - width, square + width]) {
        if (free.has(next) && !onward.has(next) && letterOf(this.#offset(next, square)))
          onward.set(next, square);
      }
    }
    const moves = [];
    for (let at = squares[0]; at !== target && onward.has(at); at = onward.get(at) ?? target) {
      moves.push(this.spell(this.#offset(at, onward.get(at) ?? at)));
    }
    return moves.join(puzzle === "grid" ? " " : "");
  }
}
