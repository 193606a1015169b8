// The page of `serve`: joins the picker, the editor, the runs and the player.

import { byId, html } from "../player/dom.js";
import { Player } from "../player/player.js";
import { ask } from "./api.js";
import { Editor } from "./editor.js";
import { Picker } from "./picker.js";
import { showPlans, showRun, showRuns } from "./results.js";
import { Run } from "./run.js";

/**
 * @import { Catalog, Solution } from "./api.js"
 * @import { Level } from "./picker.js"
 */

/** @type {Catalog} */
const catalog = await ask("catalog");
const player = new Player(byId("player", HTMLElement));
const editor = new Editor(catalog);
const button = (/** @type {string} */ id) => byId(id, HTMLButtonElement);

/** @type {Map<string, Run[]>} The runs on each level that has been opened. */
const runsByLevel = new Map();
/** @type {Run[]} */
let runs = [];
/** @type {{ level?: Level, run?: Run, plan?: Solution, explored?: number[] }} */
let shown = {};
/** Whether the player moves on to each better plan, as it does until the user picks one. */
let followsBest = true;
let isDrawPending = false;

const running = () => runs.find((run) => !run.isOver);

function draw() {
  const { level, run } = shown;
  const best = run?.plans.at(-1);
  if (followsBest && best !== shown.plan && !player.isInUse) {
    load(best);
  }
  if (run?.explored !== shown.explored) {
    shown.explored = run?.explored;
    player.showExplored(shown.explored ?? []);
  }
  showRun(run);
  showPlans(run?.plans ?? [], shown.plan, choosePlan);
  showRuns(runs, run, chooseRun);
  button("save-plan").disabled = !shown.plan;
  enableButtons(level !== undefined, running() !== undefined);
}

/**
 * A disabled button drops the focus, so that is handed on: from Start to Stop, and from Stop to the player.
 * @param {boolean} hasLevel
 * @param {boolean} isRunning
 */
function enableButtons(hasLevel, isRunning) {
  const focused = document.activeElement;
  // After a click on Start, the space bar must play and not stop.
  const isStartKeyed = button("start").matches(":focus-visible");
  button("start").disabled = !hasLevel || isRunning;
  button("stop").disabled = !isRunning;
  if (isRunning && isStartKeyed) button("stop").focus();
  if (!isRunning && focused === button("stop")) (shown.plan ? player : button("start")).focus();
}

/** A search may find plans faster than frames are drawn. */
function drawSoon() {
  if (isDrawPending) return;
  isDrawPending = true;
  requestAnimationFrame(() => {
    isDrawPending = false;
    draw();
  });
}

/** @param {Solution | undefined} plan */
function load(plan) {
  shown.plan = plan;
  player.load(plan?.plan, shown.run?.started?.objective ?? "cost", plan?.frames);
}

/** @param {Solution} plan */
function choosePlan(plan) {
  followsBest = false;
  load(plan);
  player.play();
  player.focus();
  draw();
}

/** @param {Run | undefined} run */
function chooseRun(run) {
  shown.run = run;
  followsBest = true;
  load(run?.plans.at(-1));
  draw();
}

/** @param {Level | undefined} level */
function chooseLevel(level) {
  running()?.abandon();
  const key = JSON.stringify(level?.scene ?? null);
  runs = runsByLevel.get(key) ?? [];
  runsByLevel.set(key, runs);
  shown = { level };
  document.title = level ? `${level.title} · anystar` : "anystar";
  player.show(level?.scene);
  editor.usePuzzle(level?.scene.puzzle ?? "sokoban");
  chooseRun(runs.at(-1));
}

async function start() {
  if (!(await editor.isSound()) || !shown.level || running()) return;
  const [{ address }, { toml }] = [shown.level, editor];
  /** @type {Run | undefined} */
  let run;
  do {
    run = new Run(toml, (run?.turn ?? -1) + 1);
    runs.push(run);
    chooseRun(run);
    await run.follow(address, drawSoon);
  } while (run.isFollowed && runs.includes(run));
  draw();
  if (shown.run === run && shown.plan && followsBest && !player.isInUse) player.autoplay();
}

function reset() {
  running()?.abandon();
  runs.length = 0;
  chooseRun(undefined);
}

/**
 * @param {string} extension
 * @param {string} text
 */
function download(extension, text) {
  const stem = shown.level?.address.name.replace(/^.*\/|\.[^.]*$/g, "") ?? "anystar";
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  html("a", { href, download: `${stem}.${extension}` }).click();
  URL.revokeObjectURL(href);
}

button("start").addEventListener("click", start);
button("stop").addEventListener("click", () => running()?.stop());
button("reset").addEventListener("click", reset);
button("save-plan").addEventListener("click", () => download("plan.txt", `${shown.plan?.plan}\n`));
button("save-config").addEventListener("click", () =>
  download("config.toml", shown.run?.toml ?? editor.toml),
);
document.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
  if (key === "Enter" && (ctrlKey || metaKey)) start();
});
// A page that is kept for the back button would otherwise keep its search.
addEventListener("pagehide", () => running()?.abandon());

await new Picker(catalog.files, catalog.largest_upload, chooseLevel).open(1);
