// The Rhai scripts that the user writes or opens on the page. They travel with every search, and are no files.

import { byId, html } from "../player/dom.js";
import { recall, remember } from "./storage.js";

const EXAMPLE = "heuristics/scripts/manhattan.rhai";

const dialog = byId("script-dialog", HTMLDialogElement);
const name = byId("script-name", HTMLInputElement);
const text = byId("script-text", HTMLTextAreaElement);

export class Scripts {
  /** @type {Record<string, string>} By name. */
  own = recall("scripts") ?? {};
  #builtIn;
  /** The name of the script that was last written here. */
  #last = "";

  /**
   * @param {Record<string, string>} builtIn
   * @param {(name: string) => void} onUse
   */
  constructor(builtIn, onUse) {
    this.#builtIn = builtIn;
    name.addEventListener("input", (event) => {
      // A choice from the list of names has no `inputType`. Typing a name must not replace the text.
      const isChosen = !(event instanceof InputEvent) || event.inputType === "insertReplacementText";
      if (isChosen && Object.hasOwn(this.own, name.value)) text.value = this.own[name.value];
    });
    byId("use-script", HTMLElement).addEventListener("click", () => {
      if (!name.checkValidity()) return;
      this.add(name.value, text.value);
      this.#last = name.value;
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
    // Another tab may have added scripts too.
    this.own = { ...this.own, ...recall("scripts"), [path]: script };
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

  /** @param {string} heuristic That of the menu. If it is no script, the dialog has the last one, or else an example. */
  edit(heuristic) {
    const chosen = heuristic.endsWith(".rhai") ? heuristic : this.#last;
    name.list?.replaceChildren(...Object.keys(this.own).map((path) => html("option", {}, path)));
    const isOwn = Object.hasOwn(this.own, chosen);
    let fresh = "mine.rhai";
    for (let number = 2; Object.hasOwn(this.own, fresh); number++) fresh = `mine-${number}.rhai`;
    name.value = isOwn ? chosen : fresh;
    text.value = this.own[chosen] ?? this.#builtIn[chosen] ?? this.#builtIn[EXAMPLE] ?? "";
    dialog.showModal();
  }
}
