import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { FIFTEEN, folderWith, open, SERVER_ONLY, serve, shows } from "./support.js";

const BOARD = "fifteen\n1 2 0 3 4 5 6 7 8 9 10 11 12 13 14 15\n";

test("a puzzle from outside is solved on the page, and its tiles slide", SERVER_ONLY, async (t) => {
  const page = await serve(t, { "board.txt": BOARD }, FIFTEEN);
  await shows(page, "#about", "fifteen · 4×4");
  await page.keyboard.press("Control+Enter");
  await shows(page, ".step", "Step 0 of 2");
  const place = () => page.locator(".stone", { hasText: /^2$/ }).getAttribute("transform");
  assert.equal(await place(), "translate(1.5,0.5)");
  await page.getByRole("slider").fill("2");
  assert.equal(await place(), "translate(2.5,0.5)");
  await page.getByRole("slider").fill("0");
  assert.equal(await place(), "translate(1.5,0.5)");
});

test("a puzzle from outside is stepped through and played", SERVER_ONLY, async (t) => {
  const page = await serve(t, { "board.txt": BOARD }, FIFTEEN);
  await page.getByRole("button", { name: "Step through" }).click();
  await shows(page, ".pane .status", "0 of 2 expansions");
  await page.keyboard.press("End");
  assert.equal(
    await page.locator(".pane .stone", { hasText: /^2$/ }).getAttribute("transform"),
    "translate(2.5,0.5)",
  );
  await page.getByRole("button", { name: "Play it" }).click();
  for (const key of ["ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
  await shows(page, "#advice", "Solved!");
});

test("a puzzle with no scene of its own is played as text", async (t) => {
  const replay = {
    title: "Countdown",
    scene: { puzzle: "countdown", pieces: [], text: ["4"] },
    objective: "cost",
    takes: [{ name: "Plan", plan: "take4", verdict: "", frames: [{ cost: 1, moved: [], text: ["0"] }] }],
    first: 0,
  };
  const html = execFileSync(FIFTEEN, ["replay", "-", "ll", "--html", "-"], {
    input: BOARD,
    encoding: "utf8",
  });
  const folder = folderWith(t, {
    "page.html": html.replace(/(?<=json">).*(?=<\/script>)/, JSON.stringify(replay)),
  });
  const page = await open(t, pathToFileURL(join(folder, "page.html")).href);
  await shows(page, ".text-board", "4");
  await page.keyboard.press("ArrowRight");
  await shows(page, ".text-board", "0");
});
