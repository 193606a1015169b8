// A plan as steps that can be made and taken back. The server has already checked that it is legal.

/**
 * @typedef {object} Piece
 * @property {"player" | "stone" | "dot" | "car"} kind
 * @property {number} square Its top left square, counted in reading order.
 * @property {number} [weight]
 * @property {number | null} [goals] For a restricted stone, an index into `Scene.goal_sets`.
 * @property {string} [label]
 * @property {number} [length]
 * @property {boolean} [horizontal]
 *
 * @typedef {object} Scene A level at its start.
 * @property {"sokoban" | "maze" | "rush-hour"} puzzle
 * @property {number} width
 * @property {number} height
 * @property {number[]} walls
 * @property {number[]} floor
 * @property {number[]} dead Squares from which no stone could reach a goal.
 * @property {number[]} goals
 * @property {number[][]} goal_sets Indices into `goals`.
 * @property {"l" | "u" | "r" | "d"} [exit] The way out for the red car.
 * @property {Piece[]} pieces The player or the red car comes first.
 *
 * @typedef {object} Step
 * @property {number[]} pieces Those that move.
 * @property {number} shift What is added to their squares.
 * @property {number | undefined} dot The dot that is visited.
 * @property {number} cost The cost of the plan up to and including this step.
 */

/**
 * @param {Scene} scene
 * @param {string} letter
 */
function shiftOf(scene, letter) {
  return [-1, -scene.width, 1, scene.width]["lurd".indexOf(letter.toLowerCase())];
}

/**
 * @param {Scene} scene
 * @param {string} plan
 * @param {string} objective
 * @returns {Step[]}
 */
function slides(scene, plan, objective) {
  let cost = 0;
  return [...plan.matchAll(/(\S+)([LURD])(\d+)/g)].map(([, label, letter, distance]) => {
    cost += objective === "steps" ? Number(distance) : 1;
    const car = scene.pieces.findIndex((piece) => piece.label === label);
    return { pieces: [car], shift: shiftOf(scene, letter) * Number(distance), dot: undefined, cost };
  });
}

/**
 * @param {Scene} scene
 * @param {string} plan
 * @param {string} objective
 * @returns {Step[]}
 */
function walks(scene, plan, objective) {
  const pieceOn = new Map(scene.pieces.slice(1).map((piece, index) => [piece.square, index + 1]));
  let [player, cost] = [scene.pieces[0].square, 0];
  return [...plan].map((letter) => {
    const shift = shiftOf(scene, letter);
    player += shift;
    const met = pieceOn.get(player);
    pieceOn.delete(player);
    if (met === undefined || scene.pieces[met].kind === "dot") {
      cost += objective.startsWith("pushes") ? 0 : 1;
      return { pieces: [0], shift, dot: met, cost };
    }
    pieceOn.set(player + shift, met);
    cost += 1 + (objective === "cost" ? (scene.pieces[met].weight ?? 0) : 0);
    return { pieces: [0, met], shift, dot: undefined, cost };
  });
}

export class Timeline {
  /** How many steps have been made. */
  made = 0;

  /**
   * @param {Scene} scene
   * @param {string} plan
   * @param {string} objective
   */
  constructor(scene, plan, objective) {
    this.steps = (scene.puzzle === "rush-hour" ? slides : walks)(scene, plan, objective);
    /** Where each piece is, or -1 for a dot that has been visited. */
    this.squares = scene.pieces.map((piece) => piece.square);
  }

  get cost() {
    return this.steps[this.made - 1]?.cost ?? 0;
  }

  /** @param {number} target */
  seek(target) {
    while (this.made < target) {
      const { pieces, shift, dot } = this.steps[this.made++];
      for (const piece of pieces) this.squares[piece] += shift;
      if (dot !== undefined) this.squares[dot] = -1;
    }
    while (this.made > target) {
      const { pieces, shift, dot } = this.steps[--this.made];
      if (dot !== undefined) this.squares[dot] = this.squares[0];
      for (const piece of pieces) this.squares[piece] -= shift;
    }
  }
}
