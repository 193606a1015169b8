// The page that `replay --html` writes: one level, and the plans that are stored in the page.

import { byId, html } from "./dom.js";
import { Player } from "./player.js";

/**
 * @import { Frame, Scene } from "./timeline.js"
 *
 * @typedef {object} Replay
 * @property {string} title
 * @property {Scene} scene
 * @property {string} objective
 * @property {{ name: string, plan: string | null, verdict: string, frames?: Frame[] }[]} takes
 * @property {number} first The take to begin with.
 */

/** @type {Replay} */
const replay = JSON.parse(byId("replay", HTMLScriptElement).text);
const player = new Player(byId("player", HTMLElement));
const chooser = byId("takes", HTMLSelectElement);

function showTake() {
  const { plan, verdict, frames } = replay.takes[chooser.selectedIndex];
  byId("verdict", HTMLElement).textContent = verdict;
  player.load(plan ?? undefined, replay.objective, frames);
  player.autoplay();
}

document.title = `${replay.title} · anystar`;
byId("title", HTMLElement).textContent = replay.title;
chooser.append(...replay.takes.map((take) => html("option", {}, take.name)));
chooser.selectedIndex = replay.first;
chooser.hidden = replay.takes.length < 2;
chooser.addEventListener("change", showTake);
player.show(replay.scene);
showTake();
