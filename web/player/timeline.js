// A plan as steps that can be made and taken back. The server has already checked that it is legal.

/**
 * @typedef {object} Piece
 * @property {"player" | "stone" | "dot" | "car" | "tile"} kind
 * @property {number} square Its top left square, counted in reading order.
 * @property {number} [weight]
 * @property {number | null} [goals] For a restricted stone, an index into `Scene.goal_sets`.
 * @property {string} [label]
 * @property {number} [length]
 * @property {boolean} [horizontal]
 *
 * @typedef {object} Scene A level at its start.
 * @property {string} puzzle
 * @property {number} width
 * @property {number} height
 * @property {number[]} walls
 * @property {number[]} floor
 * @property {[number, number][]} [rough] Dear squares, each with its share of the highest cost in hundredths.
 * @property {number[]} dead Squares from which no stone could reach a goal.
 * @property {number[]} goals
 * @property {number[][]} goal_sets Indices into `goals`.
 * @property {"l" | "u" | "r" | "d"} [exit] The way out for the red car.
 * @property {Piece[]} pieces The player or the red car comes first.
 * @property {string[]} [text] Rows to show in the place of a board.
 *
 * @typedef {object} Frame What one move changes, for a puzzle whose plans this file cannot read.
 * @property {number} cost
 * @property {[number, number][]} moved Each piece that moves, with its new square.
 * @property {string[]} text
 *
 * @typedef {object} Step
 * @property {number[]} pieces Those that move.
 * @property {number[]} shifts What is added to the square of each.
 * @property {string[]} [text] What a board of text shows after it.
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
    return { pieces: [car], shifts: [shiftOf(scene, letter) * Number(distance)], dot: undefined, cost };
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
      return { pieces: [0], shifts: [shift], dot: met, cost };
    }
    pieceOn.set(player + shift, met);
    cost += 1 + (objective === "cost" ? (scene.pieces[met].weight ?? 0) : 0);
    return { pieces: [0, met], shifts: [shift, shift], dot: undefined, cost };
  });
}

/**
 * @param {Scene} scene
 * @param {Frame[]} frames
 * @returns {Step[]}
 */
function changes(scene, frames) {
  const squares = scene.pieces.map((piece) => piece.square);
  return frames.map(({ cost, moved, text }) => {
    const shifts = moved.map(([piece, square]) => square - squares[piece]);
    for (const [piece, square] of moved) squares[piece] = square;
    return { pieces: moved.map(([piece]) => piece), shifts, text, dot: undefined, cost };
  });
}

export class Timeline {
  /** How many steps have been made. */
  made = 0;

  /**
   * @param {Scene} scene
   * @param {string} plan
   * @param {string} objective
   * @param {Frame[] | null} [frames]
   */
  constructor(scene, plan, objective, frames) {
    const read = scene.puzzle === "rush-hour" ? slides : walks;
    this.steps = frames || plan === "" ? changes(scene, frames ?? []) : read(scene, plan, objective);
    /** Where each piece is, or -1 for a dot that has been visited. */
    this.squares = scene.pieces.map((piece) => piece.square);
  }

  get cost() {
    return this.steps[this.made - 1]?.cost ?? 0;
  }

  /** @param {number} target */
  seek(target) {
    while (this.made < target) {
      const { pieces, shifts, dot } = this.steps[this.made++];
      for (const [index, piece] of pieces.entries()) this.squares[piece] += shifts[index];
      if (dot !== undefined) this.squares[dot] = -1;
    }
    while (this.made > target) {
      const { pieces, shifts, dot } = this.steps[--this.made];
      if (dot !== undefined) this.squares[dot] = this.squares[0];
      for (const [index, piece] of pieces.entries()) this.squares[piece] -= shifts[index];
    }
  }
}
