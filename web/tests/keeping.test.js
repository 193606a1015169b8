import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { corridor, MAZE, NO_PROOF, YARD } from "./levels.js";
import { open, paste, saved, serve, shows, solve, typeLevel } from "./support.js";

const MINE = '# mine\nstrategy = "ucs"';

test("a reload keeps the configuration, and the chosen or pasted level", async (t) => {
  const page = await serve(t);
  await page.fill("#config", MINE);
  await page.selectOption("#file", "maze/02-four-posts.txt");
  await shows(page, "#about", "4 dots");
  await page.reload();
  await shows(page, "#about", "4 dots");
  assert.equal(await page.inputValue("#config"), MINE);
  await paste(page, MAZE);
  await shows(page, "#about", "7×5 · 1 dot");
  await page.reload();
  await shows(page, "#about", "7×5 · 1 dot");
});

test("Undo brings back the text that a preset has replaced, also after a reload", async (t) => {
  const page = await serve(t);
  await page.fill("#config", MINE);
  await page.selectOption("#preset", "quick");
  await page.selectOption("#preset", "anytime");
  await page.reload();
  await page.locator(".board").waitFor();
  await page.click("#undo-config", { clickCount: 2 });
  assert.equal(await page.inputValue("#config"), MINE);
});

test("the best plan is downloaded, whichever is in the player", async (t) => {
  const yard = readFileSync(join(import.meta.dirname, "../../maps/sokoban/10-long-shift.txt"), "utf8").match(
    /^ *#.*\n/gm,
  );
  const page = await serve(t, { "hall.xsb": `${corridor(2)}\n${yard?.join("")}` });
  await typeLevel(page, 2);
  await page.fill("#config", 'strategy = "improve"');
  await page.click("#start");
  await page.locator("#plans button").nth(1).waitFor();
  await page.locator("#plans button").last().click();
  await page.click("#stop");
  await shows(page, "#detail", "Stopped.");
  const { name, text } = await saved(page, "#save-plan");
  assert.match(
    (await page.locator("#plans button").first().textContent()) ?? "",
    new RegExp(`^Cost ${text.trim().length}`),
  );
  assert.doesNotMatch((await page.textContent(".step")) ?? "", new RegExp(`of ${text.trim().length}$`));
  assert.equal(name, "hall-level-2.plan.txt");
});

test("the configuration on the screen is downloaded, and not that of the last run", async (t) => {
  const page = await serve(t, { YARD });
  await solve(page, MINE);
  await page.fill("#config", NO_PROOF);
  assert.equal((await saved(page, "#save-config")).text, NO_PROOF);
});

test("a link carries the level, the configuration and its script to another browser", async (t) => {
  const page = await serve(t, { "yard.txt": YARD });
  await page.fill("#config", 'strategy = "astar"');
  await page.click("#edit-script");
  await page.fill("#script-text", "fn estimate(state) { 7 }");
  await page.click("#use-script");
  await shows(page, "#listing", 'heuristic = "mine.rhai"');
  await page.evaluate(() => {
    navigator.clipboard.writeText = () => Promise.reject();
  });
  await page.click("#link");
  await shows(page, "#notice", "Copy this link");
  const link = (await page.textContent("#notice-text"))?.match(/http\S+/)?.[0] ?? "";
  // Another server, which does not have the file.
  const other = await open(t, (await serve(t)).url() + link.slice(link.indexOf("#")));
  await shows(other, "#about", "7×6 · 2 stones");
  await other.click("#start");
  await shows(other, "#runs tr", /astar\s*mine\.rhai.*53/);

  const damaged = await open(t, link.slice(0, -20));
  await shows(damaged, "#notice", "This link is damaged");
  await damaged.locator(".board").waitFor();
});

test("Ctrl+V with other text does nothing, and a level with a mistake can be mended", async (t) => {
  const page = await serve(t, { YARD });
  await paste(page, "Dear all,\nthe lecture is on Monday.");
  const broken = "######\n#@$?.#\n######";
  await paste(page, broken);
  await shows(page, "#paste-problem", "'?' is not a symbol");
  assert.doesNotMatch((await page.textContent("#paste-problem")) ?? "", /--symbols/);
  assert.equal(await page.inputValue("#pasted"), broken);
  assert.equal(await page.textContent("#title"), "YARD");
  await page.fill("#pasted", broken.replace("?", " "));
  await page.click("#use-pasted");
  await shows(page, "#about", "6×3 · 1 stone");
  assert.equal(await page.locator("#file option", { hasText: "pasted" }).count(), 1);
});
