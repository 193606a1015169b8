// A row of buttons of which each shows one panel.

import { byId } from "../player/dom.js";

export class Tabs {
  #buttons;
  #onChoice;
  /** The id of the panel in sight. */
  current = "";

  /**
   * @param {string} id That of the row. Each of its buttons names a panel in `aria-controls`.
   * @param {(panel: string) => void} onChoice
   */
  constructor(id, onChoice = () => {}) {
    this.#buttons = [...byId(id, HTMLElement).children];
    this.#onChoice = onChoice;
    for (const button of this.#buttons) button.addEventListener("click", () => this.choose(panelOf(button)));
    this.#show(panelOf(this.#buttons[0]));
  }

  /** @param {string} panel */
  choose(panel) {
    this.#show(panel);
    this.#onChoice(panel);
  }

  /** @param {string} panel */
  #show(panel) {
    this.current = panel;
    for (const button of this.#buttons) {
      button.ariaPressed = String(panelOf(button) === panel);
      byId(panelOf(button), HTMLElement).hidden = panelOf(button) !== panel;
    }
  }
}

/** @param {Element} button */
function panelOf(button) {
  return button.getAttribute("aria-controls") ?? "";
}
