// Measures the static site in Chromium against the native program. `docs/benchmarks.md` has the command.
//
// SITE names the site, ANYSTAR a release build, LEVELS a collection whose first 100 levels are compared, and HARD one whose
// level 20 is stopped. It is run as a test only to share the tests' browser and web host.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { anystar, serve, shows } from "../tests/support.js";

const { LEVELS = "", HARD = "" } = process.env;
const COMPARED = 100;
const STOPS = 8;

test("the same searches, beside one native thread", async (t) => {
  const lines = anystar(
    ".",
    "solve",
    LEVELS,
    "--level",
    `1-${COMPARED}`,
    "--threads",
    "1",
    "--format",
    "jsonl",
  )
    .trim()
    .split("\n");
  const native = lines.map((line) => JSON.parse(line)).filter(({ event }) => event === "result");
  const page = await serve(t);
  const results = await page.evaluate(
    async ({ bytes, count }) => {
      const { Run } = await import(new URL("app/run.js", location.href).href);
      const results = [];
      for (let number = 1; number <= count; number++) {
        const run = new Run({ level: { name: "levels", bytes, number }, toml: "" });
        await run.follow();
        results.push(run.result);
      }
      return results;
    },
    { bytes: readFileSync(LEVELS, "latin1"), count: COMPARED },
  );
  const isSame = (/** @type {any} */ result, /** @type {number} */ index) =>
    ["plan", "expanded", "generated"].every((key) => result[key] === native[index][key]);
  const [own, theirs] = [results, native].map((all) => all.reduce((sum, { seconds }) => sum + seconds, 0));
  console.log(`${results.filter(isSame).length} of ${COMPARED} levels have the same plan and node counts`);
  console.log(`${own.toFixed(2)} s against ${theirs.toFixed(2)} s: ${(own / theirs).toFixed(1)} times`);
});

test("Stop", async (t) => {
  const page = await serve(t, { hard: readFileSync(HARD, "utf8") });
  await page.fill("#number", "20");
  for (let stop = 1; stop <= STOPS; stop++) {
    await page.click("#start");
    await shows(page, "#runs tr", "Searching");
    await page.locator("#plans button").first().waitFor();
    const { waited, frame } = await page.evaluate(async (milliseconds) => {
      let [frame, last] = [0, performance.now()];
      const drawWhile = async (/** @type {() => unknown} */ condition) => {
        while (condition()) {
          await new Promise(requestAnimationFrame);
          [frame, last] = [Math.max(frame, performance.now() - last), performance.now()];
        }
      };
      const end = last + milliseconds;
      await drawWhile(() => last < end);
      const stopped = performance.now();
      document.getElementById("stop")?.click();
      await drawWhile(() => document.getElementById("verdict")?.dataset.tone === "running");
      return { waited: performance.now() - stopped, frame };
    }, 400 * stop);
    assert.ok(await page.isEnabled("#save-plan"));
    console.log(`the plan in ${waited.toFixed(0)} ms; the longest frame ${frame.toFixed(0)} ms`);
  }
});
