// The searches on the level that is shown: starting and stopping them, and playing their plans.

import { byId } from "../player/dom.js";
import { Player } from "../player/player.js";
import { keyOf } from "./api.js";
import { showPlans, showRun, showRuns } from "./results.js";
import { Run } from "./run.js";
import { Tabs } from "./tabs.js";

/** @import { Configuration, Level, SearchOptions, Solution } from "./api.js" */

const button = (/** @type {string} */ id) => byId(id, HTMLButtonElement);

export class Watch {
  #player = new Player(byId("player", HTMLElement));
  #details = new Tabs("details");
  /** @type {Map<string, Run[]>} The runs on each level that has been opened. */
  #runsByLevel = new Map();
  /** @type {Run[]} */
  #runs = [];
  /** @type {{ level?: Level, run?: Run, plan?: Solution, explored?: number[] }} */
  #shown = {};
  /** Whether the player moves on to each better plan, as it does until the user picks one. */
  #followsBest = true;
  #isDrawPending = false;

  constructor() {
    button("stop").addEventListener("click", () => this.#running?.stop());
    button("reset").addEventListener("click", () => this.#reset());
    // A page that is kept for the back button would otherwise keep its search.
    addEventListener("pagehide", () => this.#running?.abandon());
  }

  /** The run whose figures are shown. */
  get run() {
    return this.#shown.run;
  }

  get #running() {
    return this.#runs.find((run) => !run.isOver);
  }

  /** @param {Level | undefined} level */
  show(level) {
    this.#running?.abandon();
    const key = keyOf(level);
    this.#runs = this.#runsByLevel.get(key) ?? [];
    this.#runsByLevel.set(key, this.#runs);
    this.#shown = { level };
    this.#player.show(level?.scene);
    this.#chooseRun(this.#runs.at(-1));
  }

  /**
   * Runs each strategy of a configuration in turn. It returns false at once if a search is running.
   * @param {Configuration} configuration
   * @param {SearchOptions} options
   */
  start(configuration, options = {}) {
    const canStart = !this.#running;
    if (canStart) this.#runAll(configuration, options);
    return canStart;
  }

  /**
   * @param {Configuration} configuration
   * @param {SearchOptions} options
   */
  async #runAll(configuration, options) {
    const { level } = this.#shown;
    if (!level) return;
    let [run, turn] = [/** @type {Run | undefined} */ (undefined), 0];
    do {
      run = new Run({ level: level.address, ...configuration, ...options, turn: turn++ });
      this.#runs.push(run);
      this.#chooseRun(run);
      await run.follow(() => this.#drawSoon());
    } while (run.isFollowed && this.#runs.includes(run));
    this.#draw();
    if (this.run === run && this.#shown.plan && this.#followsBest && !this.#player.isInUse)
      this.#player.autoplay();
  }

  #reset() {
    this.#running?.abandon();
    this.#runs.length = 0;
    this.#chooseRun(undefined);
  }

  #draw() {
    const { run, plan, explored } = this.#shown;
    const best = run?.plans.at(-1);
    if (this.#followsBest && best !== plan && !this.#player.isInUse) this.#load(best);
    if (run?.explored !== explored) {
      this.#shown.explored = run?.explored;
      this.#player.showExplored(run?.explored ?? []);
    }
    showRun(run);
    showPlans(run?.plans ?? [], this.#shown.plan, (chosen) => this.#choosePlan(chosen));
    showRuns(this.#runs, run, (chosen) => {
      this.#chooseRun(chosen);
      this.#details.choose("config-panel");
    });
    button("save-plan").disabled = !best;
    button("reuse").disabled = !run;
    this.#enableStartAndStop();
  }

  /** A disabled button drops the focus, so that is handed on: from Start to Stop, and from Stop to the player. */
  #enableStartAndStop() {
    const [focused, isRunning] = [document.activeElement, this.#running !== undefined];
    const isStartKeyed = button("start").matches(":focus-visible");
    button("start").disabled = !this.#shown.level || isRunning;
    button("stop").disabled = !isRunning;
    if (isRunning && isStartKeyed) button("stop").focus();
    if (!isRunning && focused === button("stop")) (this.#shown.plan ? this.#player : button("start")).focus();
  }

  /** A search may find plans faster than frames are drawn. */
  #drawSoon() {
    if (this.#isDrawPending) return;
    this.#isDrawPending = true;
    requestAnimationFrame(() => {
      this.#isDrawPending = false;
      this.#draw();
    });
  }

  /** @param {Solution | undefined} plan */
  #load(plan) {
    this.#shown.plan = plan;
    this.#player.load(plan?.plan, this.run?.started?.objective ?? "cost", plan?.frames);
  }

  /** @param {Solution} plan */
  #choosePlan(plan) {
    this.#followsBest = false;
    this.#load(plan);
    this.#player.play();
    this.#player.focus();
    this.#draw();
  }

  /** @param {Run | undefined} run */
  #chooseRun(run) {
    this.#shown.run = run;
    this.#followsBest = true;
    this.#load(run?.plans.at(-1));
    this.#draw();
  }
}
