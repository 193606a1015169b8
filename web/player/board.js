// The board as SVG. A browser repaints a whole drawing when a part of it changes, so there are three, one
// above the other: the ground, the pieces at rest, and those that have moved lately.

import { html, svg } from "./dom.js";
import { drawCar, drawDot, drawGoal, drawPlayer, drawStone, drawTile, goalGroups } from "./pieces.js";
import { Viewport } from "./viewport.js";

/** @import { Scene, Step, Timeline } from "./timeline.js" */

/** Explored squares are shaded in this many bands, from the first to the last. */
const BANDS = 6;
/** More pieces than this in the top drawing are put back to rest. */
const MOST_LIFTED = 24;

export class Board {
  #scene;
  #shapes;
  /** For each stone, the squares on which it is finished. */
  #homes;
  /** The square that each piece was last drawn on; NaN while it is between two. */
  #drawn;
  #explored = svg("g", { class: "explored" });
  #overlay = svg("g");
  #halo = svg("path", { class: "speck of-player", d: "M0 0h0" });
  #resting = svg("g");
  #lifted = svg("g");
  #trail = svg("path", { class: "trail" });
  /** The length of the route after each step. */
  #walked = [0];

  /** @param {Scene} scene */
  constructor(scene) {
    const { width, height, pieces, goals, goal_sets: sets } = scene;
    const groups = goalGroups(scene);
    const groupsOf = sets.map((set) => [...new Set(set.map((goal) => groups[goal]))].sort((a, b) => a - b));
    const [anyGoal, homesOf] = [new Set(goals), sets.map((set) => new Set(set.map((goal) => goals[goal])))];
    const isWeighted = pieces.some((piece) => piece.weight);
    this.#scene = scene;
    this.#homes = pieces.map((piece) => homesOf[piece.goals ?? -1] ?? anyGoal);
    this.#drawn = pieces.map(() => Number.NaN);
    this.#shapes = pieces.map((piece, index) => {
      if (piece.kind === "stone") return drawStone(piece, groupsOf[piece.goals ?? -1] ?? [], isWeighted);
      if (piece.kind === "car") return drawCar(piece, index);
      if (piece.kind === "tile") return drawTile(piece);
      return piece.kind === "dot" ? drawDot() : drawPlayer();
    });
    const margin = scene.puzzle === "rush-hour" ? 0.5 : 0;
    const whole = { x: -margin, y: -margin, width: width + 2 * margin, height: height + 2 * margin };
    const [ground, middle, top] = [0, 1, 2].map(() => svg("svg"));
    const attributes = { class: `board ${scene.puzzle}`, role: "img", "aria-label": "The board" };
    this.element = html("div", attributes, ground, middle, top);
    this.element.classList.toggle("restricted", sets.length > 0);
    this.element.style.setProperty("--columns", String(width));
    this.viewport = new Viewport(this.element, [ground, middle, top], whole, scene.puzzle === "sokoban");
    const isGrid = scene.puzzle === "grid";
    const isDark = (/** @type {number} */ square) =>
      ((square % width) + Math.floor(square / width)) % 2 === 1;
    ground.append(
      ...(scene.puzzle === "rush-hour" ? this.#frame() : []),
      this.#area("floor", scene.floor),
      this.#area("floor shaded", isGrid ? [] : scene.floor.filter(isDark)),
      ...this.#rough(),
      this.#explored,
      this.#area("wall", scene.walls),
      this.#marks("brick", isGrid || scene.puzzle === "maze" ? [] : scene.walls, "m-.44-.44h.88v.88h-.88z"),
      this.#marks("dead", scene.dead, "m-.13-.13.26.26m0-.26-.26.26"),
    );
    goals.forEach((square, goal) => {
      const shape = drawGoal(sets.length > 0 ? groups[goal] : undefined);
      shape.setAttribute("transform", `translate(${this.#centre(square)})`);
      ground.append(shape);
    });
    for (const shape of this.#shapes.slice(1).reverse()) this.#resting.append(shape);
    ground.append(this.#marks("speck of-goal", goals, "h0"));
    middle.append(this.#overlay, this.#resting);
    top.append(this.#trail, this.#lifted, ...this.#shapes.slice(0, 1), this.#halo);
  }

  /** @param {SVGElement} shape */
  #lift(shape) {
    if (shape.parentNode !== this.#resting || !shape.hasAttribute("transform")) return;
    if (this.#lifted.childElementCount >= MOST_LIFTED) this.#resting.append(...this.#lifted.children);
    this.#lifted.append(shape);
  }

  /** @param {number} square */
  #centre(square) {
    return [(square % this.#scene.width) + 0.5, Math.floor(square / this.#scene.width) + 0.5];
  }

  /**
   * Neighbours in a row are drawn as one rectangle, since a grid can have a million squares.
   * @param {string} name
   * @param {number[]} squares
   */
  #area(name, squares) {
    const { width } = this.#scene;
    const sorted = Uint32Array.from(squares).sort();
    const runs = [];
    for (let first = 0, end = 1; first < sorted.length; first = end++) {
      while (sorted[end] === sorted[end - 1] + 1 && sorted[end] % width > 0) end++;
      runs.push(
        `M${sorted[first] % width} ${Math.floor(sorted[first] / width)}h${end - first}v1h${first - end}z`,
      );
    }
    return svg("path", { class: name, d: runs.join("") });
  }

  /** The dearer a square is to cross, the darker. */
  #rough() {
    const { rough = [] } = this.#scene;
    return [...new Set(rough.map(([, share]) => share))].map((share) => {
      const squares = rough.filter(([, own]) => own === share).map(([square]) => square);
      const area = this.#area("wall rough", squares);
      area.setAttribute("opacity", String(0.1 + share / 250));
      return area;
    });
  }

  /**
   * @param {string} name
   * @param {number[]} squares
   * @param {string} shape Path commands from the centre of a square.
   */
  #marks(name, squares, shape) {
    return svg("path", {
      class: name,
      d: squares.map((square) => `M${this.#centre(square)}${shape}`).join(""),
    });
  }

  /** The rim of a Rush Hour board, open at the exit. */
  #frame() {
    const { width, height, pieces, exit = "r" } = this.#scene;
    const [x, y] = this.#centre(pieces[0].square);
    const [left, top, degrees] = { l: [0, y, 180], u: [x, 0, 270], r: [width, y, 0], d: [x, height, 90] }[
      exit
    ];
    return [
      svg("rect", { class: "wall", x: -0.2, y: -0.2, width: width + 0.4, height: height + 0.4, rx: 0.22 }),
      svg(
        "g",
        { transform: `translate(${left} ${top}) rotate(${degrees})` },
        svg("rect", { class: "floor", x: -0.1, y: -0.5, width: 0.31, height: 1 }),
        svg("path", { class: "exit", d: "M.14-.2l.2.2-.2.2" }),
      ),
    ];
  }

  /** @param {number[]} squares In the order in which they were first expanded. */
  showExplored(squares) {
    const size = Math.ceil(squares.length / BANDS);
    const bands = Array.from({ length: BANDS }, (_, band) => {
      const area = this.#area("band", squares.slice(band * size, (band + 1) * size));
      area.setAttribute("opacity", String(0.16 + (0.5 * band) / BANDS));
      return area;
    });
    this.#explored.replaceChildren(...bands);
  }

  /**
   * Lays the whole route of a maze or a grid down once; `draw` then reveals as much as has been walked.
   * @param {Timeline} timeline
   */
  showRoute({ steps }) {
    if (!["maze", "grid"].includes(this.#scene.puzzle)) return;
    let square = this.#scene.pieces[0].square;
    const points = [this.#centre(square)];
    this.#walked = [0];
    for (const [index, { shifts }] of steps.entries()) {
      square += shifts[0];
      const [[x, y], [nextX, nextY]] = [points[index], this.#centre(square)];
      points.push([nextX, nextY]);
      this.#walked.push(this.#walked[index] + Math.hypot(nextX - x, nextY - y));
    }
    this.#trail.setAttribute("d", `M${points.join("L")}`);
  }

  /**
   * Colours some squares, in the place of any earlier ones.
   * @param {Record<string, number[]>} areas By the class that they get.
   */
  shade(areas) {
    this.#overlay.replaceChildren(
      ...Object.entries(areas).map(([name, squares]) => this.#area(name, squares)),
    );
  }

  /** @param {number[]} squares An arrow leads through them, or there is none. */
  showArrow(squares) {
    this.element.querySelector(".arrow")?.remove();
    if (squares.length < 2) return;
    const points = squares.map((square) => this.#centre(square));
    const [[fromX, fromY], [x, y]] = points.slice(-2);
    const turn = `translate(${x} ${y}) rotate(${(Math.atan2(y - fromY, x - fromX) * 180) / Math.PI})`;
    const head = svg("path", { d: "M-.22-.2 0 0l-.22.2", transform: turn });
    this.#halo.after(svg("g", { class: "arrow" }, svg("path", { d: `M${points.join("L")}` }), head));
  }

  /**
   * Puts the pieces on their squares.
   * @param {number[]} squares By piece; -1 for a dot that has been visited.
   * @param {Step} [step] One that is under way.
   * @param {number} fraction How much of it has been made.
   */
  place(squares, step, fraction = 0) {
    squares.forEach((square, piece) => {
      const shift = step?.shifts[step.pieces.indexOf(piece)] ?? 0;
      if (square === this.#drawn[piece] && shift === 0) return;
      this.#drawn[piece] = shift === 0 ? square : Number.NaN;
      const [from, to] = [this.#centre(square), this.#centre(square + shift)];
      const [shape, point] = [this.#shapes[piece], from.map((at, axis) => at + (to[axis] - at) * fraction)];
      this.#lift(shape);
      shape.setAttribute("transform", `translate(${point})`);
      shape.classList.toggle("visited", square < 0);
      shape.classList.toggle("home", piece > 0 && shift === 0 && this.#homes[piece].has(square));
      if (piece > 0) return;
      this.#halo.setAttribute("transform", `translate(${point})`);
      this.viewport.follow(point);
    });
  }

  /**
   * @param {Timeline} timeline
   * @param {number} fraction How much of the next step has been made.
   */
  draw({ squares, steps, made }, fraction) {
    this.place(squares, fraction > 0 ? steps[made] : undefined, fraction);
    const [before = 0, after = before] = this.#walked.slice(made, made + 2);
    this.#trail.setAttribute(
      "stroke-dasharray",
      `${before + (after - before) * fraction} ${2 * steps.length + 1}`,
    );
  }
}
