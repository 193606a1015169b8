// Levels, scripts and configurations that the user pastes, opens or drops.

import { byId } from "../player/dom.js";
import { messageOf } from "./api.js";
import { backend } from "./backend.js";
import { blobOf, bytesOf } from "./link.js";

/**
 * @import { Editor } from "./editor.js"
 * @import { Picker } from "./picker.js"
 */

const dialog = byId("paste-dialog", HTMLDialogElement);
const pasted = byId("pasted", HTMLTextAreaElement);
const problem = byId("paste-problem", HTMLElement);

/**
 * @param {string} text
 * @param {string} message
 */
function showDialog(text, message) {
  pasted.value = text;
  problem.textContent = message;
  problem.hidden = message === "";
  if (!dialog.open) dialog.showModal();
}

export class Uploads {
  #picker;
  #editor;
  #largest;
  #complain;

  /**
   * @param {Picker} picker
   * @param {Editor} editor
   * @param {number} largest The most bytes of a file.
   * @param {(message: string) => void} complain
   */
  constructor(picker, editor, largest, complain) {
    this.#picker = picker;
    this.#editor = editor;
    this.#largest = largest;
    this.#complain = complain;
    const chooser = byId("upload", HTMLInputElement);
    const onClick = (/** @type {string} */ id, /** @type {() => void} */ action) =>
      byId(id, HTMLElement).addEventListener("click", action);
    onClick("browse", () => chooser.click());
    onClick("paste", () => dialog.showModal());
    onClick("use-pasted", () => this.settle());
    onClick("mend", async () => {
      showDialog(
        await blobOf(picker.address?.bytes ?? "").text(),
        byId("level-problem", HTMLElement).textContent ?? "",
      );
    });
    chooser.addEventListener("change", async () => {
      await this.#take([...(chooser.files ?? [])]);
      chooser.value = "";
    });
    document.addEventListener("paste", (event) => this.#onPaste(event));
    for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
      document.addEventListener(type, (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        document.body.classList.toggle("dropping", type === "dragover");
        if (type === "drop") this.#take([...event.dataTransfer.files]);
      });
    }
  }

  /** Opens the level in the dialog, if that is open. It returns false if the text has a mistake, and the dialog stays. */
  async settle() {
    if (!dialog.open) return true;
    const mistake = await this.#tryText(pasted.value);
    if (mistake) showDialog(pasted.value, mistake.problem);
    else dialog.close();
    return !mistake;
  }

  /**
   * Opens the level in a text. If there is none, the level on the page stays, and this gives the reason.
   * @param {string} text
   * @returns {Promise<{ problem: string, line?: number | null } | undefined>}
   */
  async #tryText(text) {
    const blob = new Blob([text]);
    if (blob.size > this.#largest) return { problem: this.#tooLarge("The text") };
    const address = { name: this.#picker.freshName, bytes: await bytesOf(blob), number: 1 };
    const answer = await backend.ask("level", address).catch((error) => ({ problem: messageOf(error) }));
    // One bad level must not keep out the rest of a collection.
    if (!answer.scene && !(answer.count > 1)) return answer;
    await this.#picker.open(address);
    return undefined;
  }

  /** @param {ClipboardEvent} event */
  async #onPaste({ target, clipboardData }) {
    const text = clipboardData?.getData("text");
    if (
      !text ||
      (target instanceof Element && target.closest("dialog, textarea, input[type=number], input[type=text]"))
    )
      return;
    const mistake = await this.#tryText(text);
    // A mistake has a line only where the text was recognised as a level.
    if (mistake?.line && text.trim().includes("\n")) showDialog(text, mistake.problem);
  }

  /** @param {string} what */
  #tooLarge(what) {
    return `${what} is larger than the page's limit of ${this.#largest >> 20} MB.`;
  }

  /** @param {File[]} files A scenario of a grid must come together with its map. */
  async #take(files) {
    const large = files.find((file) => file.size > this.#largest);
    if (large) return this.#complain(this.#tooLarge(large.name));
    const hasScenario = files.some(({ name }) => name.endsWith(".scen"));
    const maps = files.filter(({ name }) => hasScenario && name.endsWith(".map"));
    const companions = Object.fromEntries(
      await Promise.all(maps.map(async (map) => [map.name, await map.text()])),
    );
    for (const file of files.filter((file) => !maps.includes(file))) {
      if (file.name.endsWith(".rhai")) {
        this.#editor.scripts.add(file.name, await file.text());
        this.#editor.useScript(file.name);
      } else if (await this.#isConfiguration(file)) {
        this.#editor.replace(await file.text());
      } else {
        await this.#picker.open({ name: file.name, bytes: await bytesOf(file), companions, number: 1 });
      }
    }
  }

  /** @param {File} file A level can be TOML too. */
  async #isConfiguration(file) {
    if (!file.name.endsWith(".toml")) return false;
    const toml = await file.text();
    const fits = (/** @type {string} */ puzzle) =>
      backend.ask("config", { ...this.#editor.configuration, toml, puzzle }).then(
        ({ problem }) => problem === null,
        () => false,
      );
    return (await Promise.all(this.#editor.puzzles.map(fits))).includes(true);
  }
}
