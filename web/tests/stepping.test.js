import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { EIGHT, HALL, LOT, MAZE, YARD } from "./levels.js";
import { anystar, folderWith, serve, shows } from "./support.js";

/** @import { Page } from "playwright-core" */

/**
 * @param {import("node:test").TestContext} t
 * @param {string} level
 */
async function stepper(t, level, toml = "") {
  const page = await serve(t, { level });
  await page.fill("#config", toml);
  await page.getByRole("button", { name: "Step through" }).click();
  if (toml) await page.getByLabel("First search").selectOption("(editor)");
  await page
    .locator(".pane .status", { hasText: /^(?!Searching)./ })
    .first()
    .waitFor();
  return page;
}

/**
 * @param {Page} page
 * @param {string} list
 */
function rowsOf(page, list) {
  const rows = page.locator(`.pane:first-child .${list} tbody tr`);
  return rows.evaluateAll((all) => all.map((row) => [...row.children].map((cell) => cell.textContent)));
}

test("each step shows the expansion of the trace, and the next one is first on the open list", async (t) => {
  const folder = folderWith(t, { YARD });
  anystar(
    folder,
    "solve",
    "YARD",
    "-s",
    "astar",
    "--heuristic",
    "zero",
    "--threads",
    "1",
    "--trace",
    "trace",
  );
  const events = readFileSync(join(folder, "trace"), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const expansions = events.filter(({ event }) => event === "expand");
  const page = await stepper(t, YARD, 'strategy = "astar"\nheuristic = "zero"');
  await shows(page, ".pane .status", `astar with zero: 0 of ${expansions.length} expansions.`);
  const fates = new Set();
  for (const { id, g, h, priority } of expansions.slice(0, 12)) {
    const open = await rowsOf(page, "open-list");
    const priorities = open.map((row) => Number.parseFloat(row[3] ?? ""));
    assert.deepEqual(
      priorities,
      priorities.toSorted((a, b) => a - b),
    );
    // Before it may come nodes that the strategy takes and does not expand, each with the reason.
    const next = open.find((row) => !/dropped|passed over/.test(row[3] ?? ""));
    assert.deepEqual(next, [id, g, h, `${priority}next`].map(String));
    await page.keyboard.press("ArrowRight");
    const successors = await rowsOf(page, "successors");
    const generated = events.filter(({ event, parent }) => event === "generate" && parent === id);
    assert.deepEqual(
      successors.map(([node]) => Number(node)),
      generated.map((node) => node.id),
    );
    for (const row of successors) fates.add(row[3]);
  }
  for (const fate of ["opened", "dropped: a duplicate", "dropped: dead, by dead-squares"])
    assert.ok(fates.has(fate), fate);
  await page.keyboard.press("ArrowLeft");
  await shows(page, ".caption", `Node ${expansions[10].id},`);

  const [[id]] = await rowsOf(page, "open-list");
  await page.locator(".open-list").getByLabel(`Show node ${id}`, { exact: true }).click();
  const { player, stones } = events.find((event) => event.id === Number(id)).state;
  const drawn = await page
    .locator(".pane :is(.stone, .walker)")
    .evaluateAll((all) => all.map((it) => it.getAttribute("transform")));
  assert.deepEqual(
    drawn.sort(),
    [player, ...stones].map(([x, y]) => `translate(${x + 0.5},${y + 0.5})`).sort(),
  );
});

test("A* and BFS go through a maze side by side, with their open and closed squares", async (t) => {
  const page = await stepper(t, MAZE);
  await page.getByLabel("Second search").selectOption("bfs");
  await shows(page, ".pane:last-child .status", /^bfs: 0 of/);
  await page.locator("#stepper").getByLabel("One expansion forward").click();
  const areas = (/** @type {string} */ name) =>
    page.locator(`.${name}-squares`).evaluateAll((all) => all.map((it) => it.getAttribute("d")));
  assert.deepEqual(await areas("closed"), ["M1 1h1v1h-1z", "M1 1h1v1h-1z"]);
  assert.deepEqual(await areas("open"), Array(2).fill("M2 1h1v1h-1zM1 2h1v1h-1z"));
  await page.keyboard.press("End");
  const statuses = await page.locator(".pane .status").allTextContents();
  const [informed, blind] = statuses.map((status) =>
    Number(status.match(/(\d+) of \1 expansions\. Optimal, cost 6/)?.[1]),
  );
  assert.ok(informed < blind, String(statuses));
});

for (const [puzzle, level, piece, place] of [
  ["Rush Hour", LOT, ".car:has-text('A')", "translate(2.5,2.5)"],
  ["sliding tiles", EIGHT, ".stone:has-text('7')", "translate(0.5,2.5)"],
]) {
  test(`the nodes of ${puzzle} are drawn on its board`, async (t) => {
    const page = await stepper(t, level);
    await page.keyboard.press("End");
    assert.equal(await page.locator(`.pane ${piece}`).getAttribute("transform"), place);
  });
}

test("IDA* forgets its open nodes when it begins again", async (t) => {
  const page = await stepper(t, YARD, 'strategy = "idastar"\nheuristic = "misplaced"');
  for (
    let roots = 0;
    roots < 3;
    roots += Number((await page.textContent(".caption"))?.includes("the start"))
  ) {
    await page.keyboard.press("ArrowRight");
  }
  const opened = (await rowsOf(page, "successors")).filter((row) => row[3]?.startsWith("opened"));
  assert.deepEqual(
    (await rowsOf(page, "open-list")).map(([id]) => id).sort(),
    opened.map(([id]) => id).sort(),
  );
});

test("a long search is cut at the stated limit, and a strategy with no such nodes says so", async (t) => {
  const page = await stepper(t, HALL, 'strategy = "bfs"');
  await page.keyboard.press("End");
  await shows(page, ".pane .status", "stopped at the limit of 50,000 nodes");
  await page.getByLabel("First search").selectOption("fess");
  await shows(page, ".pane .status", "fess has nodes of its own kind");
});

test("a goal that ends the search as it is generated is not called dropped", async (t) => {
  const page = await stepper(t, MAZE, 'strategy = "astar"\nsearch.goal_test = "early"');
  await page.keyboard.press("End");
  await shows(page, ".successors", "a goal");
});
