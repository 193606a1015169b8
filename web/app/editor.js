// The configuration. Its text is the only truth: the menus edit it, and follow it.

import { byId, html } from "../player/dom.js";
import { ask, messageOf } from "./api.js";

/**
 * @import { Catalog, Plugin } from "./api.js"
 * @typedef {{ line: number | null, cause: string }} Problem
 */

const TYPING_PAUSE_MS = 250;

const text = byId("config", HTMLTextAreaElement);
const listing = byId("listing", HTMLElement);
const presets = byId("preset", HTMLSelectElement);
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

  /** @param {Catalog} catalog */
  constructor(catalog) {
    this.#catalog = catalog;
    presets.append(
      ...catalog.presets.map(({ name }) => html("option", {}, name)),
      html("option", { hidden: "" }, "edited"),
    );
    presets.addEventListener("change", () => {
      text.value = catalog.presets[presets.selectedIndex].toml;
      this.#check();
    });
    for (const [key, menu] of Object.entries(menus)) {
      menu.addEventListener("change", () => this.#check({ key, name: menu.value }));
    }
    text.addEventListener("input", () => {
      showText(null);
      clearTimeout(this.#timer);
      this.#timer = window.setTimeout(() => this.#check(), TYPING_PAUSE_MS);
    });
    text.value = catalog.presets[0].toml;
  }

  get toml() {
    return text.value;
  }

  /** @param {string} puzzle */
  usePuzzle(puzzle) {
    this.#puzzle = puzzle;
    this.#check();
  }

  /** Whether a search can start with it. If not, the line at fault is brought into view. */
  async isSound() {
    const isSound = await this.#check();
    listing.querySelector("mark")?.scrollIntoView({ block: "nearest" });
    return isSound;
  }

  /** @param {{ key: string, name: string }} [set] */
  #check(set) {
    this.#checked = this.#checked.then(async () => {
      const toml = text.value;
      const answer = await ask("config", { toml, puzzle: this.#puzzle, set }).catch((error) => ({
        toml,
        problem: { line: null, cause: messageOf(error) },
      }));
      if (text.value !== toml) return false;
      if (answer.toml !== toml) text.value = answer.toml;
      const { strategies, heuristics } = this.#catalog.puzzles[this.#puzzle];
      fillMenu(menus.strategy, strategies, answer.strategy ?? "");
      fillMenu(menus.heuristic, heuristics, answer.heuristic ?? "");
      presets.value = this.#catalog.presets.find((preset) => preset.toml === answer.toml)?.name ?? "edited";
      showText(answer.problem);
      return answer.problem === null;
    });
    return this.#checked;
  }
}
