import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { HALL, YARD } from "./levels.js";
import { anystar, SITE_ONLY, serve, shows, solve } from "./support.js";

const MAPS = join(import.meta.dirname, "../../maps");

test("WebAssembly finds the plans and counts the nodes of one native thread", SITE_ONLY, async (t) => {
  const page = await serve(t);
  for (const name of [
    "sokoban/08-quarry.toml",
    "sokoban/11-harbour.txt",
    "maze/05-parkland.txt",
    "rush-hour/05-ferry-deck.txt",
    "tiles/02-heavy.txt",
  ]) {
    const lines = anystar(
      MAPS,
      "solve",
      name,
      "--threads",
      "1",
      "--nodes",
      "60000",
      "-t",
      "none",
      "--format",
      "jsonl",
    );
    const native = JSON.parse(lines.trim().split("\n").at(-1) ?? "");
    const result = await page.evaluate(async (name) => {
      const { Run } = await import(new URL("app/run.js", location.href).href);
      const run = new Run({ level: { name, number: 1 }, toml: 'limits = { nodes = 60000, time = "none" }' });
      await run.follow();
      return run.result;
    }, name);
    for (const key of ["plan", "lower_bound", "expanded", "generated"])
      assert.equal(result[key], native[key], `${name}: ${key}`);
  }
});

test("the engine is a small download", SITE_ONLY, () => {
  const bytes = gzipSync(readFileSync(join(process.env.SITE ?? "", "static/anystar.wasm"))).length;
  assert.ok(bytes <= 2_500_000, `${bytes} bytes`);
});

test("a built-in script is a heuristic, and a mistake in one's own is shown at its line", async (t) => {
  const page = await serve(t, { YARD });
  await page.fill("#config", 'strategy = "astar"');
  await page.selectOption("#heuristic", "heuristics/scripts/manhattan.rhai");
  await page.click("#start");
  await shows(page, "#runs tr", /manhattan\.rhai.*53/);
  await page.click("#edit-script");
  await page.fill("#script-text", "fn estimate(state) {\n  state.nothing\n}");
  await page.keyboard.press("Control+Enter");
  await shows(page, "#detail", /mine\.rhai:2:/i);
});

test("a script that never returns yields to Stop and to the deadline, and the plan is kept", async (t) => {
  const page = await serve(t, { HALL });
  await page.click("#edit-script");
  await page.fill("#script-text", "fn estimate(state) { loop {} }");
  await page.click("#use-script");
  const members = '[{ name = "greedy" }, { name = "astar", heuristic = "mine.rhai", share_before_plan = 0 }]';
  const toml = `strategy = { name = "portfolio", members = ${members} }\nlimits.threads = 1\n`;
  await page.fill("#config", toml);
  await page.click("#start");
  await page.locator("#plans button").first().waitFor();
  await page.click("#stop");
  await shows(page, "#detail", "Stopped. A cheaper plan may exist.");
  await solve(page, 'strategy = "astar"\nheuristic = "mine.rhai"\nlimits.time = "200ms"');
  assert.equal(await page.textContent("#headline"), "Time limit");
  await solve(page, "limits.first = true");
  assert.ok(await page.isEnabled("#save-plan"));
});
