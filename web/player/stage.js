// The frame that a board stands in, with the buttons that zoom it.

import { Board } from "./board.js";
import { html, iconButton } from "./dom.js";
import { TextBoard } from "./text.js";

/** @import { Scene } from "./timeline.js" */

const ZOOM_STEP = 1.6;

export class Stage {
  /** @type {Board | undefined} It is undefined for a puzzle that is shown as text. */
  board;
  /** @type {TextBoard | undefined} */
  text;
  #zoomButtons = html(
    "div",
    { class: "zoom", hidden: "" },
    iconButton("in", "M11 5h2v6h6v2h-6v6h-2v-6H5v-2h6z", "Zoom in", () =>
      this.board?.viewport.zoomBy(ZOOM_STEP),
    ),
    iconButton("out", "M5 11h14v2H5z", "Zoom out", () => this.board?.viewport.zoomBy(1 / ZOOM_STEP)),
    iconButton("fit", "M5 5h14v14H5zm2 2v10h10V7z", "Show the whole board", () =>
      this.board?.viewport.zoomBy(0),
    ),
  );
  element = html("div", { class: "stage" });

  /** @param {Scene | undefined} scene */
  show(scene) {
    const board = scene && !scene.text ? new Board(scene) : undefined;
    this.board = board;
    this.text = scene?.text ? new TextBoard(scene) : undefined;
    this.#zoomButtons.hidden = true;
    this.element.replaceChildren((board ?? this.text)?.element ?? "", this.#zoomButtons);
    if (!board) return;
    board.viewport.onChange = () => {
      if (board === this.board) this.#zoomButtons.hidden = !board.viewport.isSmall;
    };
  }

  /** @param {import("./timeline.js").Timeline} timeline */
  draw(timeline, fraction = 0) {
    this.board?.draw(timeline, fraction);
    this.text?.draw(timeline);
  }
}
