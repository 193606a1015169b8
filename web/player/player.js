// The player: a board, its controls and its keys. Both `serve` and `replay --html` use it.

import { grouped, html, iconButton } from "./dom.js";
import { bindKeys } from "./keys.js";
import { Stage } from "./stage.js";
import { Timeline } from "./timeline.js";

/** @import { Frame, Scene } from "./timeline.js" */

const SPEEDS = [1, 2, 5, 10, 20, 50];
const STEPS_PER_SECOND = 4;
const ICONS = {
  start: "M6 5h2v14H6zm13 0v14L9 12z",
  back: "m15.5 5 1.5 1.5-5.5 5.5L17 17.5 15.5 19l-7-7z",
  play: "M8 5v14l11-7z",
  pause: "M6.5 5h4v14h-4zm7 0h4v14h-4z",
  forward: "M8.5 5 7 6.5l5.5 5.5L7 17.5 8.5 19l7-7z",
  end: "M16 5h2v14h-2zM5 5v14l10-7z",
  enlarge: "M5 5h5v2H7v3H5zm9 0h5v5h-2V7h-3zM5 14h2v3h3v2H5zm12 0h2v5h-5v-2h3z",
};

/**
 * @param {keyof ICONS} icon
 * @param {string} label
 * @param {() => void} action
 */
export function transportButton(icon, label, action) {
  return iconButton(icon, ICONS[icon], label, action);
}

export class Player {
  /** @type {{ scene: Scene, timeline: Timeline } | undefined} */
  #shown;
  /** The steps made, with the fraction of the next. */
  #position = 0;
  /** The animation frame that is waited for, while playing. */
  #frame = 0;
  #unit = "Cost";
  #stage = new Stage();
  #scrubber = html("input", { type: "range", min: 0, max: 0, value: 0, "aria-label": "Step" });
  #speed = html(
    "select",
    { "aria-label": "Speed", title: "Speed (+ and −)" },
    ...SPEEDS.map((speed) => html("option", { value: speed }, `${speed}×`)),
  );
  #step = html("span", { class: "step" });
  #cost = html("span", { class: "cost" });
  #toggle = transportButton("play", "Play", () => this.toggle());
  #transport = html(
    "fieldset",
    { class: "transport", "aria-label": "Playback" },
    transportButton("start", "To the start", () => this.seek(0)),
    transportButton("back", "Step back", () => this.#stepBy(-1)),
    this.#toggle,
    transportButton("forward", "Step forward", () => this.#stepBy(1)),
    transportButton("end", "To the end", () => this.seek(Infinity)),
    this.#scrubber,
    this.#speed,
  );
  #deadSwitch = this.#layerSwitch("show-dead", "Dead squares", false);
  #exploredSwitch = this.#layerSwitch("show-explored", "Explored squares", true);

  /** @param {HTMLElement} root */
  constructor(root) {
    const readout = html(
      "div",
      { class: "readout" },
      this.#step,
      this.#cost,
      this.#deadSwitch,
      this.#exploredSwitch,
    );
    const enlarge = transportButton("enlarge", "Full screen", () => {
      if (document.fullscreenElement) document.exitFullscreen();
      // The space bar should then play, and not press this button again.
      else root.requestFullscreen().then(() => this.focus());
    });
    if (document.fullscreenEnabled) readout.append(enlarge);
    root.classList.add("player");
    root.append(this.#stage.element, this.#transport, readout);
    this.#scrubber.addEventListener("input", () => this.seek(this.#scrubber.valueAsNumber));
    bindKeys(root, this.#keys(), () => !this.#transport.disabled);
    this.show(undefined);
  }

  /**
   * Shows a level at its start, with no plan.
   * @param {Scene | undefined} scene
   */
  show(scene) {
    this.#shown = scene && { scene, timeline: new Timeline(scene, "", "cost") };
    this.#stage.show(scene);
    this.#deadSwitch.hidden = scene?.puzzle !== "sokoban";
    this.showExplored([]);
    this.load(undefined, "cost");
  }

  /**
   * Rewinds to the start of a plan for the level that is shown.
   * @param {string | undefined} plan
   * @param {string} objective
   * @param {Frame[] | null} [frames]
   */
  load(plan, objective, frames) {
    this.#transport.disabled = plan === undefined;
    this.#step.hidden = this.#cost.hidden = plan === undefined;
    this.#unit = objective[0].toUpperCase() + objective.slice(1).split("-")[0];
    if (this.#shown) {
      this.#shown.timeline = new Timeline(this.#shown.scene, plan ?? "", objective, frames);
      this.#stage.board?.showRoute(this.#shown.timeline);
    }
    this.#scrubber.max = String(this.#length);
    this.seek(0);
  }

  /** @param {number[]} squares */
  showExplored(squares) {
    this.#exploredSwitch.hidden = squares.length === 0;
    this.#stage.board?.showExplored(squares);
  }

  /** Takes the keyboard, if there is a plan to play. */
  focus() {
    this.#toggle.focus({ preventScroll: true });
  }

  /** Whether the user is part of the way through a plan. */
  get isInUse() {
    return this.#frame !== 0 || (this.#position > 0 && this.#position < this.#length);
  }

  get #length() {
    return this.#shown?.timeline.steps.length ?? 0;
  }

  /**
   * Pauses after this many steps.
   * @param {number} step
   */
  seek(step) {
    cancelAnimationFrame(this.#frame);
    this.#setFrame(0);
    this.#draw(step);
  }

  toggle() {
    if (this.#frame !== 0) this.seek(Math.round(this.#position));
    else this.play();
  }

  play() {
    this.seek(this.#position < this.#length ? this.#position : 0);
    let last = performance.now();
    const advance = () => {
      // A tab that was in the background goes on from where it was.
      const seconds = Math.min(performance.now() - last, 250) / 1000;
      last = performance.now();
      this.#draw(this.#position + seconds * STEPS_PER_SECOND * Number(this.#speed.value));
      this.#setFrame(this.#position < this.#length ? requestAnimationFrame(advance) : 0);
    };
    advance();
  }

  /** Plays, unless the user has asked their system for less motion. */
  autoplay() {
    if (!matchMedia("(prefers-reduced-motion: reduce)").matches) this.play();
  }

  /** @param {number} frame */
  #setFrame(frame) {
    if ((frame === 0) !== (this.#frame === 0)) {
      this.#toggle.title = this.#toggle.ariaLabel = frame === 0 ? "Play" : "Pause";
      this.#toggle.querySelector("path")?.setAttribute("d", frame === 0 ? ICONS.play : ICONS.pause);
    }
    this.#frame = frame;
  }

  /** @param {number} change */
  #stepBy(change) {
    this.seek((change > 0 ? Math.floor(this.#position) : Math.ceil(this.#position)) + change);
  }

  /** @param {number} change */
  #speedBy(change) {
    this.#speed.selectedIndex = Math.max(0, Math.min(this.#speed.selectedIndex + change, SPEEDS.length - 1));
  }

  /** @param {number} position */
  #draw(position) {
    this.#position = Math.max(0, Math.min(position, this.#length));
    if (!this.#shown) return;
    const { timeline } = this.#shown;
    timeline.seek(Math.floor(this.#position));
    this.#stage.draw(timeline, this.#position % 1);
    this.#scrubber.valueAsNumber = timeline.made;
    this.#step.textContent = `Step ${grouped(timeline.made)} of ${grouped(this.#length)}`;
    this.#cost.textContent = `${this.#unit} ${grouped(timeline.cost)} of ${grouped(timeline.steps.at(-1)?.cost ?? 0)}`;
  }

  /**
   * @param {string} layer
   * @param {string} label
   * @param {boolean} isOn
   */
  #layerSwitch(layer, label, isOn) {
    const box = html("input", { type: "checkbox" });
    box.checked = this.#stage.element.classList.toggle(layer, isOn);
    box.addEventListener("change", () => this.#stage.element.classList.toggle(layer, box.checked));
    return html("label", { class: "switch" }, box, label);
  }

  #keys() {
    return {
      " ": () => this.toggle(),
      ArrowLeft: () => this.#stepBy(-1),
      ArrowRight: () => this.#stepBy(1),
      Home: () => this.seek(0),
      End: () => this.seek(Infinity),
      Escape: () => this.seek(Math.round(this.#position)),
      "+": () => this.#speedBy(1),
      "=": () => this.#speedBy(1),
      "-": () => this.#speedBy(-1),
    };
  }
}
