// Choosing a level: from the server's files, or pasted, opened or dropped.

import { byId, grouped, html } from "../player/dom.js";
import { ask, messageOf } from "./api.js";

/**
 * @import { Address } from "./api.js"
 * @import { Scene } from "../player/timeline.js"
 * @typedef {{ address: Address, title: string, scene: Scene }} Level
 */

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
  const count = pieces.filter((piece) => piece.kind === noun).length;
  return `${name} · ${width}×${height} · ${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * The server decodes files, so they travel as their bytes.
 * @param {File} file
 */
async function bytesOf(file) {
  return Array.from(new Uint8Array(await file.arrayBuffer()), (byte) => String.fromCharCode(byte)).join("");
}

export class Picker {
  /** @type {Map<HTMLOptionElement, string>} */
  #uploads = new Map();
  #onLevel;
  /** Counts requests, so that the answer to an old one is ignored. */
  #latest = 0;

  /**
   * @param {string[]} paths
   * @param {number} largestUpload
   * @param {(level: Level | undefined) => void} onLevel
   */
  constructor(paths, largestUpload, onLevel) {
    this.#onLevel = onLevel;
    this.largestUpload = largestUpload;
    for (const [folder, members] of Map.groupBy(paths, (path) => path.slice(0, path.lastIndexOf("/") + 1))) {
      const options = members.map((path) => html("option", { value: path }, path.slice(folder.length)));
      files.append(...(folder ? [html("optgroup", { label: folder }, ...options)] : options));
    }
    files.addEventListener("change", () => this.open(1));
    number.addEventListener("change", () => this.open(Math.round(number.valueAsNumber)));
    this.#acceptUploads();
  }

  /** @param {number} position */
  async open(position) {
    const [option, request] = [files.selectedOptions[0], ++this.#latest];
    if (!option)
      return this.#show({ problem: "The folder has no files. Paste a level, or drop a file here." });
    const address = {
      name: option.value,
      bytes: this.#uploads.get(option),
      number: Math.max(position || 1, 1),
    };
    const answer = await ask("level", address).catch((error) => ({ problem: messageOf(error) }));
    if (request !== this.#latest) return;
    number.valueAsNumber = address.number;
    this.#show(answer, answer.scene && { address, title: answer.title, scene: answer.scene });
  }

  /**
   * @param {{ count?: number, problem: string | null }} answer
   * @param {Level} [level]
   */
  #show({ count = 0, problem: message }, level) {
    number.max = String(count);
    byId("numbering", HTMLElement).hidden = count < 2;
    byId("count", HTMLElement).textContent = `of ${grouped(count)}`;
    byId("title", HTMLElement).textContent = level?.title ?? "No level";
    byId("about", HTMLElement).textContent = level ? describe(level.scene) : "";
    problem.textContent = message;
    problem.hidden = !message;
    problem.classList.toggle("warning", level !== undefined);
    this.#onLevel(level);
  }

  /** @param {File | undefined} file */
  async #upload(file) {
    if (!file) return;
    if (file.size > this.largestUpload) {
      return this.#show({
        problem: `${file.name} is larger than the limit of ${this.largestUpload >> 20} MB. Put it in the folder that is served.`,
      });
    }
    const option = html("option", { value: file.name }, file.name);
    this.#uploads.set(option, await bytesOf(file));
    files.prepend(option);
    option.selected = true;
    await this.open(1);
  }

  #acceptUploads() {
    const chooser = byId("upload", HTMLInputElement);
    const paste = (/** @type {string} */ text) =>
      this.#upload(new File([text], `pasted-${this.#uploads.size + 1}.txt`));
    byId("browse", HTMLElement).addEventListener("click", () => chooser.click());
    chooser.addEventListener("change", async () => {
      await this.#upload(chooser.files?.[0]);
      chooser.value = "";
    });
    byId("paste", HTMLElement).addEventListener("click", () =>
      byId("paste-dialog", HTMLDialogElement).showModal(),
    );
    byId("use-pasted", HTMLElement).addEventListener("click", () =>
      paste(byId("pasted", HTMLTextAreaElement).value),
    );
    document.addEventListener("paste", ({ target, clipboardData }) => {
      const text = clipboardData?.getData("text");
      if (text && !(target instanceof Element && target.closest("textarea, input[type=number]"))) paste(text);
    });
    for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
      document.addEventListener(type, (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        document.body.classList.toggle("dropping", type === "dragover");
        if (type === "drop") this.#upload(event.dataTransfer.files[0]);
      });
    }
  }
}
