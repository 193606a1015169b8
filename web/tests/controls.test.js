import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { corridor, HALL, NO_PROOF, YARD } from "./levels.js";
import {
  anystar,
  folderWith,
  open,
  SERVER_ONLY,
  serve,
  shows,
  solve,
  startServer,
  typeLevel,
} from "./support.js";

test("a strategy from the menu runs, whatever the preset or a section says", async (t) => {
  const page = await serve(t, { YARD });
  await page.selectOption("#preset", "anytime");
  await page.selectOption("#strategy", "bfs");
  await page.click("#start");
  await shows(page, "#runs .what", /^bfs$/);
  await page.fill("#config", '[sokoban]\nstrategy = { name = "beam", heuristic = "zero" }');
  await page.selectOption("#heuristic", "manhattan");
  await page.selectOption("#strategy", "greedy");
  await page.click("#start");
  await shows(page, "#runs tr", "greedymanhattan");
  assert.equal(await page.inputValue("#strategy"), "greedy");
});

test("a mistake in the text leaves the menus as they are", async (t) => {
  const page = await serve(t, { YARD });
  const text = 'strategy = "greedy"\nheuristic = "manhattan"\n';
  for (const [mistake, complaint] of [
    ["limits.tim = 3", "tim"],
    ["[[[", "Line 3"],
  ]) {
    await page.fill("#config", text + mistake);
    await shows(page, "#config-error", complaint);
    assert.deepEqual(
      [await page.inputValue("#strategy"), await page.inputValue("#heuristic")],
      ["greedy", "manhattan"],
    );
  }
});

test("after a click on a button or a menu, the keys are the player's", async (t) => {
  const page = await serve(t, { YARD });
  await solve(page, 'strategy = "astar"');
  await page.focus("#strategy");
  await page.keyboard.press("ArrowRight");
  await shows(page, ".step", "Step 1 of 7");
  assert.equal(await page.inputValue("#strategy"), "astar");
  await page.getByRole("button", { name: "Parts" }).click();
  await page.keyboard.press("Space");
  await shows(page, ".step", "Step 7 of 7");
});

test("Ctrl+Enter solves the level that is being typed or pasted", async (t) => {
  const page = await serve(t, {
    "many.xsb": Array.from({ length: 50 }, (_, index) => corridor(index + 1)).join("\n"),
  });
  await typeLevel(page, 44);
  await page.keyboard.press("Control+Enter");
  await shows(page, ".step", "Step 0 of 44");
  await page.click("#paste");
  await page.fill("#pasted", corridor(1));
  await page.keyboard.press("Control+Enter");
  await shows(page, "#plans", /1 move, 1 push(?!es)/);
  assert.equal(await page.isVisible("#paste-dialog"), false);
});

test("a pair of counts is told as two, and a weak bound as no percentage", async (t) => {
  const page = await serve(t, { HALL, YARD });
  await solve(page, 'objective = "pushes-moves"\nstrategy = { name = "weighted-astar", weight = 9 }');
  assert.equal(await page.textContent("#headline"), "Pushes proved, moves not");
  assert.match((await page.textContent("#detail")) ?? "", /\d+ moves, 63 pushes/);
  await page.selectOption("#file", "YARD");
  await shows(page, "#title", "YARD");
  await solve(page, 'strategy = "bfs"');
  assert.equal(await page.textContent("#headline"), "Solved");
});

test("a folder that init has made opens at a level", SERVER_ONLY, async (t) => {
  const folder = folderWith(t, {});
  anystar(folder, "init", ".");
  const page = await open(t, (await startServer(t, [folder, "--port", "0"])).url);
  await page.locator(".board").waitFor();
  const names = await page
    .locator("#file option")
    .evaluateAll((options) => options.map((it) => it.getAttribute("value")));
  assert.deepEqual(
    names.filter((name) => !name?.startsWith("maps/")),
    [],
  );
  assert.ok(names.includes("maps/sokoban/04-deliveries.toml"));
});

test("the page says so when the server stops, and goes on when it is back", SERVER_ONLY, async (t) => {
  const folder = folderWith(t, { HALL, YARD });
  const { server, url } = await startServer(t, [folder, "--port", "0"]);
  const page = await open(t, url);
  await shows(page, "#title", "HALL");
  await page.fill("#config", NO_PROOF);
  await page.click("#start");
  await page.locator("#plans button").first().waitFor();
  server.kill("SIGKILL");
  await once(server, "exit");
  await shows(page, "#detail", /^The server does not answer\.$/);
  assert.ok(await page.isEnabled("#save-plan"));
  await page.selectOption("#file", "YARD");
  await shows(page, "#title", "No level");
  await startServer(t, [folder, "--port", new URL(url).port]);
  await shows(page, "#title", "YARD");
  assert.equal(await page.isVisible("#notice"), false);
  await solve(page, "");
  assert.equal(await page.textContent("#headline"), "Optimal");
});
