// Stepping through one search, or through two side by side, an expansion at a time.

import { byId, html } from "../player/dom.js";
import { bindKeys } from "../player/keys.js";
import { transportButton } from "../player/player.js";
import { messageOf } from "./api.js";
import { JobSlot } from "./jobs.js";
import { SearchPane } from "./search_pane.js";

/**
 * @import { Catalog, Configuration, Level } from "./api.js"
 * @import { Editor } from "./editor.js"
 *
 * @typedef {object} Side
 * @property {HTMLSelectElement} menu
 * @property {SearchPane} pane
 * @property {JobSlot} job
 * @property {Configuration} [pinned] The text of the editor at the moment when it was chosen.
 */

/** The choices of a menu that are no strategies. */
const [NOTHING, EDITOR, PINNED] = ["(nothing)", "(editor)", "(pinned)"];
const PLAYING_MS = 200;

export class Stepper {
  #catalog;
  #editor;
  /** @type {Level | undefined} */
  #level;
  /** @type {Side[]} */
  #sides = ["First search", "Second search"].map((label) => {
    const menu = html("select", { "aria-label": label });
    return { menu, pane: new SearchPane(menu), job: new JobSlot() };
  });
  #scrubber = html("input", { type: "range", min: 0, max: 0, value: 0, "aria-label": "Expansion" });
  #timer = 0;

  /**
   * @param {Catalog} catalog
   * @param {Editor} editor
   */
  constructor(catalog, editor) {
    this.#catalog = catalog;
    this.#editor = editor;
    const actions = {
      Home: () => this.#pauseAt(0),
      ArrowLeft: () => this.#pauseAt(this.#step - 1),
      " ": () => this.#toggle(),
      ArrowRight: () => this.#pauseAt(this.#step + 1),
      End: () => this.#pauseAt(Infinity),
    };
    const transport = html(
      "fieldset",
      { class: "transport", "aria-label": "Expansions" },
      transportButton("start", "Before the first expansion", actions.Home),
      transportButton("back", "One expansion back", actions.ArrowLeft),
      transportButton("play", "Run or halt", actions[" "]),
      transportButton("forward", "One expansion forward", actions.ArrowRight),
      transportButton("end", "After the last expansion", actions.End),
      this.#scrubber,
    );
    const root = byId("stepper", HTMLElement);
    root.append(html("div", { class: "panes" }, ...this.#sides.map(({ pane }) => pane.element)), transport);
    bindKeys(root, actions);
    this.#scrubber.addEventListener("input", () => this.#pauseAt(this.#step));
    for (const side of this.#sides) side.menu.addEventListener("change", () => this.#trace(side));
  }

  get #step() {
    return this.#scrubber.valueAsNumber;
  }

  /** Stops running, since the stepper has gone out of sight. */
  pause() {
    this.#pauseAt(this.#step);
  }

  /** @param {Level | undefined} level */
  show(level) {
    if (level === this.#level) return;
    this.#level = level;
    if (!level) return this.traceAgain();
    const { strategies } = this.#catalog.puzzles[level.scene.puzzle];
    // The usual `auto` has nothing to show.
    const usual = [["", "auto"].includes(this.#editor.chosen.strategy) ? "astar" : EDITOR, NOTHING];
    this.#sides.forEach(({ menu }, place) => {
      const chosen = menu.value;
      menu.replaceChildren(
        ...(place > 0 ? [html("option", { value: NOTHING }, "Compare with…")] : []),
        html("option", { value: EDITOR }, "The editor's configuration"),
        html("option", { value: PINNED }, "The editor's, kept as it is now"),
        html(
          "optgroup",
          { label: "The editor's, with this strategy" },
          ...strategies.map(({ name }) => html("option", {}, name)),
        ),
      );
      menu.value = chosen;
      if (menu.selectedIndex < 0) menu.value = usual[place];
    });
    this.traceAgain();
  }

  /** Traces both sides with the editor's text as it is now. */
  traceAgain() {
    for (const side of this.#sides) this.#trace(side);
  }

  /** @param {Side} side */
  async #configurationOf(side) {
    const choice = side.menu.value;
    side.pinned = choice === PINNED ? (side.pinned ?? this.#editor.configuration) : undefined;
    return (
      side.pinned ?? (choice === EDITOR ? this.#editor.configuration : this.#editor.withStrategy(choice))
    );
  }

  /** @param {Side} side */
  async #trace(side) {
    const [level, { menu, pane, job }] = [this.#level, side];
    const isWanted = level !== undefined && menu.value !== NOTHING;
    job.cancel();
    pane.element.classList.toggle("unused", !isWanted);
    pane.clear(isWanted ? level.scene : undefined, isWanted ? "Searching…" : "");
    try {
      const choice = menu.value;
      const configuration = isWanted && (await this.#configurationOf(side));
      if (level !== this.#level || choice !== menu.value) return;
      const run = configuration && (await job.run({ level: level.address, ...configuration, task: "trace" }));
      if (run) pane.load(level.scene, run);
    } catch (error) {
      pane.clear(level?.scene, messageOf(error));
    }
    this.#scrubber.max = String(Math.max(...this.#sides.map(({ pane }) => pane.length)));
    this.#pauseAt(0);
  }

  /** @param {number} step */
  #pauseAt(step) {
    clearInterval(this.#timer);
    this.#timer = 0;
    this.#seek(step);
  }

  /** @param {number} step */
  #seek(step) {
    this.#scrubber.valueAsNumber = Math.max(0, Math.min(step, Number(this.#scrubber.max)));
    for (const { pane } of this.#sides) pane.showStep(this.#step);
  }

  #toggle() {
    const [wasPlaying, last] = [this.#timer !== 0, Number(this.#scrubber.max)];
    this.#pauseAt(this.#step < last ? this.#step : 0);
    if (wasPlaying) return;
    this.#timer = window.setInterval(
      () => (this.#step < last ? this.#seek(this.#step + 1) : this.#pauseAt(last)),
      PLAYING_MS,
    );
  }
}
