// Playing a level by hand, with the engine's advice.

import { byId, counted, grouped } from "../player/dom.js";
import { bindKeys } from "../player/keys.js";
import { Stage } from "../player/stage.js";
import { Timeline } from "../player/timeline.js";
import { Adviser } from "./advice.js";
import { keyOf, messageOf } from "./api.js";
import { backend } from "./backend.js";
import { OFFSETS, PlayInput } from "./play_input.js";
import { sentence } from "./verdict.js";

/**
 * @import { Level } from "./api.js"
 * @import { Editor } from "./editor.js"
 * @import { Frame } from "../player/timeline.js"
 *
 * @typedef {{ plan: string, frames: Frame[] | null, is_solved: boolean }} Position The moves so far.
 * @typedef {{ level: Level, input: PlayInput, positions: Position[] }} Game Its last position is the present one.
 */

const button = (/** @type {string} */ id) => byId(id, HTMLButtonElement);
const typed = byId("typed-moves", HTMLInputElement);

/**
 * @param {string} text
 * @param {string} tone
 */
function say(text, tone = "") {
  const advice = byId("advice", HTMLElement);
  advice.textContent = text;
  advice.dataset.tone = tone;
}

/**
 * A car that goes on in the same direction makes one longer move. This gives the earlier moves, and that one.
 * @param {string} plan
 * @param {string} slide
 */
function joinSlides(plan, slide) {
  const [, earlier, way, first, second] =
    `${plan} ${slide}`.match(/^(.*?) ?(?<!\S)(\S+[LURD])(\d+) \2(\d+)$/) ?? [];
  return way ? [earlier, `${way}${Number(first) + Number(second)}`] : [plan, slide];
}

export class Play {
  #editor;
  #stage = new Stage();
  #adviser = new Adviser();
  /** @type {Map<string, Game>} A game goes on when its level is chosen again. */
  #games = new Map();
  /** @type {Game | undefined} It is undefined while the board is out of sight. */
  #game;
  /** Keys come faster than answers, so each action waits for the one before. */
  #done = Promise.resolve();
  /** The whole plan of the last hint. Hints keep to it while the user does, or they might lead in a circle. */
  #hinted = "";

  /**
   * @param {Editor} editor
   * @param {(plan: string) => void} onShorten
   */
  constructor(editor, onShorten) {
    this.#editor = editor;
    const root = byId("play", HTMLElement);
    root.prepend(this.#stage.element);
    const undo = () => this.#act((game) => game.positions.length > 1 && game.positions.pop());
    /** @type {Record<string, () => void>} */
    const keys = {
      u: undo,
      Backspace: undo,
      "Ctrl+z": undo,
      h: () => this.#advise(true),
      n: () => this.#act(chooseNextCar),
    };
    for (const [key, offset] of Object.entries(OFFSETS)) {
      keys[key] = () => this.#act((game) => this.#move(game, game.input.spell(offset)));
    }
    bindKeys(root, keys);
    for (const arrow of root.querySelectorAll("[data-key]")) {
      arrow.addEventListener("click", keys[arrow.getAttribute("data-key") ?? ""]);
    }
    button("undo-move").addEventListener("click", undo);
    // Undo takes a restart back too.
    button("restart").addEventListener("click", () =>
      this.#act(({ positions }) => positions.push(positions[0])),
    );
    button("hint").addEventListener("click", () => this.#advise(true));
    button("winnable").addEventListener("click", () => this.#advise(false));
    button("shorten").addEventListener("click", () => onShorten(this.#game?.positions.at(-1)?.plan ?? ""));
    typed.form?.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#act((game) => this.#moveAsTyped(game));
    });
  }

  /** @param {Level | undefined} level It is undefined while the board is out of sight. */
  show(level) {
    this.#adviser.cancel();
    this.#hinted = "";
    this.#game = undefined;
    this.#stage.show(level?.scene);
    if (!level) return;
    const { scene } = level;
    const key = keyOf(level);
    const positions = this.#games.get(key)?.positions ?? [{ plan: "", frames: null, is_solved: false }];
    this.#game = { level, positions, input: new PlayInput(scene) };
    this.#games.set(key, this.#game);
    if (this.#stage.board) this.#stage.board.viewport.onTap = (point) => this.#tap(point);
    byId("play-keys", HTMLElement).dataset.for = scene.puzzle === "grid" ? "grid" : this.#game.input.kind;
    this.#showPosition(this.#game);
    this.#act(async (game) => {
      // A level can start solved.
      const start = await this.#extend(game, "", "");
      if (start.is_solved) game.positions[0] = start;
    });
  }

  /** The heuristic or the objective may have changed. */
  useConfiguration() {
    if (!this.#game) return;
    this.#draw(this.#game);
    this.#estimate(this.#game);
  }

  /** @param {(game: Game) => unknown} action It may change the game. */
  #act(action) {
    const game = this.#game;
    const perform = async () => {
      if (!game || game !== this.#game) return;
      const before = game.positions.at(-1);
      await action(game);
      if (game !== this.#game) return;
      if (before === game.positions.at(-1)) this.#draw(game);
      else this.#showPosition(game);
    };
    this.#done = this.#done.then(perform).catch((error) => say(messageOf(error), "bad"));
  }

  /** @param {number[]} point */
  #tap([x, y]) {
    this.#act((game) => {
      const { width, height } = game.level.scene;
      if (x < 0 || y < 0 || x >= width || y >= height) return;
      const square = Math.floor(y) * width + Math.floor(x);
      return this.#move(game, game.input.tap(square, this.#timeline(game).squares));
    });
  }

  /**
   * @param {Game} game
   * @param {string} plan
   * @param {string} more
   * @returns {Promise<Position & { problem?: string }>}
   */
  #extend({ level }, plan, more) {
    return backend.ask("play", { level: level.address, objective: this.#editor.objective, plan, more });
  }

  /**
   * Makes some moves. If they are illegal it gives the reason.
   * @param {Game} game
   * @param {string} moves
   */
  async #move(game, moves) {
    const { plan, is_solved } = presentOf(game);
    if (moves === "" || is_solved) return undefined;
    const [earlier, more] = game.input.kind === "car" ? joinSlides(plan, moves) : [plan, moves];
    const next = await this.#extend(game, earlier, more);
    if (!next.problem) game.positions.push(next);
    return next.problem;
  }

  /** @param {Game} game */
  async #moveAsTyped(game) {
    const problem = await this.#move(game, typed.value.trim());
    if (problem) say(sentence(problem), "bad");
    else typed.value = "";
  }

  /**
   * @param {Game} game
   * @param {Position} position
   */
  #timeline(game, { plan, frames } = presentOf(game)) {
    const timeline = new Timeline(game.level.scene, plan, this.#editor.objective, frames);
    timeline.seek(timeline.steps.length);
    return timeline;
  }

  /** @param {Game} game */
  #request(game) {
    return { level: game.level.address, ...this.#editor.configuration, after: presentOf(game).plan };
  }

  /** @param {Game} game Its position is new. */
  #showPosition(game) {
    this.#adviser.cancel();
    this.#stage.board?.showArrow([]);
    this.#draw(game);
    if (presentOf(game).is_solved)
      say("Solved! The engine can look for a shorter solution near yours.", "good");
    else say("");
    this.#estimate(game);
  }

  /** @param {Game} game */
  #draw(game) {
    const [timeline, { plan, is_solved }, { input }] = [this.#timeline(game), presentOf(game), game];
    this.#stage.board?.showRoute(timeline);
    this.#stage.draw(timeline);
    if (input.kind === "car")
      this.#stage.board?.shade({ "chosen-car": input.squaresOfCar(input.car, timeline.squares) });
    const [unit] = this.#editor.objective.split("-");
    const cost = unit === "moves" ? "" : `, ${unit} ${grouped(timeline.cost)}`;
    byId("score", HTMLElement).textContent = counted(timeline.steps.length, "move") + cost;
    button("undo-move").disabled = game.positions.length === 1;
    button("restart").disabled = plan === "";
    button("shorten").hidden = !is_solved;
    button("hint").hidden = button("winnable").hidden = is_solved;
  }

  /** @param {Game} game */
  async #estimate(game) {
    const estimate = byId("estimate", HTMLElement);
    estimate.ariaBusy = "true";
    const text = presentOf(game).is_solved ? "" : await this.#adviser.estimate(this.#request(game));
    if (text === undefined) return;
    estimate.textContent = text;
    estimate.ariaBusy = "false";
  }

  /** @param {boolean} isHint */
  async #advise(isHint) {
    await this.#done;
    const game = this.#game;
    if (!game || presentOf(game).is_solved) return;
    const present = presentOf(game);
    const isStillThere = () => game === this.#game && present === presentOf(game);
    try {
      if (isHint && continues(this.#hinted, present.plan)) {
        say("Follow the arrow.", "good");
      } else {
        say("Thinking…", "running");
        const advice = await this.#adviser.findPlan(this.#request(game), isHint);
        if (!advice || !isStillThere()) return;
        say(advice.text, advice.tone);
        if (!isHint || advice.plan === undefined) return;
        this.#hinted = (await this.#extend(game, present.plan, advice.plan)).plan;
      }
      const whole = await this.#extend(game, "", this.#hinted);
      if (isStillThere()) this.#showHint(game, whole);
    } catch (error) {
      say(messageOf(error), "bad");
    }
  }

  /**
   * Draws the next move of a plan that begins with the game's moves. Among stones, that is the walk to the next push.
   * @param {Game} game
   * @param {Position} whole
   */
  #showHint(game, whole) {
    const { squares, made } = this.#timeline(game);
    const steps = this.#timeline(game, whole).steps.slice(made);
    const next = steps.slice(
      0,
      Math.max(
        steps.findIndex((step) => step.pieces.length > 1),
        0,
      ) + 1,
    );
    const [piece] = next[0].pieces;
    if (!this.#stage.board || piece === undefined) {
      return say(`Go on with: ${whole.plan.slice(presentOf(game).plan.length)}`, "good");
    }
    const route = [squares[piece]];
    for (const { shifts } of next) route.push(route[route.length - 1] + shifts[0]);
    if (game.input.kind === "car") game.input.car = piece;
    this.#draw(game);
    this.#stage.board.showArrow(route);
  }
}

/** @param {Game} game */
function presentOf({ positions }) {
  return positions[positions.length - 1];
}

/** @param {Game} game */
function chooseNextCar({ input, level }) {
  input.car = (input.car + 1) % level.scene.pieces.length;
}

/**
 * Whether a plan has these moves first, and then more. `XR12` does not continue `XR1`.
 * @param {string} plan
 * @param {string} moves
 */
function continues(plan, moves) {
  return plan.startsWith(moves) && /^\D/.test(plan.slice(moves.length));
}
