// The page: joins the level and the configuration to the three ways of using them, which are to watch searches, to step
// through one, and to play.

import { byId, html } from "../player/dom.js";
import { messageOf } from "./api.js";
import { backend } from "./backend.js";
import { Editor } from "./editor.js";
import { bytesOf, linkTo, takeLink } from "./link.js";
import { Picker } from "./picker.js";
import { Play } from "./play.js";
import { Stepper } from "./stepper.js";
import { Tabs } from "./tabs.js";
import { Uploads } from "./uploads.js";
import { Watch } from "./watch.js";

/** @import { Catalog, Level } from "./api.js" */

/** @param {string | undefined} message Shown above everything, or nothing is. */
function notify(message, isProblem = true) {
  const notice = byId("notice", HTMLElement);
  notice.hidden = message === undefined;
  notice.classList.toggle("problem", isProblem);
  byId("notice-text", HTMLElement).textContent = message ?? "";
}

/**
 * @param {string} id
 * @param {() => unknown} action
 */
function onClick(id, action) {
  byId(id, HTMLElement).addEventListener("click", action);
}

/** @type {Catalog} */
const catalog = await backend.ask("catalog").catch((error) => {
  notify(`${messageOf(error)} Reload the page to try again.`);
  throw error;
});
const editor = new Editor(catalog);
const watch = new Watch();
const stepper = new Stepper(catalog, editor);
const play = new Play(editor, shorten);
const modes = new Tabs("modes", showMode);
const picker = new Picker(catalog.files, showLevel);
const uploads = new Uploads(picker, editor, catalog.largest_upload, notify);

/** @param {string} mode */
function showMode(mode) {
  document.body.dataset.mode = mode;
  if (mode === "stepper") stepper.show(picker.level);
  else stepper.pause();
  play.show(mode === "play" ? picker.level : undefined);
}

/** @param {Level | undefined} level */
function showLevel(level) {
  document.title = level ? `${level.title} · anystar` : "anystar";
  editor.usePuzzle(level?.scene.puzzle ?? "sokoban");
  watch.show(level);
  showMode(modes.current);
}

async function start() {
  if (!(await uploads.settle())) return;
  await picker.settle();
  if (!(await editor.isSound())) return;
  if (modes.current === "stepper") return stepper.traceAgain();
  modes.choose("player");
  watch.start(editor.configuration);
}

/** @param {string} plan The user's own solution. */
function shorten(plan) {
  if (watch.start(editor.configuration, { task: "advice", from: plan })) modes.choose("player");
  else notify("A search is running. Stop it first.");
}

/**
 * @param {string} extension
 * @param {string} text
 */
function download(extension, text) {
  const { name = "anystar", number = 1 } = picker.address ?? {};
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  html("a", {
    href,
    download: `${name.replace(/^.*\/|\.[^.]*$/g, "")}-level-${number}.${extension}`,
  }).click();
  URL.revokeObjectURL(href);
}

/** A built-in map is named. Any other level travels as its text, since the reader of the link does not have the file. */
async function portableAddress() {
  const address = picker.level?.address;
  if (!address || (address.bytes === undefined && !catalog.has_folder)) return address;
  const { text } = await backend.ask("level-text", address);
  const name = `${picker.level?.title.replaceAll("/", "-")} (from a link)`;
  return text === null ? address : { name, bytes: await bytesOf(new Blob([text])), number: 1 };
}

async function copyLink() {
  const { toml, scripts } = editor.configuration;
  const named = Object.entries(scripts).filter(([path]) => toml.includes(path));
  const link = await linkTo({ level: await portableAddress(), toml, scripts: Object.fromEntries(named) });
  try {
    await navigator.clipboard.writeText(link);
    notify("A link to this level and configuration is on the clipboard.", false);
  } catch {
    // Only a secure page may write to the clipboard.
    notify(`Copy this link: ${link}`, false);
  }
}

/** Whether the address carried a level. */
async function followLink() {
  const shared = await takeLink().catch((error) => notify(messageOf(error)));
  if (!shared) return false;
  editor.scripts.adopt(shared.scripts);
  editor.replace(shared.toml);
  const isOpen = await picker.open(shared.level);
  if (shared.level && !isOpen) notify(`The level of this link, ${shared.level.name}, cannot be opened here.`);
  return isOpen;
}

onClick("start", start);
onClick("dismiss", () => notify(undefined));
onClick("link", () => copyLink().catch((error) => notify(messageOf(error))));
onClick("save-plan", () => download("plan.txt", `${watch.run?.plans.at(-1)?.plan}\n`));
onClick("save-config", () => download("config.toml", editor.configuration.toml));
onClick("reuse", () => watch.run && editor.replace(watch.run.request.toml));
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  if (byId("script-dialog", HTMLDialogElement).open) byId("use-script", HTMLElement).click();
  start();
});
addEventListener("hashchange", followLink);
editor.onChecked = () => play.useConfiguration();
backend.watchConnection((problem) => {
  notify(problem);
  if (problem) return;
  picker.retry();
  editor.check();
});

if (!(await followLink())) await picker.openFirst();
