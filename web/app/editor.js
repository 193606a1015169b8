// The configuration. Its text is the only truth: the menus edit it, and follow it.

import { byId, html } from "../player/dom.js";
import { messageOf } from "./api.js";
import { backend } from "./backend.js";
import { Scripts } from "./scripts.js";
import { recall, remember } from "./storage.js";

/**
 * @import { Catalog, Configuration, Plugin } from "./api.js"
 * @typedef {{ line: number | null, cause: string }} Problem
 */

const TYPING_PAUSE_MS = 250;
/** How many earlier texts Undo can bring back. */
const MOST_EARLIER = 30;

const text = byId("config", HTMLTextAreaElement);
const listing = byId("listing", HTMLElement);
const presets = byId("preset", HTMLSelectElement);
const undo = byId("undo-config", HTMLButtonElement);
const menus = {
  strategy: byId("strategy", HTMLSelectElement),
  heuristic: byId("heuristic", HTMLSelectElement),
};

/**
 * @param {HTMLSelectElement} menu
 * @param {Plugin[]} plugins
 * @param {string} chosen A plugin, a combination of several, or nothing.
 */
function fillMenu(menu, plugins, chosen) {
  const options = plugins.map(({ name, summary }) => html("option", { title: summary }, name));
  menu.replaceChildren(html("option", { value: "" }, "default"), ...options);
  if (chosen && !plugins.some(({ name }) => name === chosen))
    menu.append(html("option", { disabled: "" }, chosen));
  menu.value = chosen;
}

/** @param {Problem | null} problem */
function showText(problem) {
  const message = byId("config-error", HTMLElement);
  const lines = text.value.split("\n").map((line, index) => {
    const attributes = { "data-line": index + 1, class: /^\s*#/.test(line) ? "comment" : "" };
    return html(index + 1 === problem?.line ? "mark" : "span", attributes, line);
  });
  listing.replaceChildren(...lines);
  text.scrollTop = 0;
  text.ariaInvalid = String(problem !== null);
  message.hidden = problem === null;
  message.textContent = problem && (problem.line ? `Line ${problem.line}: ${problem.cause}` : problem.cause);
}

export class Editor {
  #catalog;
  #puzzle = "sokoban";
  #timer = 0;
  /** Requests go one at a time, so that each sees the edit that the last one made. */
  #checked = Promise.resolve(true);
  /** @type {string[]} The texts that a preset, a menu or a link has replaced, the latest last. */
  #earlier = recall("earlier") ?? [];
  /** What the last sound text minimises. */
  objective = "cost";
  /** The names that the menus show. */
  chosen = { strategy: "", heuristic: "" };
  /** It is called when the text has been checked, and found sound. */
  onChecked = () => {};

  /** @param {Catalog} catalog */
  constructor(catalog) {
    this.#catalog = catalog;
    this.scripts = new Scripts(catalog.scripts, (path) => this.useScript(path));
    presets.append(
      ...catalog.presets.map(({ name }) => html("option", {}, name)),
      html("option", { hidden: "" }, "edited"),
    );
    presets.addEventListener("change", () => this.replace(catalog.presets[presets.selectedIndex].toml));
    for (const [key, menu] of Object.entries(menus)) {
      menu.addEventListener("change", () => this.check({ key, name: menu.value }));
    }
    text.addEventListener("input", () => {
      this.#keep();
      showText(null);
      clearTimeout(this.#timer);
      this.#timer = window.setTimeout(() => this.check(), TYPING_PAUSE_MS);
    });
    undo.addEventListener("click", () => {
      text.value = this.#earlier.pop() ?? text.value;
      this.#keep();
      this.check();
    });
    byId("edit-script", HTMLElement).addEventListener("click", () =>
      this.scripts.edit(this.chosen.heuristic),
    );
    text.value = recall("toml") ?? catalog.presets[0].toml;
    undo.disabled = this.#earlier.length === 0;
    showText(null);
  }

  get puzzles() {
    return Object.keys(this.#catalog.puzzles);
  }

  /** @returns {Configuration} */
  get configuration() {
    return { toml: text.value, scripts: this.scripts.own };
  }

  /** @param {string} puzzle */
  usePuzzle(puzzle) {
    this.#puzzle = puzzle;
    this.check();
  }

  /** @param {string} path Makes it the heuristic, if it is one. */
  useScript(path) {
    this.check(this.scripts.heuristics.includes(path) ? { key: "heuristic", name: path } : undefined);
  }

  /** @param {string} toml Takes the place of the text, which Undo brings back. */
  replace(toml) {
    this.#setText(toml);
    this.check();
  }

  /** Whether a search can start with it. If not, the line at fault is brought into view. */
  async isSound() {
    const isSound = await this.check();
    listing.querySelector("mark")?.scrollIntoView({ block: "nearest" });
    return isSound;
  }

  /**
   * The configuration with another strategy. The text stays as it is.
   * @param {string} name
   * @returns {Promise<Configuration>}
   */
  async withStrategy(name) {
    const { configuration } = this;
    const { toml } = await backend.ask("config", {
      ...configuration,
      puzzle: this.#puzzle,
      set: { key: "strategy", name },
    });
    return { ...configuration, toml };
  }

  /** @param {{ key: string, name: string }} [set] A choice from a menu. */
  check(set) {
    this.#checked = this.#checked.then(async () => {
      const { configuration } = this;
      const answer = await backend
        .ask("config", { ...configuration, puzzle: this.#puzzle, set })
        .catch((error) => ({ toml: configuration.toml, problem: { line: null, cause: messageOf(error) } }));
      if (text.value !== configuration.toml) return false;
      this.#setText(answer.toml);
      // Where a mistake hides a name, its menu stays as it was.
      const { strategy, heuristic } = this.chosen;
      this.chosen = { strategy: answer.strategy ?? strategy, heuristic: answer.heuristic ?? heuristic };
      this.objective = answer.objective ?? this.objective;
      this.#fillMenus();
      showText(answer.problem);
      if (answer.problem === null) this.onChecked();
      return answer.problem === null;
    });
    return this.#checked;
  }

  #fillMenus() {
    const { strategies, heuristics } = this.#catalog.puzzles[this.#puzzle];
    const scripts = this.scripts.heuristics.map((name) => ({ name, summary: "a script" }));
    fillMenu(menus.strategy, strategies, this.chosen.strategy);
    fillMenu(menus.heuristic, [...heuristics, ...scripts], this.chosen.heuristic);
    presets.value = this.#catalog.presets.find((preset) => preset.toml === text.value)?.name ?? "edited";
  }

  /** @param {string} toml */
  #setText(toml) {
    if (toml === text.value) return;
    this.#earlier = [...this.#earlier, text.value].slice(-MOST_EARLIER);
    text.value = toml;
    this.#keep();
  }

  #keep() {
    undo.disabled = this.#earlier.length === 0;
    remember("toml", text.value);
    remember("earlier", this.#earlier);
  }
}
