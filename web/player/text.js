// The board of a puzzle that has no picture of its own: the rows of text that the terminal shows.

import { html } from "./dom.js";

/** @import { Scene, Timeline } from "./timeline.js" */

export class TextBoard {
  element = html("pre", { class: "text-board", role: "img", "aria-label": "The board" });
  #start;

  /** @param {Scene} scene */
  constructor({ text = [] }) {
    this.#start = text;
  }

  /** @param {Timeline} timeline */
  draw({ steps, made }) {
    this.element.textContent = (steps[made - 1]?.text ?? this.#start).join("\n");
  }
}
