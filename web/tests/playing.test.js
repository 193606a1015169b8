import assert from "node:assert/strict";
import { test } from "node:test";
import { EIGHT, LOT, MAZE, YARD } from "./levels.js";
import { serve, shows } from "./support.js";

/** @import { Page } from "playwright-core" */

const KEYS = { l: "ArrowLeft", u: "ArrowUp", r: "ArrowRight", d: "ArrowDown" };

/**
 * @param {import("node:test").TestContext} t
 * @param {string} level
 */
async function game(t, level) {
  const page = await serve(t, { level });
  await page.getByRole("button", { name: "Play it" }).click();
  await shows(page, "#score", /^0 moves/);
  return page;
}

/**
 * @param {Page} page
 * @param {string} letters
 */
async function press(page, letters) {
  for (const letter of letters) await page.keyboard.press(KEYS[/** @type {keyof KEYS} */ (letter)]);
}

/**
 * @param {Page} page
 * @param {number} x
 * @param {number} y
 */
async function tap(page, x, y) {
  const point = await page
    .locator("#play .board svg")
    .first()
    .evaluate(
      (drawing, [x, y]) => {
        const toScreen = /** @type {SVGSVGElement} */ (drawing).getScreenCTM() ?? undefined;
        return new DOMPoint(x + 0.5, y + 0.5).matrixTransform(toScreen).toJSON();
      },
      [x, y],
    );
  await page.mouse.click(point.x, point.y);
}

test("a lost position is known as lost, and Undo leads out of it", async (t) => {
  const page = await game(t, YARD);
  await page.selectOption("#heuristic", "manhattan");
  await shows(page, "#estimate", "Estimate of manhattan: 50");
  // The first move runs into the wall, and the last pushes a stone against it.
  await press(page, "lrrr");
  await shows(page, "#score", "3 moves, cost 15");
  await page.click("#winnable");
  await shows(page, "#advice", "No, this position is lost.");
  await page.keyboard.press("u");
  await shows(page, "#estimate", "Estimate of manhattan: 40");
  await page.click("#winnable");
  await shows(page, "#advice", "Yes.");
});

test("a hint leads to the next push, and the user's solution is shortened", async (t) => {
  const page = await game(t, YARD);
  await press(page, "rr");
  await page.click("#hint");
  await shows(page, "#advice", "An optimal plan from here has 5 more moves.");
  assert.match((await page.getAttribute(".arrow path", "d")) ?? "", /^M3\.5,2\.5L.*L1\.5,3\.5L2\.5,3\.5$/);
  await tap(page, 5, 4);
  await tap(page, 1, 3);
  await tap(page, 2, 3);
  await press(page, "r");
  await shows(page, "#advice", "Solved!");
  await page.click("#shorten");
  await shows(page, "#headline", "Optimal");
  const costs = (await page.locator("#plans button").allTextContents()).map(
    (row) => row.match(/^Cost (\d\d)/)?.[1],
  );
  assert.deepEqual([costs[0], costs.at(-1)], ["53", "59"]);
});

test("a maze is walked, and moves can be typed", async (t) => {
  const page = await game(t, MAZE);
  await page.fill("#typed-moves", "uu");
  await page.keyboard.press("Enter");
  await shows(page, "#advice", /wall/);
  await page.fill("#typed-moves", "down down");
  await page.keyboard.press("Enter");
  await shows(page, "#score", "2 moves");
  await tap(page, 5, 3);
  await shows(page, "#advice", "Solved!");
  await page.click("#restart");
  await shows(page, "#score", "0 moves");
  await page.click("#undo-move");
  await shows(page, "#score", "6 moves");
});

test("cars are chosen and driven, and a slide in two steps is one move", async (t) => {
  const page = await game(t, LOT);
  await tap(page, 2, 0);
  await tap(page, 2, 3);
  await tap(page, 0, 1);
  await press(page, "rr");
  await shows(page, "#advice", "Solved!");
  await shows(page, "#score", /^2 moves/);
});

test("tiles slide, and a grid is crossed diagonally", async (t) => {
  const page = await game(t, EIGHT);
  await tap(page, 2, 2);
  await shows(page, "#advice", "Solved!");
  const grid = await serve(t, {
    "a.scen": "version 1\n0\ta.map\t3\t2\t0\t0\t2\t1\t2.41421\n",
    "a.map": "type octile\nheight 2\nwidth 3\nmap\n...\n...\n",
  });
  await grid.getByRole("button", { name: "Play it" }).click();
  for (const key of ["c", "ArrowRight"]) await grid.keyboard.press(key);
  await shows(grid, "#advice", "Solved!");
  await shows(grid, "#score", "2 moves, cost 2.414");
});

test("a level that starts solved says so", async (t) => {
  await shows(await game(t, "####\n#@*#\n####\n"), "#advice", "Solved!");
});
