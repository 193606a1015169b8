// Choosing a level: from the engine's files, or from those that the user has pasted, opened or dropped.

import { byId, counted, grouped, html } from "../player/dom.js";
import { messageOf } from "./api.js";
import { backend } from "./backend.js";
import { recall, remember } from "./storage.js";

/**
 * @import { Address, Level } from "./api.js"
 * @import { Scene } from "../player/timeline.js"
 * @typedef {Omit<Address, "number">} Upload
 */

/** A folder may begin with files that hold no level. So many are tried at the start. */
const MOST_TRIED = 20;

const files = byId("file", HTMLSelectElement);
const number = byId("number", HTMLInputElement);
const problem = byId("level-problem", HTMLElement);

/** @param {Scene} scene */
function describe({ puzzle, width, height, pieces }) {
  const words = {
    sokoban: ["Sokoban", "stone"],
    maze: ["Maze", "dot"],
    "rush-hour": ["Rush Hour", "car"],
  }[puzzle];
  if (!words) return width > 0 ? `${puzzle} · ${width}×${height}` : puzzle;
  const [name, noun] = words;
  return `${name} · ${width}×${height} · ${counted(pieces.filter((piece) => piece.kind === noun).length, noun)}`;
}

export class Picker {
  /** @type {Map<HTMLOptionElement, Upload>} */
  #uploads = new Map();
  #onLevel;
  /** @type {Address | undefined} The last level that was asked for. The answers for earlier ones are ignored. */
  address;
  /** It is fulfilled once that level is shown. */
  #opened = Promise.resolve();
  /** @type {Level | undefined} */
  level;

  /**
   * @param {string[]} paths
   * @param {(level: Level | undefined) => void} onLevel
   */
  constructor(paths, onLevel) {
    this.#onLevel = onLevel;
    for (const [folder, members] of Map.groupBy(paths, (path) => path.slice(0, path.lastIndexOf("/") + 1))) {
      const options = members.map((path) => html("option", { value: path }, path.slice(folder.length)));
      files.append(...(folder ? [html("optgroup", { label: folder }, ...options)] : options));
    }
    for (const upload of recall("uploads") ?? []) this.#optionFor(upload);
    files.addEventListener("change", () => this.#open(1));
    number.addEventListener("change", () => {
      this.settle();
      if (number.matches(":hover")) number.blur();
    });
    // After Enter or a click on the field's arrows, the arrow keys are for the board.
    number.addEventListener("keydown", ({ key }) => key === "Enter" && number.blur());
  }

  /** Opens the level of the last visit, or else the first that can be read. */
  async openFirst() {
    if (await this.open(recall("level"))) return;
    const served = [...files.options].filter((option) => !this.#uploads.has(option));
    for (const option of served.slice(0, MOST_TRIED)) {
      if (await this.open({ name: option.value, number: 1 })) return;
    }
    files.selectedIndex = 0;
    await this.#open(1);
  }

  /**
   * Opens a level, which may be of a new upload, and says whether it could be read.
   * @param {Address | undefined} address
   */
  async open(address) {
    if (!address) return false;
    const { number, ...file } = address;
    const option =
      file.bytes === undefined
        ? [...files.options].find(({ value }) => value === file.name)
        : this.#optionFor(file);
    if (!option) return false;
    option.selected = true;
    await this.#open(number);
    return this.level !== undefined;
  }

  /** Opens the number that is being typed, if that is new, and waits until the level is shown. */
  async settle() {
    const typed = Math.max(Math.round(number.valueAsNumber) || 1, 1);
    if (this.address && typed !== this.address.number) this.#open(typed);
    await this.#opened;
  }

  /** Asks again for a level that did not come. */
  retry() {
    if (!this.level) this.#open(this.address?.number ?? 1);
  }

  /**
   * An upload takes the place of an earlier one of the same name.
   * @param {Upload} upload
   */
  #optionFor(upload) {
    const known = [...this.#uploads].find(([, { name }]) => name === upload.name)?.[0];
    const option = known ?? html("option", { value: upload.name }, upload.name);
    this.#uploads.delete(option);
    this.#uploads.set(option, upload);
    files.prepend(option);
    return option;
  }

  /** A name for pasted text that no upload has. */
  get freshName() {
    const names = [...this.#uploads.values(), ...(recall("uploads") ?? [])].map(({ name }) => name);
    let count = 1;
    while (names.includes(`pasted-${count}.txt`)) count++;
    return `pasted-${count}.txt`;
  }

  /** @param {number} position */
  #open(position) {
    const [option] = files.selectedOptions;
    if (!option)
      return this.#show({ problem: "The folder has no files. Paste a level, or drop a file here." });
    const address = { name: option.value, ...this.#uploads.get(option), number: position };
    this.address = address;
    number.valueAsNumber = position;
    this.#keep(address);
    this.#opened = backend
      .ask("level", address)
      .catch((error) => ({ problem: messageOf(error) }))
      .then((answer) => {
        if (address === this.address)
          this.#show(answer, answer.scene && { address, title: answer.title, scene: answer.scene });
      });
    return this.#opened;
  }

  /** @param {Address} address */
  #keep({ name, number }) {
    remember("level", { name, number });
    // Where there is no room for all the uploads, the oldest go.
    const own = [...this.#uploads.values()];
    /** @type {Upload[]} Those of other tabs stay too. */
    const stored = recall("uploads") ?? [];
    const uploads = [...stored.filter((other) => own.every((upload) => upload.name !== other.name)), ...own];
    while (!remember("uploads", uploads) && uploads.length > 0) uploads.shift();
  }

  /**
   * @param {{ count?: number, problem: string | null }} answer
   * @param {Level} [level]
   */
  #show({ count = 0, problem: message }, level) {
    this.level = level;
    number.max = String(count);
    byId("numbering", HTMLElement).hidden = count < 2;
    byId("count", HTMLElement).textContent = `of ${grouped(count)}`;
    byId("title", HTMLElement).textContent = level?.title ?? "No level";
    byId("about", HTMLElement).textContent = level ? describe(level.scene) : "";
    byId("mend", HTMLElement).hidden = !message || this.address?.bytes === undefined;
    problem.textContent = message;
    problem.hidden = !message;
    problem.classList.toggle("warning", level !== undefined);
    this.#onLevel(level);
  }
}
