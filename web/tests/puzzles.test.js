import assert from "node:assert/strict";
import { test } from "node:test";
import { serve, shows } from "./support.js";

const MAP = "type octile\nheight 3\nwidth 4\nmap\n....\n.@..\n....\n";

test("a scenario finds its map in the served folder, and its path is walked at a fractional cost", async (t) => {
  const page = await serve(t, { "a.scen": "version 1\n0\ta.map\t4\t3\t0\t0\t3\t2\t4.41421\n", "a.map": MAP });
  await page.click("#start");
  await shows(page, "#headline", "Optimal");
  await shows(page, ".step", "Step 0 of 4");
  await page.getByRole("slider").fill("4");
  assert.equal(await page.textContent(".cost"), "Cost 4.414 of 4.414");
  assert.equal(await page.locator(".walker").getAttribute("transform"), "translate(3.5,2.5)");
  assert.equal(await page.locator(".board .wall").getAttribute("d"), "M1 1h1v1h-1z");
});

test("the tiles of a board slide into order", async (t) => {
  const page = await serve(t, { "board.txt": "1 2 3\n4 5 6\n0 7 8\n" });
  await page.click("#start");
  await shows(page, ".step", "Step 0 of 2");
  await page.getByRole("slider").fill("2");
  assert.equal(
    await page.locator(".stone", { hasText: "8" }).getAttribute("transform"),
    "translate(1.5,2.5)",
  );
});
