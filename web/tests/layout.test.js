import assert from "node:assert/strict";
import { test } from "node:test";
import { FIELD, YARD } from "./levels.js";
import { serve, shows, solve } from "./support.js";

/**
 * Whether each of some elements can be seen whole, within the window and every box that scrolls.
 * @param {import("playwright-core").Page} page
 * @param {string} selector
 */
async function areInSight(page, selector) {
  const shares = await page.locator(selector).evaluateAll((elements) => {
    const share = (/** @type {Element} */ element) =>
      new Promise((resolve) =>
        new IntersectionObserver(([seen]) => resolve(seen.intersectionRatio)).observe(element),
      );
    return Promise.all(elements.map(share));
  });
  return shares.length > 0 && shares.every((share) => Number(share) > 0.98);
}

test("four runs differ, and are seen whole on a small laptop", async (t) => {
  const page = await serve(t, { YARD });
  await page.setViewportSize({ width: 1280, height: 800 });
  const weighted = (/** @type {number} */ weight) =>
    `strategy = { name = "weighted-astar", weight = ${weight} }`;
  for (const toml of [weighted(1), weighted(10), 'strategy = "ucs"\nheuristic = "manhattan"', ""])
    await solve(page, toml);
  const what = await page.locator("#runs .what").allTextContents();
  assert.deepEqual(what, ["auto", "ucs", "weighted-astar weight = 10", "weighted-astar weight = 1"]);
  assert.equal(await page.locator("#runs .with").nth(1).textContent(), "no heuristic");
  assert.ok(await areInSight(page, "#runs td"));
  assert.ok(await areInSight(page, "#plans .finder"));
  assert.ok(
    await page
      .locator("#runs .what")
      .evaluateAll((all) => all.every((it) => it.scrollWidth <= it.clientWidth)),
  );
  await page.getByRole("button", { name: "Parts" }).click();
  assert.ok(await areInSight(page, "#parts td"));
  await page.getByLabel("Show run 2").click();
  await shows(page, "#run-config", weighted(10));
  await page.click("#reuse");
  assert.equal(await page.inputValue("#config"), weighted(10));
});

test("a large board opens zoomed in, follows the player, and marks its goals when it is seen whole", async (t) => {
  const page = await serve(t, { FIELD });
  const width = async (/** @type {string} */ shape) =>
    (await page.locator(`#player ${shape}`).boundingBox())?.width ?? 0;
  const isOnBoard = async (/** @type {string} */ shape) => {
    const [board, box] = await Promise.all(
      [".board", shape].map((it) => page.locator(`#player ${it}`).boundingBox()),
    );
    return board && box && box.x >= board.x && box.x + box.width <= board.x + board.width;
  };
  await page.locator("#player .zoomed").waitFor();
  assert.ok((await width(".stone")) > 15 && (await isOnBoard(".walker")) && !(await isOnBoard(".goal")));
  await solve(page, 'strategy = "greedy"');
  await page.keyboard.press("End");
  assert.ok((await isOnBoard(".walker")) && (await isOnBoard(".goal")));
  await page.getByRole("button", { name: "Show the whole board" }).click();
  assert.ok((await width(".stone")) < 9);
  assert.notEqual(
    await page.locator("#player .of-goal").evaluate((mark) => getComputedStyle(mark).display),
    "none",
  );
});

for (const [width, height] of [
  [390, 844],
  [844, 390],
]) {
  test(`the full screen of a phone at ${width}x${height} is mostly board, with every control in sight`, async (t) => {
    const page = await serve(t, { YARD });
    await page.setViewportSize({ width, height });
    await solve(page, "");
    await page.getByLabel("Full screen").click();
    await page.locator(".player:fullscreen").waitFor();
    const [board, screen] = await Promise.all(
      [".board", ""].map((it) => page.locator(`#player ${it}`).boundingBox()),
    );
    assert.ok(board && screen && board.height > 0.75 * screen.height && board.width > 0.95 * screen.width);
    assert.ok(await areInSight(page, "#player :is(.transport > *, .enlarge)"));
  });
}

test("stepping and playing fit a phone's screen", async (t) => {
  const page = await serve(t, { YARD });
  await page.setViewportSize({ width: 390, height: 844 });
  for (const [name, selector, text] of [
    ["Step through", ".status", "expansion"],
    ["Play it", "#estimate", "Estimate"],
  ]) {
    await page.getByRole("button", { name }).click();
    await shows(page, selector, text);
    assert.equal(await page.locator("html").evaluate((root) => root.scrollWidth - root.clientWidth), 0);
  }
});
