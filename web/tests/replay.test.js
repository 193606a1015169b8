import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { corridor } from "./levels.js";
import { anystar, folderWith, open, shows } from "./support.js";

const TITLE = "</script><img src=x onerror=alert(1)>";
const LEVEL = `#######\n#     #\n#@$ . #\n# $ . #\n#     #\n#######\nTitle: ${TITLE}\nweights: 4 19\nallowed: 1 2; 2\n`;
const PLANS = "DFS\nSteps: 0, Weight: 0\nTime limit exceeded\nUCS\nSteps: 7, Weight: 46\nRRlldRR\n";

/** @param {import("node:test").TestContext} t */
function replayPage(t) {
  const folder = folderWith(t, { LEVEL, PLANS });
  anystar(folder, "replay", "LEVEL", "PLANS", "--html", "page.html");
  return open(t, pathToFileURL(join(folder, "page.html")).href);
}

test("the page plays from a file, by keyboard alone", async (t) => {
  const page = await replayPage(t);
  assert.equal(await page.textContent("h1"), TITLE);
  for (const key of ["ArrowRight", "ArrowRight", "ArrowLeft"]) await page.keyboard.press(key);
  assert.deepEqual(await page.locator(".step, .cost").allTextContents(), ["Step 1 of 7", "Cost 5 of 53"]);
  for (const key of "++++++-") await page.keyboard.press(key);
  assert.equal(await page.getByLabel("Speed").inputValue(), "20");
  await page.keyboard.press("Space");
  await shows(page, ".step", "Step 7 of 7");
  await page.getByRole("slider").fill("2");
  assert.equal(await page.locator(".stone.home").count(), 1);
});

test("stones show their weights and goals in text, and dead squares can be shown", async (t) => {
  const page = await replayPage(t);
  assert.deepEqual(await page.locator(".goal text").allTextContents(), ["A", "B"]);
  assert.deepEqual(await page.locator(".stone text").allTextContents(), ["19", "B", "4"]);
  assert.equal(await page.isVisible(".dead"), false);
  await page.getByLabel("Dead squares").check();
  assert.equal(await page.isVisible(".dead"), true);
  assert.equal((await page.getAttribute(".dead", "d"))?.match(/M/g)?.length, 14);
});

test("a strategy without a plan shows its verdict", async (t) => {
  const page = await replayPage(t);
  await page.getByLabel("Strategy").selectOption("DFS");
  assert.equal(await page.textContent("#verdict"), "Time limit exceeded");
  assert.ok(await page.getByLabel("Play", { exact: true }).isDisabled());
});

test("a plan of 10,000 moves on a 50x50 board is scrubbed both ways", async (t) => {
  const [wall, floor] = ["#".repeat(50), `#${" ".repeat(48)}#\n`];
  const level = `${wall}\n#@${" ".repeat(47)}#\n#$${" ".repeat(47)}#\n${floor.repeat(45)}#.${" ".repeat(47)}#\n${wall}`;
  const folder = folderWith(t, { level });
  anystar(folder, "replay", "level", "4977(rl)46D", "--html", "page.html");
  const page = await open(t, pathToFileURL(join(folder, "page.html")).href);
  await page.keyboard.press("End");
  assert.equal(await page.textContent(".step"), "Step 10,000 of 10,000");
  assert.equal(await page.getAttribute(".stone.home", "transform"), "translate(1.5,48.5)");
  await page.getByRole("slider").fill("5001");
  assert.equal(await page.getAttribute(".stone", "transform"), "translate(1.5,2.5)");
  assert.equal(await page.getAttribute(".walker", "transform"), "translate(2.5,1.5)");
});

test("the player fills the screen, and keeps its keys there", async (t) => {
  const page = await replayPage(t);
  await page.getByLabel("Full screen").click();
  await page.locator(".player:fullscreen .play:focus").waitFor();
  await page.keyboard.press("Space");
  await shows(page, ".step", "Step 7 of 7");
});

test("the exit is drawn where the red car leaves, on a board that is not square", async (t) => {
  const folder = folderWith(t, { LOT: "4 3\n0\n K\n...\n...\n.P.\n.P.\n" });
  anystar(folder, "replay", "LOT", "PU2", "--html", "page.html");
  const page = await open(t, pathToFileURL(join(folder, "page.html")).href);
  const [exit, red, rim] = await Promise.all(
    [".exit", ".red", "rect.wall"].map((shape) => page.locator(shape).boundingBox()),
  );
  assert.ok(exit && red && rim);
  assert.ok(exit.x > red.x && exit.x + exit.width < red.x + red.width && exit.y < rim.y);
  assert.ok(rim.height > rim.width);
});

test("after a menu has been used, the keys are the player's again", async (t) => {
  const page = await replayPage(t);
  await page.getByLabel("Speed").dispatchEvent("pointerdown");
  await page.getByLabel("Speed").focus();
  await page.keyboard.press("ArrowRight");
  assert.equal(await page.textContent(".step"), "Step 1 of 7");
  assert.equal(await page.getByLabel("Speed").inputValue(), "1");
  await page.getByLabel("Step back").click();
  await page.keyboard.press("Space");
  await shows(page, ".step", "Step 7 of 7");
});

test("each level of an ares file is replayed with its own plans", async (t) => {
  const folder = folderWith(t, { "two.xsb": `${corridor(2)}\n${corridor(5)}` });
  anystar(folder, "solve", "two.xsb", "-s", "bfs,astar", "--format", "ares", "-o", "plans.txt");
  anystar(folder, "replay", "two.xsb", "plans.txt", "--level", "2", "--html", "page.html");
  const page = await open(t, pathToFileURL(join(folder, "page.html")).href);
  assert.deepEqual(await page.locator("#takes option").allTextContents(), ["BFS", "A*"]);
  assert.equal(await page.textContent("#verdict"), "solved, cost 5");
});
