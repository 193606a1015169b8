// The Rhai scripts that the user writes or opens on the page. They travel with every search, and are no files.

import { byId } from "../player/dom.js";
import { recall, remember } from "./storage.js";

const EXAMPLE = "heuristics/scripts/manhattan.rhai";

const dialog = byId("script-dialog", HTMLDialogElement);
const name = byId("script-name", HTMLInputElement);
const text = byId("script-text", HTMLTextAreaElement);

export class Scripts {
  /** @type {Record<string, string>} By name. */
  own = recall("scripts") ?? {};
  #builtIn;

  /**
   * @param {Record<string, string>} builtIn
   * @param {(name: string) => void} onUse
   */
  constructor(builtIn, onUse) {
    this.#builtIn = builtIn;
    byId("use-script", HTMLElement).addEventListener("click", () => {
      if (!name.checkValidity()) return;
      this.add(name.value, text.value);
      onUse(name.value);
    });
  }

  /** The paths of those that are heuristics. Others are orders for the open list. */
  get heuristics() {
    const all = Object.entries({ ...this.own, ...this.#builtIn });
    return all.filter(([, script]) => /fn\s+estimate\b/.test(script)).map(([path]) => path);
  }

  /**
   * @param {string} path
   * @param {string} script
   */
  add(path, script) {
    this.own = { ...this.own, [path]: script };
    remember("scripts", this.own);
  }

  /**
   * Takes in the scripts of a link. One of the user's own that has the same name is kept under another.
   * @param {Record<string, string>} scripts
   */
  adopt(scripts) {
    for (const [path, script] of Object.entries(scripts)) {
      let spare = path;
      while (Object.hasOwn(this.own, spare) && this.own[spare] !== script) spare = `earlier-${spare}`;
      if (spare !== path) this.add(spare, this.own[path]);
      this.add(path, script);
    }
  }

  /** @param {string} chosen The heuristic in the menu. If it is no script, the dialog starts from an example. */
  edit(chosen) {
    const isOwn = Object.hasOwn(this.own, chosen);
    let fresh = "mine.rhai";
    for (let number = 2; Object.hasOwn(this.own, fresh); number++) fresh = `mine-${number}.rhai`;
    name.value = isOwn ? chosen : fresh;
    text.value = this.own[chosen] ?? this.#builtIn[chosen] ?? this.#builtIn[EXAMPLE] ?? "";
    dialog.showModal();
  }
}
